/* Beams as the satellite sees them, with outlines in ASCII. */
#ifndef BEAMPLAN_UI_MAP_HEXAGON_H
#define BEAMPLAN_UI_MAP_HEXAGON_H

#include "beamplan/ui/map/symbols.h"

/* For a lattice whose rows run east, which characters can draw exactly. */
void hexagons_draw(const MapContent *content);

/* For any other layout, and for cells too small for hexagons: each character goes to
 * the nearest beam that covers it, and the borders follow. */
void mosaic_draw(const MapContent *content);

#endif
