/* Decides where a repair exchanges carriers, for how long, and whether to keep the result. */
#ifndef BEAMPLAN_PLANNER_REPAIR_REWORK_H
#define BEAMPLAN_PLANNER_REPAIR_REWORK_H

#include "edit.h"

/* `targets` is [beam]: how many carriers each may ask of its neighbours. The user's carriers are
 * left pinned. `eased` is how many carriers the plan has gained by a change of parameter; if there
 * are any, the beams beyond plan.reach take part too. */
bool rework_plan(Model *model, const Edit *edit, const int *targets, int eased, const Job *job,
                 Error *error);

#endif
