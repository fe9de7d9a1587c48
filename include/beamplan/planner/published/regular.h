/* The regular plan: one reuse pattern over the whole lattice (Geniatulin, section 4.2). */
#ifndef BEAMPLAN_PLANNER_PUBLISHED_REGULAR_H
#define BEAMPLAN_PLANNER_PUBLISHED_REGULAR_H

#include "beamplan/model/figures.h"
#include "beamplan/planner/published/lattice.h"

enum { MAX_CLUSTER = 127 };

typedef struct {
    int size;
    double kvv;
    bool beyond_ring; /* none in the coordination ring is valid, so this one was taken */
    bool thinned;     /* it was forced and is not valid, so some of its carriers were left out */
    int unpowered;    /* carriers left out to keep within the power budgets */
} RegularChoice;

/* Plans with `size` colours or, if that is 0, with the fewest whose fully loaded plan is valid,
 * trying those in the coordination ring first. Budgets and beams that are off have no say in that
 * choice. The model starts with its pins alone. */
bool regular_plan(Model *model, int size, RegularChoice *choice, const Job *job, Error *error);

/* What one cluster size gives with every beam fully loaded, whatever its demand, pins and bans,
 * and whatever the power budgets. */
typedef struct {
    int size;
    double kvv;
    bool in_ring;
    bool valid;
    Figures figures;
} ClusterTrial;

/* Tries each size up to `largest` and fills `trials`, which has room for MAX_CLUSTER. The model's
 * plan is left undefined. */
bool regular_survey(Model *model, int largest, ClusterTrial *trials, int *count, const Job *job,
                    Error *error);

#endif
