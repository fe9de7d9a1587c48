#include "beamplan/network/grid.h"
#include "beamplan/base/maths.h"
#include "beamplan/command/call.h"
#include "beamplan/command/groups.h"
#include "beamplan/store/geojson.h"
#include "beamplan/store/gxt.h"
#include "beamplan/store/outlines.h"
#include "beamplan/store/text_file.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_GRID_RINGS = 81 }; /* 1 + 3 * 81 * 82 cells are the most that fit in MAX_BEAMS */

typedef enum { EDGES_AUTO, EDGES_SHORT, EDGES_STRAIGHT } Edges;

/* Each command takes these from one of them on. */
enum { FROM_FILE = 0, FROM_AREA = 2, FROM_BEAM = 5 };

static const Option options[] = {
    {"edges", OPTION_CHOICE, .choices = "auto|short|straight",
     .help = "How a GeoJSON edge spans more than 180 degrees of longitude: the short way round, "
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
    {"width", OPTION_NUMBER, {UNIT_DEG, 0.01, 20}, .help = "Of each cell; beam.width by default."},
    {"demand",
     OPTION_INTEGER,
     {UNIT_NONE, 0, MAX_BEAM_DEMAND},
     .help = "Carriers wanted in each beam. With no demand of any kind, a beam takes all it can."},
    {"users", OPTION_INTEGER, {UNIT_NONE, 0, 1e9}, .help = "Active users in each beam."},
    {"mbps", OPTION_NUMBER, {UNIT_MBPS, 0, 1e12}, .help = "Traffic in each beam."},
    {"power", OPTION_NUMBER, {UNIT_DB, -60, 60}, .help = "Added to each beam's transmitters."},
    {0},
};

static bool replaces(const Call *call)
{
    return call_choice(call, "replace", 0) == 1;
}

/* `bare` stands in for a network whose beams are to be replaced. */
static GridSpec begin_grid(const Call *call, Scenario *bare)
{
    *bare = (Scenario){.parameters = call->scenario->parameters};
    return (GridSpec){.scenario = replaces(call) ? bare : call->scenario,
                      .width_deg = call_number(call, "width", bare->parameters.beam_width_deg)};
}

static bool set_anchor(const Call *call, GridSpec *spec, Place place)
{
    const Orbit *orbit = &call->scenario->parameters.orbit;
    spec->anchor = plane_point(orbit, direction_to_place(orbit, place));
    return look_from(orbit, place).elevation_deg >= 0 ||
           FAIL(call->error,
                "%s %s is out of sight of the satellite at %s; set satellite.longitude, or "
                "choose a nearer point",
                coordinate_text(place.lat_deg, AXIS_LATITUDE).text,
                coordinate_text(place.lon_deg, AXIS_LONGITUDE).text,
                coordinate_text(orbit->longitude_deg, AXIS_LONGITUDE).text);
}

/* One past the highest number that a beam already has after this prefix. */
static long long first_number(const Scenario *scenario, const char *prefix)
{
    const size_t length = strlen(prefix);
    long long first = 0;
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        const char *name = scenario->beams[beam].name;
        if (strncmp(name, prefix, length) == 0) {
            const size_t digits = strspn(name + length, "0123456789");
            if (digits > 0 && digits < 18 && name[length + digits] == '\0') {
                const long long next = strtoll(name + length, NULL, 10) + 1;
                first = next > first ? next : first;
            }
        }
    }
    return first;
}

static bool append_beams(const Call *call, const Grid *grid)
{
    Scenario *draft = call->draft;
    const char *prefix = call_text(call, "prefix", "");
    const long long first = first_number(draft, prefix);
    Text name = {0};
    bool ok = true;
    for (int i = 0; ok && i < grid->count; i++) {
        Beam beam;
        text_clear(&name);
        text_format(&name, "%s%lld", prefix, first + i);
        ok = name.failed ? FAIL_MEMORY(call->error)
                         : beam_init(&beam, text_string(&name), grid->centres[i], call->error);
        for (BeamField field = 0; field < BEAM_FIELD_COUNT; field++) {
            beam.fields[field] = call_number(call, beam_field_name(field), NAN);
        }
        ok = ok && scenario_insert_beam(draft, draft->beam_count, &beam, call->error);
    }
    text_free(&name);
    return ok;
}

