/* The regular plan: one reuse pattern over the whole lattice (Geniatulin, section 4.2). */
#ifndef BEAMPLAN_PLANNER_REGULAR_H
#define BEAMPLAN_PLANNER_REGULAR_H

#include "beamplan/network/figures.h"
#include "beamplan/planner/lattice.h"

enum { MAX_CLUSTER = 127 };

/* Plans with `*cluster` colours or, if that is 0, with the fewest in the coordination ring whose
 * fully loaded plan is valid, and says how many. The model starts with its pins alone. `thinned` is
 * set if a given size is not valid, so that some of its carriers were left out. */
bool regular_plan(Model *model, int *cluster, bool *thinned, const Job *job, Error *error);

/* What one cluster size gives with every beam fully loaded, whatever its demand, pins and bans. */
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
