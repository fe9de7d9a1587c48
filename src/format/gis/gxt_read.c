#include "beamplan/format/gis/gxt.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/memory.h"
#include "beamplan/base/suggest.h"

#include <ctype.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { NOT_STATED = -1 };

typedef enum { IN_NOTHING, IN_OTHER, IN_MAIN, IN_HEADER, IN_CURVE } Section;

/* For each GxtKind. */
static const struct {
    const char *section;
    const char *count_key;
} kinds[GXT_KIND_COUNT] = {{"B", "n_bore"}, {"C", "n_cont"}, {"SR", "n_rgn"}};

typedef struct {
    Gxt *gxt;
    Error *error;
    long line;
    Section section;
    bool in_diagram;
    int other_diagrams;
    /* The counts that the file announces. */
    int diagrams;
    int curves[GXT_KIND_COUNT];
    int points;
} GxtReader;

void gxt_free(Gxt *gxt)
{
    free(gxt->diagrams);
    free(gxt->curves);
    free(gxt->points);
    *gxt = (Gxt){0};
}

bool gxt_recognise(const char *text)
{
    text += strspn(text, " \t\r\n");
    return text[0] == ';' || text[0] == '#' || (text[0] == '[' && isalpha((unsigned char)text[1]));
}

/* The length of the blank at `text`, or 0. Pasted text may hold no-break spaces. */
static size_t blank_at(const char *text)
{
    return strncmp(text, "\u00a0", 2) == 0 ? 2 : *text == ' ' || *text == '\t' || *text == '\r';
}

static char *trim(char *text)
{
    while (blank_at(text) > 0) {
        text += blank_at(text);
    }
    char *end = text;
    for (char *at = text; *at;) {
        if (blank_at(at) > 0) {
            at += blank_at(at);
        } else {
            end = ++at;
        }
    }
    *end = '\0';
    return text;
}

/* No number here reaches a thousand, so a comma can only be a decimal mark. */
static char *with_point(char *number)
{
    char *comma = strchr(number, ',');
    if (comma) {
        *comma = '.';
    }
    return trim(number);
}

/* True for `stem` and then digits, if any, in any letter case. */
static bool is_numbered(const char *word, const char *stem)
{
    const size_t length = strlen(stem);
    return strncasecmp(word, stem, length) == 0 &&
           word[length + strspn(word + length, "0123456789")] == '\0';
}

static bool check_count(const GxtReader *reader, long line, const char *key, int stated, int found)
{
    return stated == NOT_STATED || stated == found ||
           FAIL_AT(reader->error, reader->gxt->name, line, "%s is %d, but the file has %d; %s", key,
                   stated, found, found < stated ? "it may be cut short" : "correct the count");
}

static bool end_curve(const GxtReader *reader)
{
    if (reader->section != IN_CURVE) {
        return true;
    }
    const Gxt *gxt = reader->gxt;
    const GxtCurve *curve = &gxt->curves[gxt->curve_count - 1];
    if (curve->count == 0 || (curve->kind == GXT_CONTOUR && isnan(curve->gain_db))) {
        return FAIL_AT(reader->error, gxt->name, curve->line, "this section has no %s",
                       curve->count == 0 ? "point, such as p1=LON;LAT" : "gain");
    }
    return check_count(reader, curve->line, "n_point", reader->points, curve->count);
}

static bool end_diagram(GxtReader *reader)
{
    if (!reader->in_diagram) {
        return true;
    }
    reader->in_diagram = false;
    const Gxt *gxt = reader->gxt;
    const GxtDiagram *diagram = &gxt->diagrams[gxt->diagram_count - 1];
    int found[GXT_KIND_COUNT] = {0};
    for (int i = 0; i < diagram->count; i++) {
        found[gxt->curves[diagram->first + i].kind]++;
    }
    for (int kind = 0; kind < GXT_KIND_COUNT; kind++) {
        if (!check_count(reader, diagram->line, kinds[kind].count_key, reader->curves[kind],
                         found[kind])) {
            return false;
        }
    }
    return (diagram->beam[0] && diagram->count > 0) ||
           FAIL_AT(reader->error, gxt->name, diagram->line, "this diagram has no %s",
                   diagram->beam[0] ? "boresight, contour or region" : "beam_id");
}

static bool begin_diagram(GxtReader *reader, bool service_area)
{
    Gxt *gxt = reader->gxt;
    GxtDiagram *diagrams =
        array_grow(gxt->diagrams, &gxt->diagram_capacity, gxt->diagram_count + 1, sizeof *diagrams);
    if (!diagrams) {
        return FAIL_MEMORY(reader->error);
    }
    gxt->diagrams = diagrams;
    diagrams[gxt->diagram_count++] =
        (GxtDiagram){.service_area = service_area, .first = gxt->curve_count, .line = reader->line};
    for (int kind = 0; kind < GXT_KIND_COUNT; kind++) {
        reader->curves[kind] = NOT_STATED;
    }
    reader->section = IN_HEADER;
    reader->in_diagram = true;
    return true;
}

