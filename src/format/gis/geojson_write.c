#include "beamplan/format/gis/geojson.h"

#include "beamplan/base/memory.h"
#include "beamplan/model/figures.h"
#include "beamplan/network/demand.h"

#include <jansson.h>

enum { PLACES = 6, DIGITS = 15 }; /* six places of a degree are a tenth of a metre */

/* A footprint on one side of 180 degrees. */
typedef struct {
    Place points[MAX_FOOTPRINT_POINTS]; /* longitudes run on past 180 */
    int count;
    double meridian_deg;
    double side; /* -1 for west of the meridian, 1 for east */
} Half;

static double round_to(double value, int places)
{
    const double steps = pow(10, places);
    return round(value * steps) / steps + 0.0; /* not -0 */
}

static Place point_at(const Half *half, int index)
{
    return half->points[index % half->count];
}

static bool is_inside(const Half *half, int index)
{
    return (point_at(half, index).lon_deg - half->meridian_deg) * half->side > 0;
}

static bool enters(const Half *half, int edge)
{
    return !is_inside(half, edge) && is_inside(half, edge + 1);
}

static Place crossing(const Half *half, int edge)
{
    const Place a = point_at(half, edge);
    const Place b = point_at(half, edge + 1);
    const double share = (half->meridian_deg - a.lon_deg) / (b.lon_deg - a.lon_deg);
    return (Place){place_between(a, b, share).lat_deg, half->meridian_deg};
}

/* With the inside on its left, a ring runs north along the meridian's west side, and south along
 * its east, to the nearest edge that comes back in. */
static int next_entry(const Half *half, int leaving_edge)
{
    const double from_deg = crossing(half, leaving_edge).lat_deg;
    double nearest_deg = INFINITY;
    int entry = -1;
    for (int edge = 0; edge < half->count; edge++) {
        if (enters(half, edge)) {
            const double ahead_deg = (from_deg - crossing(half, edge).lat_deg) * half->side;
            if (ahead_deg > -1e-9 && ahead_deg < nearest_deg) {
                nearest_deg = ahead_deg;
                entry = edge;
            }
        }
    }
    return entry;
}

/* Appends `item`; if that fails, `*list` becomes NULL, which later calls pass on. */
static void append(json_t **list, json_t *item)
{
    if (json_array_append_new(*list, item) != 0) {
        json_decref(*list);
        *list = NULL;
    }
}

static void add_position(json_t **ring, const Half *half, Place place)
{
    const bool beyond = half->side * half->meridian_deg > 0;
    const double lon_deg = place.lon_deg - (beyond ? 2 * half->meridian_deg : 0);
    json_t *position =
        json_pack("[ff]", round_to(lon_deg, PLACES), round_to(place.lat_deg, PLACES));
    if (json_equal(position, json_array_get(*ring, json_array_size(*ring) - 1))) {
        json_decref(position);
    } else {
        append(ring, position);
    }
}

/* Closes the ring at `start` and keeps it, unless rounding has left it no area. */
static void add_polygon(json_t **polygons, json_t *ring, const Half *half, Place start)
{
    add_position(&ring, half, start);
    if (ring && json_array_size(ring) < 4) {
        json_decref(ring);
    } else {
        append(polygons, json_pack("[o]", ring));
    }
}

static void add_half(json_t **polygons, const Half *half)
{
    bool used[MAX_FOOTPRINT_POINTS] = {0};
    bool crosses = false;
    for (int first = 0; first < half->count; first++) {
        if (!enters(half, first) || used[first]) {
            continue;
        }
        crosses = true;
        json_t *ring = json_array();
        for (int edge = first; edge >= 0 && !used[edge]; edge = next_entry(half, edge)) {
            used[edge] = true;
            add_position(&ring, half, crossing(half, edge));
            while (is_inside(half, edge + 1)) {
                add_position(&ring, half, point_at(half, ++edge));
            }
            add_position(&ring, half, crossing(half, edge));
        }
        add_polygon(polygons, ring, half, crossing(half, first));
    }
    if (!crosses && half->count > 0 && is_inside(half, 0)) {
        json_t *ring = json_array();
        for (int i = 0; i < half->count; i++) {
            add_position(&ring, half, half->points[i]);
        }
        add_polygon(polygons, ring, half, half->points[0]);
    }
}

