/* The optimiser of the carrier objectives: served, rate, fair and span. */
#ifndef BEAMPLAN_PLANNER_SEARCH_BEST_H
#define BEAMPLAN_PLANNER_SEARCH_BEST_H

#include "beamplan/planner/bound/bound.h"
#include "beamplan/planner/bound/obstacle.h"

typedef struct {
    bool from_current; /* improve the model's plan; otherwise it holds its pins alone */
    int most_changes;  /* then, how many beams may change; 0 for any number */
} BestRequest;

typedef struct {
    Bounds bounds;
    bool complete; /* every beam that is on has its demand */
    Obstacle obstacle;
    Bottleneck bottleneck; /* what sets the span of a plan that serves all, or else the carriers */
    bool interrupted;      /* it kept its best plan so far, and did not look for the obstacle */
} BestOutcome;

/* Replaces the model's plan. An interruption is a failure only if it comes before there is a plan.
 */
bool best_plan(Model *model, BestRequest request, const Job *job, BestOutcome *outcome,
               Error *error);

#endif
