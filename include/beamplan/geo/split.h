/* Cell splitting: one beam's ground served by seven of half its width. */
#ifndef BEAMPLAN_GEO_SPLIT_H
#define BEAMPLAN_GEO_SPLIT_H

#include "beamplan/network/scenario.h"

enum { SPLIT_PARTS = 1 + CELL_CORNERS };

/* Replaces the beam, in its place in the list, by NAME.0 at its centre and NAME.1 to NAME.6 on the
 * middles of its sides. They share its demand by area, keep its other fields and its bans, and have
 * no carriers. On failure the scenario may be half changed. */
bool split_beam(Scenario *scenario, int beam, Error *error);

#endif
