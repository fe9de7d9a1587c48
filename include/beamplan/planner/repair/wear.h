/* Whether planning again would pay. Repair is local, so a plan slowly falls behind its network. */
#ifndef BEAMPLAN_PLANNER_REPAIR_WEAR_H
#define BEAMPLAN_PLANNER_REPAIR_WEAR_H

#include "beamplan/model/model.h"

/* True after an edit that changed many beams, and now and then after others. A look costs
 * several edits' time, so it is not taken after each. `serial` counts the edits. */
bool wear_is_worth_a_look(const Scenario *scenario, int changed_beams, long serial);

/* Searches the whole plan for a moment, and leaves it as it was. `*carriers` is how many more that
 * found, or 0 if they are too few to speak of or no gain under the objective. It is a gain that was
 * really made, and a full search finds more. */
bool wear_measure(Model *model, const Job *job, int *carriers, Error *error);

#endif
