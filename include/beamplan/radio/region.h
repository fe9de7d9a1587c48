/* A part of the ground: polygons with holes, whose edges are straight in latitude and longitude. */
#ifndef BEAMPLAN_RADIO_REGION_H
#define BEAMPLAN_RADIO_REGION_H

#include "beamplan/radio/geometry.h"

/* Its last point repeats its first. Longitudes run on past 180 degrees rather than jump. */
typedef struct {
    int first;
    int count;
    bool hole; /* in the latest ring that is not one */
    Place south_west;
    Place north_east;
} RegionRing;

/* Starts zeroed. Running out of memory sets `failed`. */
typedef struct {
    Place *points;
    int point_count;
    int point_capacity;
    RegionRing *rings;
    int ring_count;
    int ring_capacity;
    bool failed;
} Region;

void region_free(Region *region);

/* A ring is begun, given at least one point, and closed. */
void region_begin_ring(Region *region, bool hole);

/* Takes the longitude as it stands, however far that is from the last. */
void region_add(Region *region, Place place);

/* Goes the short way round from the last point. */
void region_add_near(Region *region, Place place);

/* A ring that has come back to its start a whole turn later encloses the nearer pole. */
void region_close_ring(Region *region);

/* Adds the rings of `from` whose middle lies between the box's latitudes, each cut off at its two
 * meridians. The box may run past 180 degrees. */
void region_add_within(Region *region, const Region *from, Place south_west, Place north_east);

bool region_contains(const Region *region, Place place);

/* A share of the way along an edge. */
Place place_between(Place from, Place to, double share);

#endif
