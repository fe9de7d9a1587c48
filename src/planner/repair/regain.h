/* The step of a repair that improves, under the objectives that count carriers. */
#ifndef BEAMPLAN_PLANNER_REPAIR_REGAIN_H
#define BEAMPLAN_PLANNER_REPAIR_REGAIN_H

#include "edit.h"

/* The model holds the edited plan, made valid, with all that must not move pinned. `unused` is
 * [beam][word]: channels that were admissible before the edit too, and so left free on purpose. */
bool regain_carriers(Model *model, const Edit *edit, const BitWord *unused, const Job *job,
                     Error *error);

#endif
