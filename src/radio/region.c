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

/* Sutherland and Hodgman's clipping, against two meridians. */
static void add_cut_ring(Region *region, const Place *points, int count, double turn_deg,
                         const double limits_deg[2])
{
    for (int i = 1; i < count; i++) {
        const Place from = {points[i - 1].lat_deg, points[i - 1].lon_deg + turn_deg};
        const Place to = {points[i].lat_deg, points[i].lon_deg + turn_deg};
        for (int k = 0; k < 2; k++) {
            const double limit_deg = limits_deg[from.lon_deg < to.lon_deg ? k : 1 - k];
            if ((from.lon_deg < limit_deg) != (to.lon_deg < limit_deg)) {
                const double share = (limit_deg - from.lon_deg) / (to.lon_deg - from.lon_deg);
                region_add(region, place_between(from, to, share));
            }
        }
        if (to.lon_deg >= limits_deg[0] && to.lon_deg <= limits_deg[1]) {
            region_add(region, to);
        }
    }
}

void region_add_within(Region *region, const Region *from, Place south_west, Place north_east)
{
    const double limits_deg[] = {south_west.lon_deg, north_east.lon_deg};
    region->failed |= from->failed;
    for (int i = 0; !region->failed && i < from->ring_count; i++) {
        const RegionRing *ring = &from->rings[i];
        const Place middle = place_between(ring->south_west, ring->north_east, 0.5);
        const double turn_deg =
            360 * nearbyint(((limits_deg[0] + limits_deg[1]) / 2 - middle.lon_deg) / 360);
        if (middle.lat_deg >= south_west.lat_deg && middle.lat_deg <= north_east.lat_deg &&
            ring->north_east.lon_deg + turn_deg > limits_deg[0] &&
            ring->south_west.lon_deg + turn_deg < limits_deg[1]) {
            region_begin_ring(region, ring->hole);
            add_cut_ring(region, &from->points[ring->first], ring->count, turn_deg, limits_deg);
            region_close_ring(region);
        }
    }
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
