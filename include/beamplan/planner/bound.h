/* Proofs of how good a plan can be, from cliques: sets of beams that can share no channel. */
#ifndef BEAMPLAN_PLANNER_BOUND_H
#define BEAMPLAN_PLANNER_BOUND_H

#include "beamplan/network/model.h"

enum { MAX_CLIQUE = 64 };

/* The clique that costs the most; it is empty if none binds. */
typedef struct {
    int beams[MAX_CLIQUE];
    int count;
    int demand;
} Bottleneck;

typedef struct {
    int carriers; /* no valid plan has more */
    Bottleneck bottleneck;
    int span; /* no valid plan that serves all the demand is narrower; found for OBJECTIVE_SPAN only
               */
    Bottleneck span_bottleneck;
} Bounds;

#endif
