#include "geojson_area.h"

#include "beamplan/base/memory.h"
#include "beamplan/base/suggest.h"

#include <stdlib.h>
#include <string.h>

typedef enum {
    TYPE_FEATURE_COLLECTION,
    TYPE_FEATURE,
    TYPE_GEOMETRY_COLLECTION,
    TYPE_MULTI_POLYGON,
    TYPE_POLYGON,
} ObjectType;

/* In the order of ObjectType; those after it have no area. */
static const char types[] = "FeatureCollection|Feature|GeometryCollection|MultiPolygon|Polygon|"
                            "Point|MultiPoint|LineString|MultiLineString";

typedef struct {
    GeoJsonReading *reading;
    Region *region;
    Error *error;
    double last_lon_deg; /* as written */
    double shift_deg;    /* the whole turns by which the ring has crossed 180 degrees */
} AreaReader;

typedef bool ItemReader(AreaReader *reader, const json_t *item, size_t index);

/* An error says which item it is of, counting from 1. */
static bool read_each(AreaReader *reader, const json_t *list, const char *noun, ItemReader *read)
{
    if (!json_is_array(list)) {
        return FAIL(reader->error, "a list with each %s should be here", noun);
    }
    for (size_t i = 0; i < json_array_size(list); i++) {
        if (!read(reader, json_array_get(list, i), i)) {
            return FAIL_WITHIN(reader->error, "%s %zu: ", noun, i + 1);
        }
    }
    return true;
}

static bool read_position(AreaReader *reader, const json_t *position, size_t index)
{
    const json_t *lon = json_array_get(position, 0);
    const json_t *lat = json_array_get(position, 1);
    if (!json_is_number(lon) || !json_is_number(lat)) {
        return FAIL(reader->error, "two numbers should be here, as [longitude, latitude]");
    }
    const Place place = {json_number_value(lat), json_number_value(lon)};
    if (fabs(place.lat_deg) > 90 + 1e-6 || fabs(place.lon_deg) > 360 + 1e-6) {
        return FAIL(reader->error, "[%g, %g] is not [longitude, latitude] in degrees; %s",
                    place.lon_deg, place.lat_deg,
                    fabs(place.lon_deg) <= 90 && fabs(place.lat_deg) <= 360
                        ? "they may be swapped"
                        : "reproject the file to WGS 84");
    }
    const double step_deg = index > 0 ? place.lon_deg - reader->last_lon_deg : 0;
    if (fabs(step_deg) > 180 && fabs(fabs(step_deg) - 360) > 1e-6) {
        reader->reading->long_edges++;
        reader->shift_deg -= reader->reading->straight ? 0 : 360 * round(step_deg / 360);
    }
    if (fabs(reader->shift_deg) > 360) {
        return FAIL(reader->error, "the ring winds round the Earth more than once");
    }
    reader->last_lon_deg = place.lon_deg;
    region_add(reader->region, (Place){place.lat_deg, place.lon_deg + reader->shift_deg});
    return true;
}

/* Either winding is taken, and a ring that was left open is closed. */
static bool read_ring(AreaReader *reader, const json_t *ring, size_t index)
{
    reader->shift_deg = 0;
    region_begin_ring(reader->region, index > 0);
    if (!read_each(reader, ring, "position", read_position)) {
        return false;
    }
    const size_t count = json_array_size(ring);
    if (count < 3) {
        return FAIL(reader->error, "a ring takes at least 3 positions, not %zu", count);
    }
    if (!json_equal(json_array_get(ring, 0), json_array_get(ring, count - 1)) &&
        !read_position(reader, json_array_get(ring, 0), count)) {
        return false;
    }
    region_close_ring(reader->region);
    return true;
}

static bool read_polygon(AreaReader *reader, const json_t *rings, size_t index)
{
    (void)index;
    return read_each(reader, rings, "ring", read_ring);
}

