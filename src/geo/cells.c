#include "cells.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/memory.h"

#include <stdlib.h>

enum {
    HEXAGON_AXES = 3,
    PATH_POINTS = 32, /* share one bounding box, which most cells miss */
};

/* An edge this short is straight on the plane too, to well within the outlines' own 2 km. */
static const double straight_step_deg = 0.25;

typedef struct {
    PlanePoint centre;
    double pitch_km; /* between opposite sides */
} Hexagon;

/* A stretch of an outline on the plane, and the cells that it is tested against. */
typedef struct {
    const Scenario *scenario;
    const Hexagon *cells;
    bool *found;
    PlanePoint points[PATH_POINTS];
    int count;
} Path;

static PlanePoint plane_of(const Orbit *orbit, Place place)
{
    return plane_point(orbit, direction_to_place(orbit, place));
}

static Hexagon hexagon_of(const Scenario *scenario, int beam)
{
    const Orbit *orbit = &scenario->parameters.orbit;
    return (Hexagon){plane_of(orbit, scenario->beams[beam].place),
                     lattice_pitch_km(orbit, scenario_beam_width_deg(scenario, beam))};
}

/* How far `to` lies from `from` along a direction that starts at `first_rad` and turns by 60
 * degrees for each axis. */
static double along_km(PlanePoint from, PlanePoint to, double first_rad, int axis)
{
    const double angle_rad = first_rad + axis * M_PI / HEXAGON_AXES;
    return (to.x_km - from.x_km) * cos(angle_rad) + (to.y_km - from.y_km) * sin(angle_rad);
}

void cells_near(const Scenario *scenario, int beam, int rings, bool *found)
{
    const Hexagon own = hexagon_of(scenario, beam);
    for (int other = 0; other < scenario->beam_count; other++) {
        const Hexagon cell = hexagon_of(scenario, other);
        const double row_km = (own.pitch_km + cell.pitch_km) / 2 * SQRT_3 / 2;
        double rows = 0; /* a lattice has rows in three directions; the most is the ring */
        for (int axis = 0; axis < HEXAGON_AXES; axis++) {
            rows = fmax(rows, fabs(along_km(own.centre, cell.centre, M_PI / 6, axis)) / row_km);
        }
        found[other] = other == beam || (rings > 0 && rows < rings + 0.5);
    }
}

/* Cuts the segment down to what lies between each pair of opposite sides. */
static bool crosses(const Hexagon *cell, PlanePoint from, PlanePoint to)
{
    double enters = 0;
    double leaves = 1;
    for (int axis = 0; axis < HEXAGON_AXES; axis++) {
        const double start_km = along_km(cell->centre, from, 0, axis);
        const double run_km = along_km(from, to, 0, axis);
        if (run_km != 0) {
            const double half_km = copysign(cell->pitch_km / 2, run_km);
            enters = fmax(enters, (-half_km - start_km) / run_km);
            leaves = fmin(leaves, (half_km - start_km) / run_km);
        } else if (fabs(start_km) > cell->pitch_km / 2) {
            return false;
        }
    }
    return enters <= leaves;
}

/* Marks the cells that the path crosses, and empties it. */
static void path_end(Path *path)
{
    PlanePoint low = {INFINITY, INFINITY};
    PlanePoint high = {-INFINITY, -INFINITY};
    for (int i = 0; i < path->count; i++) {
        const PlanePoint point = path->points[i];
        low = (PlanePoint){fmin(low.x_km, point.x_km), fmin(low.y_km, point.y_km)};
        high = (PlanePoint){fmax(high.x_km, point.x_km), fmax(high.y_km, point.y_km)};
    }
    for (int beam = 0; path->count > 0 && beam < path->scenario->beam_count; beam++) {
        const Hexagon *cell = &path->cells[beam];
        const double radius_km = cell->pitch_km / SQRT_3;
        const bool close = cell->centre.y_km + radius_km >= low.y_km &&
                           cell->centre.y_km - radius_km <= high.y_km &&
                           cell->centre.x_km + radius_km >= low.x_km &&
                           cell->centre.x_km - radius_km <= high.x_km;
        for (int i = 0; close && !path->found[beam] && i < path->count; i++) {
            path->found[beam] = crosses(cell, path->points[int_max(i - 1, 0)], path->points[i]);
        }
    }
    path->count = 0;
}

static void path_add(Path *path, Place place)
{
    const Orbit *orbit = &path->scenario->parameters.orbit;
    if (look_from(orbit, place).elevation_deg < 0) {
        path_end(path);
        return;
    }
    if (path->count == PATH_POINTS) {
        path_end(path);
        path->points[path->count++] = path->points[PATH_POINTS - 1];
    }
    path->points[path->count++] = plane_of(orbit, place);
}

static void follow_ring(Path *path, const Place *points, int count)
{
    path_add(path, points[0]);
    for (int i = 1; i < count; i++) {
        const Place from = points[i - 1];
        const double length_deg =
            hypot(points[i].lat_deg - from.lat_deg, points[i].lon_deg - from.lon_deg);
        const int steps = (int)(length_deg / straight_step_deg) + 1;
        for (int step = 1; step <= steps; step++) {
            path_add(path, place_between(from, points[i], (double)step / steps));
        }
    }
    path_end(path);
}

/* A cell that no outline crosses is wholly in or out, as its centre is. */
bool cells_in(const Scenario *scenario, const Region *region, bool *found, Error *error)
{
    Hexagon *cells = NEW_ARRAY(Hexagon, scenario->beam_count);
    if (!cells || region->failed) {
        free(cells);
        return FAIL_MEMORY(error);
    }
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        cells[beam] = hexagon_of(scenario, beam);
        found[beam] = region_contains(region, scenario->beams[beam].place);
    }
    Path path = {.scenario = scenario, .cells = cells, .found = found};
    for (int i = 0; i < region->ring_count; i++) {
        follow_ring(&path, &region->points[region->rings[i].first], region->rings[i].count);
    }
    free(cells);
    return true;
}
