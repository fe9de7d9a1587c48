/* Makes a plan valid by removing as little as it can.
 *
 * `fixed` is [beam][word]: the carriers that stay whatever happens, as pins do; it may be NULL. Of
 * the rest, the planner's go before the user's. */
#ifndef BEAMPLAN_PLANNER_REPAIR_EVICT_H
#define BEAMPLAN_PLANNER_REPAIR_EVICT_H

#include "beamplan/model/rules.h"

/* Enforces every rule but demand, plan.trim and payload.power. A carrier under the protection ratio
 * goes itself, unless it is fixed and would hold without its interferers. */
void evict_faults(Model *model, const BitWord *fixed);

/* Removes the beam's worst carriers until it has at most `keep`, from the ends of its blocks where
 * plan.blocks asks for that. */
void evict_surplus(Model *model, const BitWord *fixed, int beam, int keep);

/* Removes the beam's smallest blocks until it has at most `keep`. */
void evict_blocks(Model *model, const BitWord *fixed, int beam, int keep);

/* Enforces payload.beam_power on one beam. */
void evict_beam_overspend(Model *model, const BitWord *fixed, int beam);

/* The same, and plan.blocks. */
void evict_beam_faults(Model *model, const BitWord *fixed, int beam);

/* Enforces payload.power. The carriers that take most watts go first, from the beams that are best
 * served, and a beam's only carrier goes last. */
void evict_overspend(Model *model, const BitWord *fixed);

/* The same towards any `limit_w`, taking only from the beams in `donors` ([beam], or NULL for all)
 * and leaving each at least `keep` carriers. True if it gets there. */
bool evict_watts(Model *model, const BitWord *fixed, const bool *donors, int keep, double limit_w);

#endif
