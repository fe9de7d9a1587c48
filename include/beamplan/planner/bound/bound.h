/* A proof of how many carriers a plan can have: the linear programme in which a beam holds at most
 * its ceiling, a clique at most one carrier on each channel, and all together spend at most
 * payload.power. */
#ifndef BEAMPLAN_PLANNER_BOUND_BOUND_H
#define BEAMPLAN_PLANNER_BOUND_BOUND_H

#include "beamplan/planner/bound/cliques.h"

typedef struct {
    int carriers; /* no valid plan has more */
    int starved;  /* nor fewer beams with demand and no carrier */
    double share; /* nor a higher lowest share of demand served */
    int span; /* no valid plan that serves all the demand is narrower; for OBJECTIVE_SPAN only */
} Bounds;

/* The most carriers that the beam's demand and payload.beam_power let it hold; none if it
 * is banned from every channel that could close. */
int bound_allowance(const Model *model, int beam);

/* Fills all but the span. The model holds its pins alone, and the cliques are of separation 1. */
bool bound_carriers(Bounds *bounds, const Model *model, const Cliques *cliques, const Job *job,
                    Error *error);

#endif