/* A beam whose name comes back starts from its old channels, as if it had been moved. */
static bool replace_beams(const Call *call, const Grid *grid)
{
    Scenario *draft = call->draft;
    Scenario old = {0};
    bool ok = scenario_copy(&old, draft, call->error);
    while (ok && draft->beam_count > 0) {
        scenario_remove_beam(draft, draft->beam_count - 1);
    }
    ok = ok && append_beams(call, grid);
    for (int beam = 0; ok && scenario_is_planned(&old) && beam < draft->beam_count; beam++) {
        const int earlier = scenario_find_near(&old, draft->beams[beam].name, beam);
        if (earlier >= 0) {
            memcpy(scenario_marks(draft, beam, MARK_HELD), scenario_marks(&old, earlier, MARK_HELD),
                   (size_t)old.words * sizeof(ChannelWord));
        }
    }
    scenario_free(&old);
    return ok;
}

static void say_added(const Call *call, const GridSpec *spec, const Grid *grid, int removed)
{
    const Scenario *draft = call->draft;
    result_integer(call->result, "beams", draft->beam_count);
    result_integer(call->result, "added", grid->count);
    result_integer(call->result, "removed", removed);
    result_integer(call->result, "at_rim", grid->at_rim);
    Text line = {0};
    if (grid->count == 0) {
        text_add(&line, "Added no beams");
    } else {
        text_format(&line, "Added %d beam%s of %g deg (%s", grid->count, plural(grid->count),
                    spec->width_deg, draft->beams[draft->beam_count - grid->count].name);
        if (grid->count > 1) {
            text_format(&line, " to %s", draft->beams[draft->beam_count - 1].name);
        }
        text_add(&line, ")");
    }
    if (draft->beam_count > grid->count) {
        text_format(&line, "; the network has %d", draft->beam_count);
    } else if (removed > 0) {
        text_format(&line, " in place of the %d before", removed);
    }
    if (grid->taken > 0) {
        text_format(&line, ". %d cell%s had a beam already", grid->taken, plural(grid->taken));
    }
    result_say(call->result, "%s.", text_string(&line));
    text_free(&line);
}

static bool add_beams(const Call *call, const GridSpec *spec, const Grid *grid)
{
    const Parameters *parameters = &call->scenario->parameters;
    if (grid->count + grid->taken == 0) {
        return FAIL(call->error,
                    "no cell there sees the satellite at %s at least %g deg high; change "
                    "satellite.longitude or terminal.min_elevation",
                    coordinate_text(parameters->orbit.longitude_deg, AXIS_LONGITUDE).text,
                    parameters->min_elevation_deg);
    }
    const int removed = replaces(call) ? call->draft->beam_count : 0;
    if (!(replaces(call) ? replace_beams : append_beams)(call, grid)) {
        return false;
    }
    say_added(call, spec, grid, removed);
    return true;
}

static bool run_rings(Call *call)
{
    Scenario bare;
    GridSpec spec = begin_grid(call, &bare);
    Grid grid = {0};
    Place centre;
    int rings;
    const bool ok = integer_parse(call->arguments[0], 0, MAX_GRID_RINGS, &rings, call->error) &&
                    call_place(call, 1, &centre) && set_anchor(call, &spec, centre) &&
                    grid_rings(&grid, &spec, rings, call->error) && add_beams(call, &spec, &grid);
    if (ok && grid.at_rim > 0) {
        result_warn(call->result, "left out %d cell%s centred under terminal.min_elevation",
                    grid.at_rim, plural(grid.at_rim));
    }
    grid_free(&grid);
    return ok;
}

static void report_rim(const Call *call, const GridSpec *spec, const Grid *grid, bool whole_disc)
{
    const double elevation_deg = call->scenario->parameters.min_elevation_deg;
    if (grid->too_low) {
        result_warn(call->result,
                    "part of the area is under terminal.min_elevation, %g deg, and gets no beams",
                    elevation_deg);
    }
    if (grid->at_rim > 0 && spec->rim == RIM_PULL) {
        result_say(call->result, "Pulled %d beam%s off the lattice, up to %g deg of elevation.",
                   grid->at_rim, plural(grid->at_rim), elevation_deg);
    } else if (grid->at_rim > 0 && !whole_disc) {
        result_warn(call->result,
                    "the edge has gaps: left out %d cell%s centred under %g deg of elevation, "
                    "which rim=pull would move in",
                    grid->at_rim, plural(grid->at_rim), elevation_deg);
    }
}

