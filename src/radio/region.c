#include "beamplan/radio/region.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/memory.h"

#include <stdlib.h>

void region_free(Region *region)
{
    free(region->points);
    free(region->rings);
    *region = (Region){0};
}

void region_begin_ring(Region *region, bool hole)
{
    RegionRing *rings =
        array_grow(region->rings, &region->ring_capacity, region->ring_count + 1, sizeof *rings);
    if (!rings) {
        region->failed = true;
        return;
    }
    region->rings = rings;
    rings[region->ring_count++] = (RegionRing){.first = region->point_count,
                                               .hole = hole,
                                               .south_west = {INFINITY, INFINITY},
                                               .north_east = {-INFINITY, -INFINITY}};
}

void region_add(Region *region, Place place)
{
    Place *points = region->failed ? NULL
                                   : array_grow(region->points, &region->point_capacity,
                                                region->point_count + 1, sizeof *points);
    if (!points) {
        region->failed = true;
        return;
    }
    region->points = points;
    points[region->point_count++] = place;
    RegionRing *ring = &region->rings[region->ring_count - 1];
    ring->count++;
    ring->south_west = (Place){fmin(ring->south_west.lat_deg, place.lat_deg),
                               fmin(ring->south_west.lon_deg, place.lon_deg)};
    ring->north_east = (Place){fmax(ring->north_east.lat_deg, place.lat_deg),
                               fmax(ring->north_east.lon_deg, place.lon_deg)};
}

void region_add_near(Region *region, Place place)
{
    if (!region->failed && region->rings[region->ring_count - 1].count > 0) {
        const double last_deg = region->points[region->point_count - 1].lon_deg;
        place.lon_deg += 360 * nearbyint((last_deg - place.lon_deg) / 360);
    }
    region_add(region, place);
}

void region_close_ring(Region *region)
{
    if (region->failed) {
        return;
    }
    const RegionRing ring = region->rings[region->ring_count - 1];
    const Place first = region->points[ring.first];
    const Place last = region->points[region->point_count - 1];
    if (ring.count > 1 && first.lat_deg == last.lat_deg && first.lon_deg == last.lon_deg) {
        return;
    }
    if (fabs(last.lon_deg - first.lon_deg) > 180) {
        const double pole_deg = copysign(90, ring.south_west.lat_deg + ring.north_east.lat_deg);
        region_add(region, (Place){pole_deg, last.lon_deg});
        region_add(region, (Place){pole_deg, first.lon_deg});
    }
    region_add(region, first);
}

/* By the number of edges that lie to the east. */
static bool ring_contains(const Region *region, const RegionRing *ring, Place place)
{
    const double lon_deg =
        place.lon_deg + 360 * ceil((ring->south_west.lon_deg - place.lon_deg) / 360);
    if (place.lat_deg < ring->south_west.lat_deg || place.lat_deg > ring->north_east.lat_deg ||
        lon_deg > ring->north_east.lon_deg) {
        return false;
    }
    bool inside = false;
    for (int i = ring->first + 1; i < ring->first + ring->count; i++) {
        const Place a = region->points[i - 1];
        const Place b = region->points[i];
        if ((a.lat_deg > place.lat_deg) != (b.lat_deg > place.lat_deg)) {
            const double share = (place.lat_deg - a.lat_deg) / (b.lat_deg - a.lat_deg);
            inside ^= place_between(a, b, share).lon_deg > lon_deg;
        }
    }
    return inside;
}

bool region_contains(const Region *region, Place place)
{
    bool inside = false;
    for (int i = 0; i < region->ring_count && (!inside || region->rings[i].hole); i++) {
        inside ^= ring_contains(region, &region->rings[i], place);
    }
    return inside;
}

Place place_between(Place from, Place to, double share)
{
    return (Place){from.lat_deg + share * (to.lat_deg - from.lat_deg),
                   from.lon_deg + share * (to.lon_deg - from.lon_deg)};
}
