#include "lay_grid.h"

#include "beamplan/base/maths.h"
#include "field_options.h"

#include <stdlib.h>
#include <string.h>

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
        ok = ok && field_options_read(call, &beam) &&
             scenario_insert_beam(draft, draft->beam_count, &beam, call->error);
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
        if (earlier >= 0 && !beam_is_off(&draft->beams[beam])) {
            memcpy(scenario_marks(draft, beam, MARK_HELD), scenario_marks(&old, earlier, MARK_HELD),
                   (size_t)old.words * sizeof(BitWord));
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

bool lay_rings(const Call *call, int rings, Place centre)
{
    Scenario bare;
    GridSpec spec = begin_grid(call, &bare);
    Grid grid = {0};
    const bool ok = set_anchor(call, &spec, centre) &&
                    grid_rings(&grid, &spec, rings, call->error) && add_beams(call, &spec, &grid);
    if (ok && grid.at_rim > 0) {
        result_warn(call->result, "left out %d cell%s centred under terminal.min_elevation",
                    grid.at_rim, plural(grid.at_rim));
    }
    grid_free(&grid);
    return ok;
}

bool lay_fill(const Call *call)
{
    Scenario bare;
    GridSpec spec = begin_grid(call, &bare);
    spec.rim = RIM_PULL;
    spec.anchor = grid_usual_anchor(&spec, NULL);
    Grid grid = {0};
    if (replaces(call)) {
        return FAIL(call->error,
                    "'grid fill' adds to the beams that are there, so it takes no replace=yes");
    }
    const bool ok =
        grid_fill(&grid, &spec, &call->session->job, call->error) && append_beams(call, &grid);
    if (ok) {
        say_added(call, &spec, &grid, 0);
    }
    if (ok && grid.count > 0 && shared_count(call->draft->terminals) > 0) {
        result_say(call->result, "Import the users again to give the new beams their demand.");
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

bool lay_cover(const Call *call, const Region *region)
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
