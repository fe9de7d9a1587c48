/* The pairs of beams that can never share a channel, by a spacing rule or by their SINR alone. */
#ifndef BEAMPLAN_PLANNER_BOUND_CONFLICTS_H
#define BEAMPLAN_PLANNER_BOUND_CONFLICTS_H

#include "beamplan/model/model.h"

typedef struct {
    Neighbour *items; /* each beam's in turn, in rising order */
    int *starts;      /* [beam + 1] */
    int capacity;
    int widest; /* the greatest separation, the guard included */
} Conflicts;

/* Free `conflicts` whether or not this succeeds. */
bool conflicts_find(Conflicts *conflicts, const Model *model, const Job *job, Error *error);
/* The same by the spacing rules alone, which hold whatever the trims. */
bool conflicts_of_spacing(Conflicts *conflicts, const Model *model, Error *error);
void conflicts_free(Conflicts *conflicts);

/* How many channels apart two different beams must keep; 0 if they may share one. */
int conflicts_separation(const Conflicts *conflicts, int a, int b);

/* Declares `conflict`, a pointer to each Neighbour of `beam`. */
#define FOR_EACH_CONFLICT(conflict, conflicts, beam)                                               \
    for (const Neighbour *(conflict) = &(conflicts)->items[(conflicts)->starts[beam]];             \
         (conflict) < &(conflicts)->items[(conflicts)->starts[(beam) + 1]]; (conflict)++)

#endif
