/* Which beam serves a place, found through a grid so that a million places take little time. */
#ifndef BEAMPLAN_GEO_COVERAGE_H
#define BEAMPLAN_GEO_COVERAGE_H

#include "beamplan/network/scenario.h"

/* What coverage_find returns in place of a beam. */
enum { COVERAGE_NO_BEAM = -1, COVERAGE_TOO_LOW = -2 };

typedef struct {
    Direction axis;
    double chord; /* from the axis to the cell's corners, on the unit sphere */
} CoverageCell;

typedef struct {
    Orbit orbit;
    double min_elevation_deg;
    CoverageCell *cells; /* [beam] */
    int side;            /* the grid has side x side squares, over these bounds of u and v */
    double low[2];
    double high[2];
    int *starts; /* [square], and one more: where its beams begin in `beams` */
    int *beams;
} Coverage;

/* Free `coverage` whether or not this succeeds. */
bool coverage_init(Coverage *coverage, const Scenario *scenario, Error *error);
void coverage_free(Coverage *coverage);

/* The nearest beam whose cell, taken as a circle through its corners, holds the place; the first
 * in the list if two are as near. None does under terminal.min_elevation. */
int coverage_find(const Coverage *coverage, Place place);

#endif
