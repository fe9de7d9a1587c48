/* The incremental planner: makes a plan valid again after an edit, changing as little as it can. */
#ifndef BEAMPLAN_PLANNER_REPAIR_REPAIR_H
#define BEAMPLAN_PLANNER_REPAIR_REPAIR_H

#include "beamplan/model/model.h"

/* `after` is `before` with an edit made, carriers and all. Leaves the repaired scenario in the
 * model. The result depends on those two alone, and not on what the model held. */
bool repair_plan(Model *model, const Scenario *before, const Scenario *after, const Job *job,
                 Error *error);

/* The same where the carriers that `after` lacks were pushed out, and not given up by the user; so
 * their beams look for others. */
bool repair_displaced(Model *model, const Scenario *before, const Scenario *after, const Job *job,
                      Error *error);

#endif
