/* The Earth under the beams: coastlines, the horizon, footprints and terminals. */
#ifndef BEAMPLAN_UI_MAP_GEOGRAPHY_H
#define BEAMPLAN_UI_MAP_GEOGRAPHY_H

#include "beamplan/geo/footprint.h"
#include "beamplan/geo/outlines.h"
#include "beamplan/ui/map/symbols.h"

enum { FOOTPRINT_DOWN_DB = 3, SIGN_TERMINALS = ':' };

/* Starts zeroed, and is filled when the ground is first shown. */
typedef struct {
    Outlines outlines;
    Contour contour;
    Stamp stamp;
} Geography;

void geography_draw_ground(Geography *geography, const MapContent *content);

/* The edge of the Earth, for the satellite's view. */
void geography_draw_horizon(const MapContent *content);

void geography_free(Geography *geography);

#endif
