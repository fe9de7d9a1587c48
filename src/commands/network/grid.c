#include "beamplan/base/maths.h"
#include "beamplan/commands/groups.h"
#include "beamplan/format/gis/geojson.h"
#include "beamplan/format/gis/gxt.h"
#include "beamplan/format/gis/kml.h"
#include "beamplan/format/text_file.h"
#include "beamplan/geo/territory.h"
#include "field_options.h"
#include "lay_grid.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_GRID_RINGS = 81 }; /* 1 + 3 * 81 * 82 cells are the most that fit in MAX_BEAMS */

typedef enum { EDGES_AUTO, EDGES_SHORT, EDGES_STRAIGHT } Edges;

/* Each command takes these from one of them on. */
enum { FROM_FILE = 0, FROM_AREA = 2, FROM_BEAM = 5 };

static const Option options[] = {
    {"edges", OPTION_CHOICE, .choices = "auto|short|straight",
     .help = "How a polygon's edge spans more than 180 degrees of longitude: the short way round, "
             "or straight as written. The default, auto, goes the short way and warns."},
    {"encoding", OPTION_TEXT,
     .help = "The code page of a file that is not Unicode, such as cp1251."},
    {"lat", OPTION_LATITUDE,
     .help = "With lon, a point of the lattice. By default the lattice is that of the beams "
             "already there, or else centred on the area."},
    {"lon", OPTION_LONGITUDE, .help = "The longitude of that point."},
    {"rim", OPTION_CHOICE, .choices = RIM_CHOICES,
     .help = "Cells centred under terminal.min_elevation: drop them (the default), or pull them "
             "in, off the lattice, so that the very edge is covered."},
    {"prefix", OPTION_TEXT, .help = "Put before each beam's number; none by default."},
    {"replace", OPTION_CHOICE, .choices = "no|yes",
     .help = "With yes, the beams already there are removed; no by default."},
    FIELD_OPTIONS,
};

static bool run_rings(Call *call)
{
    Place centre;
    int rings;
    return integer_parse(call->arguments[0], 0, MAX_GRID_RINGS, &rings, call->error) &&
           call_place(call, 1, &centre) && lay_rings(call, rings, centre);
}

static bool run_disc(Call *call)
{
    return lay_cover(call, NULL);
}

static bool run_fill(Call *call)
{
    return lay_fill(call);
}

static bool run_box(Call *call)
{
    Place from;
    Place to;
    if (!call_place(call, 0, &from) || !call_place(call, 2, &to)) {
        return false;
    }
    if (to.lon_deg < from.lon_deg && (to.lon_deg += 360) - from.lon_deg > 180) {
        return FAIL(call->error,
                    "going east from %s to %s takes more than half the globe; give the western "
                    "longitude first",
                    call->arguments[1], call->arguments[3]);
    }
    if (to.lon_deg == from.lon_deg && strtod(call->arguments[3], NULL) == 360) {
        from.lon_deg = -180; /* 0 to 360 is the whole globe, not one meridian */
        to.lon_deg = 180;
    }
    Region region = {0};
    region_begin_ring(&region, false);
    region_add(&region, from);
    region_add(&region, (Place){from.lat_deg, to.lon_deg});
    region_add(&region, to);
    region_add(&region, (Place){to.lat_deg, from.lon_deg});
    region_close_ring(&region);
    const bool ok = lay_cover(call, &region);
    region_free(&region);
    return ok;
}

/* `names` are separated by commas, and are cut up in place. */
static bool add_countries(const Call *call, const Outlines *outlines, char *names, Region *region)
{
    for (char *name; (name = strsep(&names, ","));) {
        name += strspn(name, " ");
        if (!territory_add(outlines, name, region, call->error)) {
            return false;
        }
    }
    return true;
}

static bool run_country(Call *call)
{
    Outlines outlines;
    Region region = {0};
    Text names = {0};
    call_join(call, 0, &names);
    const bool ok =
        outlines_load(&outlines, call->error) && (!names.failed || FAIL_MEMORY(call->error)) &&
        add_countries(call, &outlines, names.bytes, &region) && lay_cover(call, &region);
    text_free(&names);
    region_free(&region);
    outlines_free(&outlines);
    return ok;
}

