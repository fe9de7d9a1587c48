#include "beamplan/ui/map/viewport.h"

#include "beamplan/base/memory.h"

enum { LARGEST_FITTED_ZOOM = 24 };

/* From 2 up they are even, so that every other row of a lattice starts on a whole column. */
static const double zooms[] = {0.125, 0.18, 0.25, 0.35, 0.5, 0.7, 1,  1.4, 2,   4,           6,
                               8,     12,   16,   24,   32,  48,  64, 128, 256, MAX_MAP_ZOOM};

static const double row_spacing = SQRT_3 / 2; /* of a lattice, in pitches */

int hexagon_rows(int columns)
{
    return int_max((int)lround(columns * SQRT_3 / 4), 2);
}

static double pitches_per_deg(const Viewport *viewport)
{
    return to_rad(viewport->orbit.earth_radius_km) / viewport->mesh.pitch_km;
}

static MapPoint from_plane(const Viewport *viewport, PlanePoint point)
{
    return (MapPoint){point.x_km / viewport->mesh.pitch_km, point.y_km / viewport->mesh.pitch_km};
}

/* Longitudes count from the satellite's, so that nothing it sees is cut at 180 degrees. */
static MapPoint from_place(const Viewport *viewport, Place place)
{
    const Orbit *orbit = &viewport->orbit;
    if (viewport->projection == PROJECTION_SATELLITE) {
        return from_plane(viewport, plane_point(orbit, direction_to_place(orbit, place)));
    }
    const double scale = pitches_per_deg(viewport);
    return (MapPoint){wrap_deg(place.lon_deg - orbit->longitude_deg) * viewport->squeeze * scale,
                      place.lat_deg * scale};
}

static MapPoint from_beam(const Viewport *viewport, const Scene *scene, int beam)
{
    return viewport->projection == PROJECTION_SATELLITE
               ? from_plane(viewport, scene->planes[beam])
               : from_place(viewport, scene->scenario->beams[beam].place);
}

static Spot to_spot(const Viewport *viewport, MapPoint point)
{
    return (Spot){viewport->origin.x + point.x * viewport->zoom,
                  viewport->origin.y - point.y * viewport->rows};
}

/* Only then must the zoom be one that characters can draw exactly. */
static bool snaps(const Viewport *viewport)
{
    return viewport->projection == PROJECTION_SATELLITE && viewport->mesh.aligned;
}

static double rows_at(const Viewport *viewport, double zoom)
{
    if (!snaps(viewport)) {
        return zoom / 2;
    }
    return (zoom >= LEAST_HEXAGON_COLUMNS ? hexagon_rows((int)zoom) : zoom / 2) / row_spacing;
}

static bool lines_share_rows(const Viewport *viewport)
{
    return viewport->rows * row_spacing < (snaps(viewport) ? 0.999 : row_spacing);
}

/* The beams of one line then stand between those of the next. */
bool viewport_is_crowded(const Viewport *viewport)
{
    return viewport->zoom < (lines_share_rows(viewport) ? 4 : 2);
}

typedef struct {
    MapPoint low;
    MapPoint high;
} MapBounds;

static MapBounds find_bounds(const Viewport *viewport, const Scene *scene)
{
    MapBounds bounds = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
    for (int beam = 0; beam < scene->scenario->beam_count; beam++) {
        const MapPoint point = from_beam(viewport, scene, beam);
        const double extra =
            fmax(scenario_beam_width_deg(scene->scenario, beam) / viewport->mesh.width_deg - 1, 0) /
            2;
        bounds.low =
            (MapPoint){fmin(bounds.low.x, point.x - extra), fmin(bounds.low.y, point.y - extra)};
        bounds.high =
            (MapPoint){fmax(bounds.high.x, point.x + extra), fmax(bounds.high.y, point.y + extra)};
    }
    return bounds;
}

static double fitting_zoom(const Viewport *viewport, MapBounds bounds)
{
    const Box box = viewport->box;
    const MapPoint size = {bounds.high.x - bounds.low.x, bounds.high.y - bounds.low.y};
    if (!snaps(viewport)) { /* in steps, so that moving an outer beam seldom changes it */
        const double margin = viewport->projection == PROJECTION_GROUND ? 2.5 : 1.3;
        const double most = fmin(box.width / (size.x + margin), 2 * box.height / (size.y + margin));
        return exp2(floor(8 * log2(fmax(most, zooms[0] / 16))) / 8);
    }
    for (int i = COUNT_OF(zooms) - 1; zooms[i] >= 2; i--) {
        const double zoom = zooms[i];
        const bool outlined = zoom >= LEAST_HEXAGON_COLUMNS;
        const double cell_rows = outlined ? hexagon_rows((int)zoom) * 4 / 3 + (zoom < 6) : 1;
        if (zoom <= LARGEST_FITTED_ZOOM && (size.x + 1) * zoom + outlined < box.width + 0.5 &&
            size.y * rows_at(viewport, zoom) + cell_rows < box.height + 0.5) {
            return zoom;
        }
    }
    const double zoom = fmin((box.width - 1) / (size.x + 0.01),
                             (box.height - 1) / (size.y + 0.01) / rows_at(viewport, 1));
    return fmax(fmin(zoom, 2), zooms[0] / 16);
}

