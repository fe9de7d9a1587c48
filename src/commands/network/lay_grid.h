/* Puts a grid into the call's draft, by the options of the grid commands, and reports on it. */
#ifndef BEAMPLAN_COMMANDS_NETWORK_LAY_GRID_H
#define BEAMPLAN_COMMANDS_NETWORK_LAY_GRID_H

#include "beamplan/geo/grid.h"
#include "beamplan/shell/call.h"

bool lay_rings(const Call *call, int rings, Place centre);

bool lay_fill(const Call *call);

/* NULL is the whole disc. */
bool lay_cover(const Call *call, const Region *region);

#endif