/* Split at 180 degrees (section 3.1.9), with anticlockwise rings (3.1.6). */
static json_t *geometry_of(const Footprint *footprint, const Orbit *orbit)
{
    Half half = {.count = footprint->count, .meridian_deg = copysign(180, orbit->longitude_deg)};
    for (int i = 0; i < footprint->count; i++) {
        const Place place = footprint->points[i];
        const double offset_deg = wrap_deg(place.lon_deg - orbit->longitude_deg);
        half.points[i] =
            (Place){place.lat_deg, round_to(orbit->longitude_deg + offset_deg, PLACES)};
    }
    json_t *polygons = json_array();
    for (int side = -1; side <= 1; side += 2) {
        half.side = side;
        add_half(&polygons, &half);
    }
    const size_t count = json_array_size(polygons);
    json_t *geometry =
        polygons && count == 0
            ? json_null()
            : json_pack("{sssO}", "type", count == 1 ? "Polygon" : "MultiPolygon", "coordinates",
                        count == 1 ? json_array_get(polygons, 0) : polygons);
    json_decref(polygons);
    return geometry;
}

static json_t *number(double value, int places)
{
    return isfinite(value) ? json_real(round_to(value, places)) : json_null();
}

static json_t *properties_of(const Scenario *scenario, const Model *model, int beam, Demand demand,
                             const Contour *contour)
{
    const Beam *own = &scenario->beams[beam];
    const Place place = own->place;
    const BeamFigures figures =
        model ? figures_of_beam(model, beam) : (BeamFigures){.power_w = NAN};
    json_t *channels = json_array();
    FOR_EACH_CARRIER (channel, scenario, beam) {
        append(&channels, json_integer(channel));
    }
    const struct {
        const char *key;
        json_t *value;
    } fields[] = {
        {"beam", json_string(own->name)},
        {"lat", number(place.lat_deg, PLACES)},
        {"lon", number(place.lon_deg, PLACES)},
        {"elevation_deg", number(look_from(&scenario->parameters.orbit, place).elevation_deg, 2)},
        {"width_deg", number(scenario_beam_width_deg(scenario, beam), PLACES)},
        {"level_db", number(-contour->down_db, PLACES)},
        {"demand", beam_is_open(own) ? json_null() : json_integer(demand.carriers)},
        {"carriers", json_integer(figures.carriers)},
        {"channels", channels},
        {"min_sinr_db", number(figures.carriers > 0 ? figures.min_sinr_db : NAN, 3)},
        {"rate_bps", number(figures.rate_bps, 0)},
        {"asked_bps", number(beam_is_open(own) ? NAN : demand.asked_bps, 0)},
        {"delivered_bps", number(figures.delivered_bps, 0)},
        {"priority", number(beam_value(own, BEAM_PRIORITY), PLACES)},
        {"trim_db", number(beam_value(own, BEAM_TRIM), 1)},
        {"power_w", number(figures.power_w, 4)},
        {"blocks", json_integer(figures.blocks)},
        {"fade_db", number(model ? payload_fade_db(&model->payload, beam) : NAN, 3)},
        {"off", json_boolean(beam_is_off(own))},
    };
    json_t *properties = json_object();
    int failures = 0;
    for (int i = 0; i < COUNT_OF(fields); i++) {
        failures += json_object_set_new(properties, fields[i].key, fields[i].value) != 0;
    }
    if (failures > 0) {
        json_decref(properties);
        return NULL;
    }
    return properties;
}

static int add_bytes(const char *bytes, size_t length, void *out)
{
    text_add_bytes(out, bytes, length);
    return 0;
}

/* One feature to a line, so that memory holds one at a time and the file diffs well. */
static bool add_features(const Scenario *scenario, const Model *model, const Demand *demands,
                         const Contour *contours, int contour_count, const Job *job, Text *out,
                         Error *error)
{
    const int count = scenario->beam_count * contour_count;
    text_add(out, "{\"type\":\"FeatureCollection\",\"features\":[\n");
    for (int i = 0; i < count; i++) {
        const int beam = i / contour_count;
        const Contour *contour = &contours[i % contour_count];
        if (!job_continue(job, "footprints", (double)i / count, error)) {
            return false;
        }
        Footprint footprint;
        footprint_of_beam(&footprint, contour, scenario, beam);
        json_t *feature =
            json_pack("{sssoso}", "type", "Feature", "properties",
                      properties_of(scenario, model, beam, demands[beam], contour), "geometry",
                      geometry_of(&footprint, &scenario->parameters.orbit));
        const int status =
            json_dump_callback(feature, add_bytes, out, JSON_COMPACT | JSON_REAL_PRECISION(DIGITS));
        json_decref(feature);
        if (status != 0) {
            return FAIL_MEMORY(error);
        }
        text_add(out, i + 1 < count ? ",\n" : "\n");
    }
    text_add(out, "]}\n");
    return true;
}

bool geojson_write(const Scenario *scenario, const Model *model, const Contour *contours,
                   int contour_count, const Job *job, Text *out, Error *error)
{
    Demand *demands = NEW_ARRAY(Demand, scenario->beam_count);
    if (!demands) {
        return FAIL_MEMORY(error);
    }
    demand_of_beams(scenario, demands);
    const bool ok =
        add_features(scenario, model, demands, contours, contour_count, job, out, error);
    free(demands);
    return ok;
}