static bool begin_curve(GxtReader *reader, GxtKind kind, const char *name)
{
    Gxt *gxt = reader->gxt;
    if (!reader->in_diagram ||
        gxt->diagrams[gxt->diagram_count - 1].service_area != (kind == GXT_REGION)) {
        return FAIL(reader->error, "[%.20s] should follow %s", name,
                    kind == GXT_REGION ? "[SAHeader]" : "[COHeader]");
    }
    GxtCurve *curves =
        array_grow(gxt->curves, &gxt->curve_capacity, gxt->curve_count + 1, sizeof *curves);
    if (!curves) {
        return FAIL_MEMORY(reader->error);
    }
    gxt->curves = curves;
    curves[gxt->curve_count++] =
        (GxtCurve){.kind = kind, .gain_db = NAN, .first = gxt->point_count, .line = reader->line};
    gxt->diagrams[gxt->diagram_count - 1].count++;
    reader->points = kind == GXT_BORESIGHT ? 1 : NOT_STATED;
    reader->section = IN_CURVE;
    return true;
}

static bool begin_section(GxtReader *reader, const char *name)
{
    if (!end_curve(reader)) {
        return false;
    }
    for (GxtKind kind = 0; kind < GXT_KIND_COUNT; kind++) {
        if (is_numbered(name, kinds[kind].section)) {
            return begin_curve(reader, kind, name);
        }
    }
    const bool service_area = strcasecmp(name, "SAHeader") == 0;
    if (service_area || strcasecmp(name, "COHeader") == 0) {
        return end_diagram(reader) && begin_diagram(reader, service_area);
    }
    reader->section = strcasecmp(name, "GeoMain") == 0 ? IN_MAIN : IN_OTHER;
    reader->gxt->skipped += reader->section == IN_OTHER && strcasecmp(name, "FormatInfo") != 0;
    reader->other_diagrams += strcasestr(name, "Header") != NULL;
    return true;
}

static bool read_main_key(GxtReader *reader, const char *key, char *value)
{
    if (strcasecmp(key, "n_diag") == 0) {
        int count; /* files that were joined end to end each state their own */
        const bool ok =
            integer_parse(value, 0, INT_MAX / 2 - reader->diagrams, &count, reader->error);
        reader->diagrams = ok ? int_max(reader->diagrams, 0) + count : 0;
        return ok;
    }
    if (strcasecmp(key, "long_nom") != 0) {
        return true;
    }
    double *longitude_deg = &reader->gxt->longitude_deg;
    const double earlier_deg = *longitude_deg;
    return coordinate_parse(with_point(value), AXIS_LONGITUDE, longitude_deg, reader->error) &&
           (isnan(earlier_deg) || earlier_deg == *longitude_deg ||
            FAIL(reader->error, "it was %g before; a file holds one satellite", earlier_deg));
}

/* Undoes the %XX of gxt_write. */
static bool read_name(const char *value, char name[BEAM_NAME_SIZE], Error *error)
{
    size_t length = 0;
    for (; *value && length < BEAM_NAME_SIZE - 1; value++) {
        name[length++] = *value;
        if (value[0] == '%' && value[1] >= '0' && value[1] <= '7' &&
            isxdigit((unsigned char)value[2]) && strncmp(value, "%00", 3) != 0) {
            name[length - 1] = (char)strtol((const char[]){value[1], value[2], '\0'}, NULL, 16);
            value += 2;
        }
    }
    name[length] = '\0';
    return !*value || FAIL(error, "a name takes at most %d bytes", BEAM_NAME_SIZE - 1);
}

/* True for the second of two choices. An empty value leaves `flag` as it is. */
static bool read_flag(const char *choices, const char *value, bool *flag, Error *error)
{
    int index = *flag;
    const bool ok = !*value || choice_parse(choices, value, &index, error);
    *flag = index == 1;
    return ok;
}

static bool read_header_key(GxtReader *reader, const char *key, const char *value)
{
    GxtDiagram *diagram = &reader->gxt->diagrams[reader->gxt->diagram_count - 1];
    for (int kind = 0; kind < GXT_KIND_COUNT; kind++) {
        if (strcasecmp(key, kinds[kind].count_key) == 0) {
            return integer_parse(value, 0, INT_MAX, &reader->curves[kind], reader->error);
        }
    }
    if (strcasecmp(key, "emi_rcp") == 0) {
        return read_flag("E|R", value, &diagram->receives, reader->error);
    }
    if (strcasecmp(key, "polar_disc") == 0) {
        return read_flag("C|X", value, &diagram->cross_polar, reader->error);
    }
    return strcasecmp(key, "beam_id") != 0 || read_name(value, diagram->beam, reader->error);
}