/* A tall network in a low box would leave most of the columns empty. Unless its cells are large
 * enough to have a shape, it is drawn wider than it is. */
static void stretch(Viewport *viewport, MapBounds bounds)
{
    const double most_stretch = 4;
    const double enough = viewport->projection == PROJECTION_GROUND ? 0.4 : 0.6; /* of the width */
    const double width = bounds.high.x - bounds.low.x + (snaps(viewport) ? 1 : 2.5);
    if (viewport->zoom >= LEAST_HEXAGON_COLUMNS ||
        width * viewport->zoom > enough * viewport->box.width) {
        return;
    }
    const double most = fmin((viewport->box.width - 2) / width, most_stretch * viewport->zoom);
    const double zoom =
        snaps(viewport) && most >= 2 ? 2 * floor(most / 2) : exp2(floor(8 * log2(most)) / 8);
    viewport->stretched = zoom > viewport->zoom;
    viewport->zoom = fmax(zoom, viewport->zoom);
}

static double chosen_zoom(const Viewport *viewport, double zoom)
{
    int i = COUNT_OF(zooms) - 1;
    while (i > 0 && zooms[i] > zoom) {
        i--;
    }
    return snaps(viewport) && zoom >= 2 ? zooms[i] : fmax(zoom, zooms[0]);
}

double viewport_step_zoom(double zoom, int steps)
{
    const int last = COUNT_OF(zooms) - 1;
    int i = steps > 0 ? 0 : last;
    while (steps > 0 ? i < last && zooms[i] < zoom * 1.1 : i > 0 && zooms[i] > zoom / 1.1) {
        i += steps > 0 ? 1 : -1;
    }
    return zooms[int_max(int_min(i + steps + (steps > 0 ? -1 : 1), last), 0)];
}

/* True to shape at the network's mean latitude, in steps so that moving a beam seldom changes it.
 */
static double find_squeeze(const Scenario *scenario)
{
    double sum_deg = 0;
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        sum_deg += scenario->beams[beam].place.lat_deg;
    }
    return cos(to_rad(5 * round(sum_deg / scenario->beam_count / 5)));
}

Viewport viewport_make(Box box, const Scene *scene, const Mesh *mesh, const View *view)
{
    Viewport viewport = {.box = box,
                         .projection = view->projection,
                         .orbit = scene->scenario->parameters.orbit,
                         .mesh = *mesh,
                         .squeeze = find_squeeze(scene->scenario)};
    MapPoint centre;
    if (view->zoom > 0) {
        viewport.zoom = chosen_zoom(&viewport, view->zoom);
        viewport.rows = rows_at(&viewport, viewport.zoom);
        centre = isnan(view->centre.lat_deg) ? from_beam(&viewport, scene, scene->selected)
                                             : from_place(&viewport, view->centre);
    } else {
        const MapBounds bounds = find_bounds(&viewport, scene);
        viewport.zoom = fitting_zoom(&viewport, bounds);
        viewport.rows = rows_at(&viewport, viewport.zoom);
        stretch(&viewport, bounds);
        centre = (MapPoint){(bounds.low.x + bounds.high.x) / 2, (bounds.low.y + bounds.high.y) / 2};
    }
    viewport.origin = (Spot){(box.width - 1) / 2.0 - centre.x * viewport.zoom,
                             (box.height - 1) / 2.0 + centre.y * viewport.rows};
    if (viewport.zoom >= 2) { /* a cell with no middle row or column lies below and to the right */
        const Spot anchor = viewport_place(&viewport, mesh->anchor);
        viewport.origin.x += floor(anchor.x + 0.25) - anchor.x;
        viewport.origin.y += lines_share_rows(&viewport) ? 0 : floor(anchor.y + 0.25) - anchor.y;
    }
    return viewport;
}

Spot viewport_place(const Viewport *viewport, Place place)
{
    return to_spot(viewport, from_place(viewport, place));
}

Spot viewport_beam(const Viewport *viewport, const Scene *scene, int beam)
{
    return to_spot(viewport, from_beam(viewport, scene, beam));
}

bool viewport_locate(const Viewport *viewport, Spot spot, Place *place)
{
    const Orbit *orbit = &viewport->orbit;
    const MapPoint point = {(spot.x - viewport->origin.x) / viewport->zoom,
                            (viewport->origin.y - spot.y) / viewport->rows};
    if (viewport->projection == PROJECTION_SATELLITE) {
        const double pitch_km = viewport->mesh.pitch_km;
        return ground_place(
            orbit, direction_to_plane(orbit, (PlanePoint){point.x * pitch_km, point.y * pitch_km}),
            place);
    }
    const double east_deg = point.x / pitches_per_deg(viewport) / viewport->squeeze;
    *place =
        (Place){point.y / pitches_per_deg(viewport), wrap_deg(orbit->longitude_deg + east_deg)};
    return fabs(place->lat_deg) <= 90 && fabs(east_deg) < 180;
}
