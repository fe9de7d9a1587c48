/* The carriers that stand between a beam and a channel. */
#ifndef BEAMPLAN_PLANNER_REPAIR_BLOCKERS_H
#define BEAMPLAN_PLANNER_REPAIR_BLOCKERS_H

#include "beamplan/model/rules.h"

enum { MAX_BLOCKERS = 24 };

typedef struct {
    Carrier items[MAX_BLOCKERS];
    int count;
    int most;            /* set by the caller; at most MAX_BLOCKERS */
    const bool *movable; /* [beam], set by the caller; NULL for all. Pins never are. */
} Blockers;

/* False if the carrier is listed already, cannot move, or would be one too many. */
bool blockers_add(Blockers *blockers, const Model *model, Carrier carrier);

/* Lists the carriers too near `wanted` by guard or spacing. False if the channel is banned, or one
 * of them cannot move, or there are too many. */
bool blockers_find_clashes(Blockers *blockers, const Model *model, Carrier wanted);

/* Adds to the clashes, strongest first, what else must go for `wanted` to be admissible. */
bool blockers_find_interferers(Blockers *blockers, const Model *model, Carrier wanted);

/* What the plan would take with the blockers gone and `wanted` there. */
double blockers_power_w(const Blockers *blockers, const Model *model, Carrier wanted);

/* True if plan.blocks lets the blockers go in their order, and `wanted` then come. The scenario is
 * scratch, and is left as it was. */
bool blockers_keep_blocks(const Blockers *blockers, Scenario *scenario, Carrier wanted);

/* Replaces what those two found by the fewest carriers that would do. It gives up after some
 * thousands of tries, and keeps the shortest list so far. */
void blockers_minimise(Blockers *blockers, const Model *model, Carrier wanted);

#endif
