/* Which beam serves a place, found through a grid so that a million places take little time. */
#ifndef BEAMPLAN_GEO_SERVING_H
#define BEAMPLAN_GEO_SERVING_H

#include "beamplan/network/scenario.h"

/* What serving_find returns in place of a beam. */
enum { SERVING_NO_BEAM = -1, SERVING_TOO_LOW = -2 };

typedef struct {
    Direction axis;
    double chord; /* from the axis to the cell's corners, on the unit sphere */
} ServingCell;

typedef struct {
    Orbit orbit;
    double min_elevation_deg;
    ServingCell *cells; /* [beam] */
    int side;           /* the grid has side x side squares, over these bounds of u and v */
    double low[2];
    double high[2];
    int *starts; /* [square], and one more: where its beams begin in `beams` */
    int *beams;
} Serving;

/* Free `serving` whether or not this succeeds. */
bool serving_init(Serving *serving, const Scenario *scenario, Error *error);
void serving_free(Serving *serving);

/* The nearest beam whose cell, taken as a circle through its corners, holds the place; the first
 * in the list if two are as near. None does under terminal.min_elevation. */
int serving_find(const Serving *serving, Place place);

#endif
