/* Simulated annealing within one patch. */
#ifndef BEAMPLAN_PLANNER_TRAFFIC_WALK_H
#define BEAMPLAN_PLANNER_TRAFFIC_WALK_H

#include "ripple.h"

typedef struct {
    double work;
    float first_temperature;
    float last_temperature;
    double price;     /* the worth of a watt */
    double stiffness; /* its relative rise with the relative rise of the tile's power */
    double spare_w;   /* what the tile may add to its power; may be negative, or infinite */
    /* A loose walk is drawn to `spare_w` by its price, and ends where it is. A strict one never
     * goes further over it, and ends at the best plan that it saw. */
    bool strict;
    bool thrifty; /* that best plan is charged for its watts */
    uint64_t seed;
} WalkOrder;

/* One thread's space. */
typedef struct {
    Patch patch;
    Ripple ripple;
    Shuffle shuffle;
} Walker;

/* Free `walker`, which starts zeroed, whether or not this succeeds. */
bool walker_init(Walker *walker, const Model *model, bool vectors, Error *error);
void walker_free(Walker *walker);

/* Searches a tile that is not empty, and writes its beams' carriers and trims into `plan`. Returns
 * the price at the end. */
double walk_tile(Walker *walker, const Terms *terms, const Tile *tile, const WalkOrder *order,
                 Scenario *plan);

#endif
