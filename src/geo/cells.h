/* Beams by where their cells lie. A cell is the hexagon that `grid` would lay round the beam. */
#ifndef BEAMPLAN_GEO_CELLS_H
#define BEAMPLAN_GEO_CELLS_H

#include "beamplan/network/scenario.h"
#include "beamplan/radio/region.h"

/* Each fills `found`, which is [beam]. */

/* The beam, and the hexagonal rings round it. */
void cells_near(const Scenario *scenario, int beam, int rings, bool *found);

/* Those that hold any of the region. */
bool cells_in(const Scenario *scenario, const Region *region, bool *found, Error *error);

#endif
