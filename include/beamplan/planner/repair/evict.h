/* Makes a plan valid by removing as little as it can. */
#ifndef BEAMPLAN_PLANNER_REPAIR_EVICT_H
#define BEAMPLAN_PLANNER_REPAIR_EVICT_H

#include "beamplan/model/rules.h"

/* `fixed` is [beam][word]: the carriers that stay whatever happens, pins among them; it may be NULL
 * for pins alone. Of two carriers that clash the planner's goes before the user's. A carrier under
 * the protection ratio goes itself, unless it is fixed and would hold without its interferers. */
void evict_faults(Model *model, const BitWord *fixed);

/* Removes the beam's worst carriers until it has at most `keep`. */
void evict_surplus(Model *model, const BitWord *fixed, int beam, int keep);

#endif