static bool read_point(const GxtReader *reader, GxtCurve *curve, char *value)
{
    Gxt *gxt = reader->gxt;
    char *lon = strsep(&value, ";");
    char *lat = strsep(&value, ";");
    Place place;
    if (!lat || (value && *trim(value))) {
        return FAIL(reader->error, "write the longitude, a semicolon and the latitude");
    }
    if (!coordinate_parse(with_point(lon), AXIS_LONGITUDE, &place.lon_deg, reader->error) ||
        !coordinate_parse(with_point(lat), AXIS_LATITUDE, &place.lat_deg, reader->error)) {
        error_append(reader->error, " (the longitude comes first)");
        return false;
    }
    Place *points =
        array_grow(gxt->points, &gxt->point_capacity, gxt->point_count + 1, sizeof *points);
    if (!points) {
        return FAIL_MEMORY(reader->error);
    }
    gxt->points = points;
    points[gxt->point_count++] = place;
    curve->count++;
    return true;
}

static bool read_curve_key(GxtReader *reader, const char *key, char *value)
{
    GxtCurve *curve = &reader->gxt->curves[reader->gxt->curve_count - 1];
    if (strcasecmp(key, "gain") == 0) {
        return quantity_parse(with_point(value), (Range){UNIT_DB, -200, 200}, &curve->gain_db,
                              reader->error);
    }
    if (strcasecmp(key, "n_point") == 0) {
        return integer_parse(value, 0, INT_MAX, &reader->points, reader->error);
    }
    if (strcasecmp(key, "discrete") == 0) {
        return read_flag("N|Y", value, &curve->discrete, reader->error);
    }
    return !is_numbered(key, "p") || read_point(reader, curve, value);
}

static bool read_line(GxtReader *reader, char *line)
{
    const size_t length = strlen(line);
    if (length == 0 || line[0] == ';' || line[0] == '#') {
        return true;
    }
    if (line[0] == '[' && line[length - 1] == ']') {
        line[length - 1] = '\0';
        return begin_section(reader, trim(line + 1));
    }
    if (reader->section == IN_NOTHING || !strchr(line, '=')) {
        return FAIL(reader->error, "'%.40s' is not %s", line,
                    reader->section == IN_NOTHING ? "the start of a GXT file, which is [FormatInfo]"
                                                  : "a [Section] or a key=value");
    }
    const char *key = trim(strsep(&line, "="));
    char *value = trim(line);
    const bool ok = reader->section == IN_MAIN     ? read_main_key(reader, key, value)
                    : reader->section == IN_HEADER ? read_header_key(reader, key, value)
                    : reader->section == IN_CURVE  ? read_curve_key(reader, key, value)
                                                   : true;
    return ok || FAIL_WITHIN(reader->error, "%.20s: ", key);
}

bool gxt_read(Gxt *gxt, const char *name, const char *text, Error *error)
{
    *gxt = (Gxt){.name = name, .longitude_deg = NAN};
    GxtReader reader = {.gxt = gxt, .error = error, .diagrams = NOT_STATED};
    char *copy = strdup(text);
    bool ok = copy || FAIL_MEMORY(error);
    for (char *rest = copy; ok && rest;) {
        reader.line++;
        ok = read_line(&reader, trim(strsep(&rest, "\n")));
    }
    free(copy);
    if (!ok) {
        error_locate(error, name, reader.line);
        return false;
    }
    /* Whether other kinds of diagram count towards n_diag is left open. */
    const int found =
        gxt->diagram_count + (reader.diagrams > gxt->diagram_count ? reader.other_diagrams : 0);
    return end_curve(&reader) && end_diagram(&reader) &&
           check_count(&reader, 1, "n_diag", reader.diagrams, found) &&
           (gxt->diagram_count > 0 ||
            FAIL_AT(error, name, 1, "there is no [COHeader] or [SAHeader], so no diagram")) &&
           (!isnan(gxt->longitude_deg) ||
            FAIL_AT(error, name, 1, "[GeoMain] has no long_nom, the satellite's longitude"));
}

bool gxt_add_areas(const Gxt *gxt, Region *region, Error *error)
{
    for (int i = 0; i < gxt->curve_count; i++) {
        const GxtCurve *curve = &gxt->curves[i];
        const Place *points = &gxt->points[curve->first];
        for (int k = 0; curve->kind == GXT_REGION && k < curve->count; k++) {
            if (k == 0 || curve->discrete) {
                region_begin_ring(region, false);
            }
            region_add_near(region, points[k]);
            if (k == curve->count - 1 || curve->discrete) {
                region_add_near(region, points[curve->discrete ? k : 0]);
                region_close_ring(region);
            }
        }
    }
    return region->failed ? FAIL_MEMORY(error)
                          : region->ring_count > 0 ||
                                FAIL(error,
                                     "%s has gain contours but no service area; 'import gxt' "
                                     "makes beams of them",
                                     gxt->name);
}
