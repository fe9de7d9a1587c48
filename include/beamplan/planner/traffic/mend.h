/* Repair under the traffic objective: the optimiser's own walk, over the beams near an edit, with a
 * toll on each beam that it changes. */
#ifndef BEAMPLAN_PLANNER_TRAFFIC_MEND_H
#define BEAMPLAN_PLANNER_TRAFFIC_MEND_H

#include "beamplan/model/model.h"

typedef struct {
    const Scenario *start;  /* with the model's beams: the plan from which changes are counted */
    const bool *movable;    /* [beam] */
    const bool *edited;     /* [beam]: it is expected to change, and pays no toll */
    const bool *keeps_trim; /* [beam]: the user has just chosen it */
} MendScope;

/* The model's plan is valid, except perhaps for payload.power. Only movable beams change their
 * carriers, and the user's own stay. If the budget is spent, the beams anywhere that lose least by
 * it lower their trims; where trims cannot do it, carriers go. */
bool traffic_mend(Model *model, const MendScope *scope, const Job *job, Error *error);

#endif