/* NULL is the whole disc. */
static bool cover(const Call *call, const Region *region)
{
    if (region && region->failed) {
        return FAIL_MEMORY(call->error);
    }
    if (call_has(call, "lat") != call_has(call, "lon")) {
        return FAIL(call->error, "a point of the lattice takes both lat= and lon=");
    }
    Scenario bare;
    GridSpec spec = begin_grid(call, &bare);
    spec.rim = (Rim)call_choice(call, "rim", RIM_DROP);
    spec.anchor = grid_usual_anchor(&spec, region);
    const Place anchor = {call_number(call, "lat", 0), call_number(call, "lon", 0)};
    Grid grid = {0};
    const bool ok = (!call_has(call, "lat") || set_anchor(call, &spec, anchor)) &&
                    grid_cover(&grid, &spec, region, &call->session->job, call->error) &&
                    add_beams(call, &spec, &grid);
    if (ok) {
        report_rim(call, &spec, &grid, !region);
    } else if (grid.count + grid.taken == 0 && grid.at_rim > 0 && spec.rim == RIM_DROP) {
        error_append(call->error, ", or use rim=pull");
    }
    grid_free(&grid);
    return ok;
}

static bool run_disc(Call *call)
{
    return cover(call, NULL);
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
    Region region = {0};
    region_begin_ring(&region, false);
    region_add(&region, from);
    region_add(&region, (Place){from.lat_deg, to.lon_deg});
    region_add(&region, to);
    region_add(&region, (Place){to.lat_deg, from.lon_deg});
    region_close_ring(&region);
    const bool ok = cover(call, &region);
    region_free(&region);
    return ok;
}

/* `names` are separated by commas, and are cut up in place. */
static bool add_countries(const Call *call, const Outlines *outlines, char *names, Region *region)
{
    for (char *name; (name = strsep(&names, ","));) {
        name += strspn(name, " ");
        for (size_t length = strlen(name); length > 0 && name[length - 1] == ' '; length--) {
            name[length - 1] = '\0';
        }
        const Country *country = outlines_find(outlines, name, call->error);
        if (!country) {
            return false;
        }
        outlines_add_country(outlines, country, region);
    }
    return true;
}

static bool run_country(Call *call)
{
    Outlines outlines;
    Region region = {0};
    Text names = {0};
    call_join(call, 0, &names);
    const bool ok = outlines_load(&outlines, call->error) &&
                    (!names.failed || FAIL_MEMORY(call->error)) &&
                    add_countries(call, &outlines, names.bytes, &region) && cover(call, &region);
    text_free(&names);
    region_free(&region);
    outlines_free(&outlines);
    return ok;
}

static bool read_geojson(const Call *call, const char *path, const char *text, Region *region)
{
    const Edges edges = (Edges)call_choice(call, "edges", EDGES_AUTO);
    GeoJsonReading reading = {.straight = edges == EDGES_STRAIGHT};
    if (!geojson_read(path, text, &reading, region, call->error)) {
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
                    (gxt_recognise(text_string(&text)) ? read_gxt : read_geojson)(
                        call, path, text_string(&text), &region) &&
                    cover(call, &region);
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
        .name = "grid country",
        .kind = COMMAND_EDIT,
        .run = run_country,
        .arguments = {{"NAME", .repeats = true}},
        .options = options + FROM_AREA,
        .summary = "cover a country with beams",
        .details = "NAME is an English name or an ISO 3166 code; separate several by commas. "
                   "Every cell that holds any of the country gets a beam, islands included. The "
                   "outlines are those of Natural Earth.",
        .example = "grid country India, Sri Lanka replace=yes",
    },
    {
        .name = "grid polygon",
        .kind = COMMAND_EDIT,
        .run = run_polygon,
        .arguments = {{"FILE", .kind = ARGUMENT_FILE}},
        .options = options + FROM_FILE,
        .summary = "cover the polygons of a GeoJSON file, or a GXT service area, with beams",
        .details = "Every cell that holds any of the area gets a beam; one that lies wholly in a "
                   "hole does not.",
        .example = "export geojson area.geojson; grid polygon area.geojson width=2 replace=yes",
    },
    {0},
};