static bool read_object(AreaReader *reader, const json_t *object, size_t index)
{
    const char *name = json_string_value(json_object_get(object, "type"));
    int type;
    if (json_is_null(object)) {
        return true;
    }
    if (!name) {
        return FAIL(reader->error, "an object with a \"type\", such as Polygon, should be here");
    }
    if (strcmp(name, "Topology") == 0) {
        return FAIL(reader->error, "this is TopoJSON; convert it to GeoJSON, as ogr2ogr does");
    }
    if (!choice_parse(types, name, &type, reader->error)) {
        return false;
    }
    const json_t *coordinates = json_object_get(object, "coordinates");
    switch (type) {
    case TYPE_FEATURE_COLLECTION:
        return read_each(reader, json_object_get(object, "features"), "feature", read_object);
    case TYPE_FEATURE:
        return read_object(reader, json_object_get(object, "geometry"), index);
    case TYPE_GEOMETRY_COLLECTION:
        return read_each(reader, json_object_get(object, "geometries"), "geometry", read_object);
    case TYPE_MULTI_POLYGON:
        return read_each(reader, coordinates, "polygon", read_polygon);
    case TYPE_POLYGON:
        return read_polygon(reader, coordinates, index);
    default:
        reader->reading->skipped++;
        return true;
    }
}

/* The usual systems of degrees from Greenwich, in EPSG 10.076. Their datums move a place by less
 * than a beam can tell. */
static bool is_in_degrees(long code)
{
    static const long runs[][2] = {{4001, 4025}, {4027, 4036}, {4120, 4216}, {4218, 4327},
                                   {4463, 4463}, {4470, 4470}, {4483, 4483}, {4490, 4490},
                                   {4600, 4646}, {4657, 4765}, {4937, 4937}, {4979, 4979},
                                   {4989, 4989}, {6318, 6318}, {6668, 6668}, {7844, 7844},
                                   {7900, 7912}, {8972, 9000}, {9053, 9069}};
    for (int i = 0; i < COUNT_OF(runs); i++) {
        if (code >= runs[i][0] && code <= runs[i][1]) {
            return true;
        }
    }
    return false;
}

/* Files from before the RFC may name another system, whose numbers can look like degrees. */
static bool check_system(const json_t *root, Error *error)
{
    const json_t *properties = json_object_get(json_object_get(root, "crs"), "properties");
    const char *name = json_string_value(json_object_get(properties, "name"));
    if (!name || strstr(name, "CRS84") || strstr(name, "CRS83") || strstr(name, "CRS:84")) {
        return true;
    }
    const char *code = name + strlen(name);
    while (code > name && code[-1] >= '0' && code[-1] <= '9') {
        code--;
    }
    return is_in_degrees(strtol(code, NULL, 10)) ||
           FAIL(error,
                "the coordinates are in %.80s; reproject the file to WGS 84, or if they are "
                "degrees from Greenwich, remove its \"crs\"",
                name);
}

bool geojson_add_areas(const char *name, const json_t *root, GeoJsonReading *reading,
                       Region *region, Error *error)
{
    AreaReader reader = {.reading = reading, .region = region, .error = error};
    return (check_system(root, error) && read_object(&reader, root, 0) &&
            (!region->failed || FAIL_MEMORY(error)) &&
            (region->ring_count > 0 ||
             FAIL(error, "there is no Polygon or MultiPolygon, so no area to cover"))) ||
           FAIL_WITHIN(error, "%s: ", name);
}

bool geojson_read(const char *name, const char *text, GeoJsonReading *reading, Region *region,
                  Error *error)
{
    json_error_t problem;
    json_t *root = json_loads(text, JSON_DECODE_INT_AS_REAL | JSON_ALLOW_NUL, &problem);
    if (!root) {
        return FAIL_AT(error, name, int_max(problem.line, 1), "not valid JSON: %s", problem.text);
    }
    const bool ok = geojson_add_areas(name, root, reading, region, error);
    json_decref(root);
    return ok;
}
