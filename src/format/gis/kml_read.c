/* Only five elements matter, so the tags are scanned, not parsed. The polygons become a GeoJSON
 * MultiPolygon, whose reader checks them. */
#include "beamplan/format/gis/kml.h"

#include "geojson_area.h"

#include <stdlib.h>
#include <string.h>

#define BLANKS " \t\n"

typedef struct {
    const char *at;
    int open_documents;
    json_t *polygons;
    json_t *rings; /* of the polygon that is open, or NULL */
    bool in_hole;
    int outer_rings;
    int skipped;
    Error *error;
} KmlReader;

bool kml_recognise(const char *text)
{
    return text[strspn(text, BLANKS)] == '<';
}

static bool skip_past(KmlReader *reader, const char *end)
{
    const char *found = strstr(reader->at, end);
    reader->at = found ? found + strlen(end) : reader->at;
    return found ||
           FAIL(reader->error, "there is no %s to close this; the file may be cut short", end);
}

/* Passes blanks, and any comments among them. */
static bool skip_blanks(KmlReader *reader)
{
    for (;;) {
        reader->at += strspn(reader->at, BLANKS);
        if (strncmp(reader->at, "<!--", 4) != 0) {
            return true;
        }
        if (!skip_past(reader, "-->")) {
            return false;
        }
    }
}

/* Longitude, latitude and perhaps a height. Many writers put a blank after each comma. */
static bool read_position(KmlReader *reader, json_t *ring)
{
    double values[3];
    int count = 0;
    const char *start = reader->at;
    bool more = true;
    for (; more && count < 3; count++) {
        char *end;
        values[count] = strtod(reader->at, &end);
        if (end == reader->at || !isfinite(values[count]) || !strchr(BLANKS ",<", *end)) {
            break;
        }
        reader->at = end + strspn(end, BLANKS);
        more = *reader->at == ',';
        reader->at += more;
    }
    if (more || count < 2) {
        reader->at = start;
        return FAIL(reader->error, "'%.*s' is not LONGITUDE,LATITUDE, with or without a height",
                    int_min(40, (int)strcspn(start, BLANKS "<")), start);
    }
    return json_array_append_new(ring, json_pack("[ff]", values[0], values[1])) == 0 ||
           FAIL_MEMORY(reader->error);
}

static bool read_ring(KmlReader *reader)
{
    json_t *ring = json_array();
    const size_t place = reader->in_hole ? json_array_size(reader->rings) : 0;
    reader->outer_rings += !reader->in_hole;
    if (json_array_insert_new(reader->rings, place, ring) != 0) {
        return FAIL_MEMORY(reader->error);
    }
    while (skip_blanks(reader)) {
        if (*reader->at == '<' || *reader->at == '\0') {
            return true;
        }
        if (!read_position(reader, ring)) {
            return false;
        }
    }
    return false;
}

/* Whatever its namespace. */
static bool is_named(const char *tag, const char *name)
{
    const char *end = tag + strcspn(tag, BLANKS "/>");
    const size_t length = strlen(name);
    const char *own = (size_t)(end - tag) >= length ? end - length : NULL;
    return own && (own == tag || own[-1] == ':') && strncmp(own, name, length) == 0;
}

static bool take_polygon(KmlReader *reader, bool closing)
{
    if (closing != (reader->rings != NULL) || (closing && reader->outer_rings != 1)) {
        return FAIL(reader->error, "a Polygon holds one outerBoundaryIs, and any innerBoundaryIs");
    }
    reader->outer_rings = 0;
    reader->rings = closing ? NULL : json_array();
    return closing || json_array_append_new(reader->polygons, reader->rings) == 0 ||
           FAIL_MEMORY(reader->error);
}

static bool read_tag(KmlReader *reader)
{
    if (strncmp(reader->at, "<!--", 4) == 0) {
        return skip_past(reader, "-->");
    }
    if (strncmp(reader->at, "<![CDATA[", 9) == 0) {
        return skip_past(reader, "]]>");
    }
    const bool closing = reader->at[1] == '/';
    const char *tag = reader->at + 1 + closing;
    if (!skip_past(reader, ">")) {
        return false;
    }
    if (reader->at[-2] == '/') {
        return true;
    }
    if (is_named(tag, "kml")) {
        reader->open_documents += closing ? -1 : 1;
    } else if (is_named(tag, "Polygon")) {
        return take_polygon(reader, closing);
    } else if (is_named(tag, "innerBoundaryIs")) {
        reader->in_hole = !closing;
    } else if (is_named(tag, "coordinates") && !closing) {
        reader->skipped += !reader->rings;
        return !reader->rings || read_ring(reader);
    }
    return true;
}

static int line_at(const char *text, const char *at)
{
    int line = 1;
    for (; text < at; text++) {
        line += *text == '\n';
    }
    return line;
}

bool kml_read(const char *name, const char *text, GeoJsonReading *reading, Region *region,
              Error *error)
{
    if (!strstr(text, "<kml") && !strstr(text, ":kml")) {
        return FAIL(error, "%s is XML, but not KML; convert it to GeoJSON, as ogr2ogr does", name);
    }
    json_t *root = json_pack("{sss[]}", "type", "MultiPolygon", "coordinates");
    KmlReader reader = {
        .at = text, .polygons = json_object_get(root, "coordinates"), .error = error};
    bool ok = root || FAIL_MEMORY(error);
    while (ok && *(reader.at = strchrnul(reader.at, '<'))) {
        ok = read_tag(&reader);
    }
    ok = ok && ((reader.open_documents == 0 && !reader.rings) ||
                FAIL(error, "the file is cut short, before its </kml>"));
    if (!ok) {
        error_locate(error, name, line_at(text, reader.at));
    }
    reading->skipped += reader.skipped;
    ok = ok && geojson_add_areas(name, root, reading, region, error);
    json_decref(root);
    return ok;
}
