/* Puts a grid into the call's draft, by the options of the grid commands, and reports on it. */
#ifndef BEAMPLAN_COMMAND_LAY_GRID_H
#define BEAMPLAN_COMMAND_LAY_GRID_H

#include "beamplan/command/call.h"
#include "beamplan/network/grid.h"

bool lay_rings(const Call *call, int rings, Place centre);

/* NULL is the whole disc. */
bool lay_cover(const Call *call, const Region *region);

#endif
