/* The incremental planner: makes a plan valid again after an edit, changing as little as it can. */
#ifndef BEAMPLAN_PLANNER_REPAIR_REPAIR_H
#define BEAMPLAN_PLANNER_REPAIR_REPAIR_H

#include "beamplan/model/model.h"

/* `after` is `before` with an edit made, carriers and all. Leaves the repaired scenario in the
 * model. */
bool repair_plan(Model *model, const Scenario *before, const Scenario *after, const Job *job,
                 Error *error);

#endif