static bool read_polygons(const Call *call, const char *path, const char *text, Region *region)
{
    const Edges edges = (Edges)call_choice(call, "edges", EDGES_AUTO);
    GeoJsonReading reading = {.straight = edges == EDGES_STRAIGHT};
    if (!(kml_recognise(text) ? kml_read : geojson_read)(path, text, &reading, region,
                                                         call->error)) {
        return false;
    }
    if (reading.long_edges > 0 && edges == EDGES_AUTO) {
        result_warn(call->result,
                    "took %d edge%s the short way round, across 180 degrees; edges=short or "
                    "edges=straight settles it",
                    reading.long_edges, plural(reading.long_edges));
    }
    if (reading.skipped > 0) {
        result_warn(call->result, "passed over %d point%s or line%s, having no area",
                    reading.skipped, plural(reading.skipped), plural(reading.skipped));
    }
    return true;
}

static bool read_gxt(const Call *call, const char *path, const char *text, Region *region)
{
    Gxt gxt;
    const bool ok =
        gxt_read(&gxt, path, text, call->error) && gxt_add_areas(&gxt, region, call->error);
    if (ok &&
        fabs(wrap_deg(gxt.longitude_deg - call->scenario->parameters.orbit.longitude_deg)) > 1) {
        result_warn(call->result, "the file's satellite is at %s, and satellite.longitude is not",
                    coordinate_text(gxt.longitude_deg, AXIS_LONGITUDE).text);
    }
    gxt_free(&gxt);
    return ok;
}

static bool run_polygon(Call *call)
{
    char path[PATH_MAX];
    Text text = {0};
    Region region = {0};
    const bool ok = call_path(call, call->arguments[0], path) &&
                    text_file_read(path, call_text(call, "encoding", NULL), &text, call->error) &&
                    (gxt_recognise(text_string(&text)) ? read_gxt : read_polygons)(
                        call, path, text_string(&text), &region) &&
                    lay_cover(call, &region);
    text_free(&text);
    region_free(&region);
    return ok;
}

const Command grid_commands[] = {
    {
        .name = "grid rings",
        .kind = COMMAND_EDIT,
        .run = run_rings,
        .arguments = {{.name = "N"}, {.name = "LAT"}, {.name = "LON"}},
        .options = options + FROM_BEAM,
        .summary = "add a beam with N hexagonal rings of beams round it",
        .details = "Rings 1, 2 and 3 make 7, 19 and 37 beams. They are numbered from the centre "
                   "outwards, anticlockwise from east, after the highest number already in use.",
        .example = "grid rings 2 20N 78E prefix=india- demand=2",
    },
    {
        .name = "grid box",
        .kind = COMMAND_EDIT,
        .run = run_box,
        .arguments = {{.name = "SOUTH"}, {.name = "WEST"}, {.name = "NORTH"}, {.name = "EAST"}},
        .options = options + FROM_AREA,
        .summary = "cover a box of latitudes and longitudes with beams",
        .details = "The box runs east from WEST, across 180 degrees if need be.",
        .example = "grid box 10S 95E 6N 141E replace=yes",
    },
    {
        .name = "grid disc",
        .kind = COMMAND_EDIT,
        .run = run_disc,
        .options = options + FROM_AREA,
        .summary = "fill the visible Earth with beams",
        .details = "Every cell whose centre is above terminal.min_elevation gets a beam.",
        .example = "new; grid disc width=2",
    },
    {
        .name = "grid fill",
        .kind = COMMAND_EDIT,
        .run = run_fill,
        .options = options + FROM_BEAM,
        .summary = "add beams for the terminals and gaps that no cell covers",
        .details = "They stand on the lattice of the beams that are there. Without a demand of "
                   "their own they take all they can.",
        .example = "put terminal 20N 78E; grid fill demand=1",
    },
    {
        .name = "grid country",
        .kind = COMMAND_EDIT,
        .run = run_country,
        .arguments = {{"NAME", .repeats = true}},
        .options = options + FROM_AREA,
        .summary = "cover a country or a continent with beams",
        .details =
            "NAME is an English name or an ISO 3166 code; separate several by commas. "
            "Every cell that holds any of the country gets a beam, islands included. The "
            "outlines are those of Natural Earth.\n"
            "The continents are Africa, Asia, Europe, North America, South America and Oceania. "
            "Europe ends at 60E, and overseas lands go with the continent where they lie.",
        .example = "grid country India, Sri Lanka replace=yes",
    },
    {
        .name = "grid polygon",
        .kind = COMMAND_EDIT,
        .run = run_polygon,
        .arguments = {{"FILE", .kind = ARGUMENT_FILE}},
        .options = options + FROM_FILE,
        .summary = "cover the area in a GeoJSON, KML or GXT file with beams",
        .details = "Every cell that holds any of the area gets a beam; one that lies wholly in a "
                   "hole does not.",
        .example = "export geojson area.geojson; grid polygon area.geojson width=2 replace=yes",
    },
    {0},
};
