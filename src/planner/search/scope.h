/* Which beams a search from the present plan may change, when only so many may. */
#ifndef BEAMPLAN_PLANNER_SEARCH_SCOPE_H
#define BEAMPLAN_PLANNER_SEARCH_SCOPE_H

#include "beamplan/planner/bound/conflicts.h"

/* Sets at most `most` of `movable`, which is [beam]. Ejection chains choose the first, and their
 * gains stay in the model; the rest are the beams round unmet demand, and then the slowest. */
bool scope_choose(Model *model, const Conflicts *conflicts, int most, bool *movable, Error *error);

#endif
