#include "beamplan/base/utf8.h"
#include "beamplan/commands/groups.h"
#include "beamplan/format/scenario_file.h"
#include "beamplan/format/tables/modcod_sheet.h"
#include "beamplan/format/tables/pattern_sheet.h"
#include "beamplan/format/tables/user_sheet.h"
#include "beamplan/format/text_file.h"
#include "beamplan/shell/call.h"
#include "beamplan/shell/journal.h"
#include "beamplan/shell/overwrite.h"

#include <string.h>

/* A map may not be passed on, and a long table would swamp the file. */
static bool say_climate_kept(const Call *call)
{
    const Scenario *scenario = call->scenario;
    Climate kept = {0};
    const bool ok = climate_to_save(&scenario->climate, scenario->beams, scenario->beam_count,
                                    &kept.sites, call->error);
    if (ok && !climate_equal(&kept, &scenario->climate)) {
        result_say(call->result,
                   "The file keeps the climate at its %d beam%s only; once it is opened, a beam "
                   "that moves takes the nearest of those until 'import climate'.",
                   scenario->beam_count, plural(scenario->beam_count));
    }
    climate_free(&kept);
    return ok;
}

static bool save_to(Call *call, const char *path, const Text *text)
{
    Session *session = call->session;
    Scenario saved = {0};
    const bool ok = scenario_copy(&saved, call->scenario, call->error) && say_climate_kept(call) &&
                    overwrite_by_save(session, path, call->result) &&
                    text_file_write(path, text, call->error);
    /* A pipe or a device holds nothing that could be opened again. */
    if (ok && file_identity(path).exists && !text_file_is_stream(path)) {
        result_text(call->result, "file", path);
        result_say(call->result, "Saved %s.", path);
        session->origin = origin_of(path, true);
        scenario_swap(&session->saved, &saved);
        journal_note_saved(session, call->result);
    }
    scenario_free(&saved);
    return ok;
}

static bool run_save(Call *call)
{
    const Origin *origin = &call->session->origin;
    if (call->count == 0 && !*origin->path) {
        return FAIL(call->error, "%s has no file yet; name one, as in 'save %s.scn'", origin->name,
                    origin->name);
    }
    if (call->count == 0 && origin_is_stale(origin)) {
        return FAIL(call->error,
                    "%.300s has changed since it was opened or saved; name it to overwrite it, or "
                    "name another file",
                    origin->path);
    }
    char path[PATH_MAX];
    const char *name = call->count > 0 ? call->arguments[0] : origin->path;
    Text text = {0};
    const bool ok =
        scenario_file_write(call->scenario, &call->session->job, &text, call->error) &&
        (strcmp(name, "-") == 0 ? call_write(call, name, &text)
                                : call_path(call, name, path) && save_to(call, path, &text));
    text_free(&text);
    return ok;
}

static bool run_format(Call *call)
{
    double version;
    if (quantity_parse(call->arguments[0], (Range){UNIT_NONE, 1, 1e300}, &version, call->error) &&
        version > SCENARIO_FORMAT) {
        return FAIL(call->error,
                    "format %.20s is newer than this beamplan, which reads up to format %d; open "
                    "the file with a newer one",
                    call->arguments[0], SCENARIO_FORMAT);
    }
    int known;
    if (call->count > 1 ||
        !integer_parse(call->arguments[0], 1, SCENARIO_FORMAT, &known, call->error)) {
        return FAIL(call->error, "format takes one version number, such as %d", SCENARIO_FORMAT);
    }
    call->verbatim = true;
    result_say(call->result, "Format %d.", known);
    return true;
}

static bool run_end(Call *call)
{
    call->verbatim = true;
    result_say(call->result, "End of the saved scenario.");
    return true;
}

static bool run_method(Call *call)
{
    const char *name = call->arguments[0];
    if (*name == '\0' || strlen(name) >= METHOD_NAME_SIZE || !utf8_valid(name)) {
        return FAIL(call->error, "a method's name takes 1 to %d bytes of UTF-8",
                    METHOD_NAME_SIZE - 1);
    }
    scenario_set_method(call->draft, name);
    call->verbatim = true;
    result_say(call->result, "The plan's method is %s.", name);
    return true;
}

static const Option carrier_options[] = {
    {"manual", OPTION_TEXT, .help = "Those of the channels that the user placed; none by default."},
    {"pinned", OPTION_TEXT, .help = "Those of the channels that are pinned; none by default."},
    {0},
};

static bool put_marks(const Call *call, int beam, Mark mark, const char *list, BitWord *set)
{
    Scenario *draft = call->draft;
    if (!channels_parse(list, channel_count(&draft->parameters), set, call->error)) {
        return false;
    }
    FOR_EACH_BIT (channel, set, draft->words) {
        if (mark == MARK_PINNED && scenario_marked(draft, beam, MARK_BANNED, channel)) {
            return FAIL(call->error, "channel %d is banned to beam %s; unban it to pin it", channel,
                        draft->beams[beam].name);
        }
        bits_put(scenario_marks(draft, beam, mark), channel, true);
    }
    return true;
}

static bool put_option(const Call *call, int beam, Mark mark, const char *option,
                       const BitWord *held)
{
    BitWord set[MAX_CHANNEL_WORDS] = {0};
    if (call_has(call, option) && !put_marks(call, beam, mark, call_text(call, option, ""), set)) {
        return FAIL_WITHIN(call->error, "%s: ", option);
    }
    FOR_EACH_BIT (channel, set, call->draft->words) {
        if (!bits_has(held, channel)) {
            return FAIL(call->error, "%s: channel %d is not among the carriers", option, channel);
        }
    }
    return true;
}

static bool run_carriers(Call *call)
{
    BitWord held[MAX_CHANNEL_WORDS] = {0};
    int beam;
    if (!call_beam(call, 0, &beam) || !put_marks(call, beam, MARK_HELD, call->arguments[1], held) ||
        !put_option(call, beam, MARK_MANUAL, "manual", held) ||
        !put_option(call, beam, MARK_PINNED, "pinned", held)) {
        return false;
    }
    if (!scenario_is_planned(call->draft)) {
        scenario_set_method(call->draft, "manual");
    }
    call->verbatim = true;
    result_say(call->result, "Beam %s: put on %s.", call->arguments[0], call->arguments[1]);
    return true;
}

static bool read_number(const Call *call, int argument, const char *name, Range range,
                        double *value)
{
    return quantity_parse(call->arguments[argument], range, value, call->error) ||
           FAIL_WITHIN(call->error, "%s: ", name);
}

static bool run_pattern(Call *call)
{
    const CutPoint *points = shared_items(call->draft->pattern);
    const int count = shared_count(call->draft->pattern);
    CutPoint point;
    if (!read_number(call, 0, "angle", PATTERN_ANGLE_RANGE, &point.angle_deg) ||
        !read_number(call, 1, "gain", count > 0 ? PATTERN_GAIN_RANGE : PATTERN_AXIS_GAIN_RANGE,
                     &point.gain_db)) {
        return false;
    }
    if (count == 0 && point.angle_deg != 0) {
        return FAIL(call->error, "a pattern starts on its axis, at 0 deg");
    }
    if (count > 0 && point.angle_deg <= points[count - 1].angle_deg) {
        return FAIL(call->error,
                    "the angles must rise, and the last was %g deg; 'import pattern' replaces the "
                    "table",
                    points[count - 1].angle_deg);
    }
    if (count == MAX_PATTERN_POINTS) {
        return FAIL(call->error, "a pattern may have at most %d points", MAX_PATTERN_POINTS);
    }
    result_say(call->result, "The pattern table has %d point%s.", count + 1, plural(count + 1));
    return shared_append(&call->draft->pattern, &point, 1, sizeof point, call->error);
}

static bool run_modcod(Call *call)
{
    const int count = shared_count(call->draft->modcods) + 1;
    double esn0_db;
    double bits;
    result_say(call->result, "The modcod table has %d row%s.", count, plural(count));
    return read_number(call, 1, "Es/N0", MODCOD_ESN0_RANGE, &esn0_db) &&
           read_number(call, 2, "bits", MODCOD_BITS_RANGE, &bits) &&
           modcod_table_add(call->draft, call->arguments[0], esn0_db, bits, call->error);
}

static bool run_terminal(Call *call)
{
    const int count = shared_count(call->draft->terminals) + 1;
    Terminal terminal = {0};
    if (!call_place(call, 0, &terminal.place) ||
        (call->count > 2 && !read_number(call, 2, "mbps", TERMINAL_MBPS_RANGE, &terminal.mbps))) {
        return false;
    }
    if (count > MAX_TERMINALS) {
        return FAIL(call->error, "a network may have at most %d terminals", MAX_TERMINALS);
    }
    terminal.place.lon_deg += 0.0; /* a negative zero would not be saved as it is */
    call->verbatim = true;
    if (!call->folder) { /* in a file, nobody would hear it a million times */
        result_say(call->result, "The network has %d terminal%s.", count, plural(count));
    }
    return shared_append(&call->draft->terminals, &terminal, 1, sizeof terminal, call->error);
}

static bool run_climate(Call *call)
{
    enum { FIRST_VALUE = 2 };
    ClimateSite site;
    Beam values; /* the fields of the same names say what is valid */
    if (call->count != FIRST_VALUE + CLIMATE_QUANTITY_COUNT) {
        return FAIL(call->error, "give three values after the place: r001, rain_height and height, "
                                 "each a number or none");
    }
    if (!call_place(call, 0, &site.place)) {
        return false;
    }
    for (ClimateQuantity quantity = 0; quantity < CLIMATE_QUANTITY_COUNT; quantity++) {
        const BeamField field = climate_field(quantity);
        if (!beam_parse_field(&values, field, call->arguments[FIRST_VALUE + quantity],
                              call->error)) {
            return false;
        }
        site.values[quantity] = values.fields[field];
    }
    if (!climate_add_site(&call->draft->climate, &site, call->error)) {
        return false;
    }
    const int count = shared_count(call->draft->climate.sites);
    result_say(call->result, "The climate has %d site%s.", count, plural(count));
    return true;
}

const Command save_commands[] = {
    {
        .name = "save",
        .run = run_save,
        .arguments = {{"FILE", ARGUMENT_FILE, .optional = true}},
        .summary = "write the network and its plan to one scenario file",
        .details = "The file needs no other, and opens to exactly the same state. With no FILE, "
                   "writes the one last opened or saved, unless it has changed since. Its own "
                   "comments are not kept. '-' is standard output. Before it replaces any other "
                   "file the workstation asks, and a batch run warns.",
        .example = "save mine.scn; open mine.scn",
    },
    {
        .name = "format",
        .kind = COMMAND_EDIT,
        .run = run_format,
        .arguments = {{"VERSION", .repeats = true}},
        .summary = "state the format version of a scenario file",
        .details = "A version newer than the program is refused. A file without one is version 1. "
                   "One of version 2 must have a line 'end'.",
        .example = "format 2",
    },
    {
        .name = "end",
        .kind = COMMAND_EDIT,
        .run = run_end,
        .summary = "show that a saved scenario file is whole",
        .details = "'save' writes it last, so a file that lacks it was cut short, and is refused. "
                   "Lines that are added by hand may go before it or after it.",
        .example = "end",
    },
    {
        .name = "put method",
        .kind = COMMAND_EDIT,
        .run = run_method,
        .arguments = {{.name = "NAME"}},
        .summary = "record what made the plan",
        .details = "The 'put' commands are those that 'save' writes. This one also makes the "
                   "network a planned one, so that later edits assign carriers.",
        .example = "put method E2",
    },
    {
        .name = "put carriers",
        .kind = COMMAND_EDIT,
        .run = run_carriers,
        .arguments = {{"BEAM", .kind = ARGUMENT_BEAM}, {.name = "CHANNELS"}},
        .options = carrier_options,
        .summary = "add carriers as a planner left them, moving no other",
        .details = "One that breaks a rule is kept and flagged. At the console 'assign' is usually "
                   "what is wanted: it makes room.",
        .example = "unassign 30 all; put carriers 30 0,3,6 manual=3 pinned=0",
    },
    {
        .name = "put pattern",
        .kind = COMMAND_EDIT,
        .run = run_pattern,
        .arguments = {{.name = "ANGLE"}, {.name = "GAIN"}},
        .summary = "append a point to the table of antenna.type table",
        .details = "Angles are in degrees and rise from 0. Gains are in dB, relative to the peak.",
        .example = "put pattern 0 0; put pattern 0.54 -3; put pattern 1.3 -25; "
                   "set antenna.type table",
    },
    {
        .name = "put modcod",
        .kind = COMMAND_EDIT,
        .run = run_modcod,
        .arguments = {{.name = "NAME"}, {.name = "ESN0"}, {.name = "BITS"}},
        .summary = "append a scheme to the table of carrier.modcods table",
        .details = "ESN0 is its threshold in dB, and BITS what it carries in a symbol.",
        .example = "put modcod \"QPSK 3/4\" 4.5 1.48; set carrier.modcods table",
    },
    {
        .name = "put terminal",
        .kind = COMMAND_EDIT,
        .run = run_terminal,
        .arguments = {{.name = "LAT"}, {.name = "LON"}, {"MBPS", .optional = true}},
        .summary = "append a terminal, leaving every demand as it is",
        .details = "'import users' is what turns terminals into demand.",
        .example = "put terminal 55.03N 82.92E 0.064",
    },
    {
        .name = "put climate",
        .kind = COMMAND_EDIT,
        .run = run_climate,
        .arguments = {{.name = "LAT"}, {.name = "LON"}, {"VALUES", .repeats = true}},
        .summary = "add a site to the climate, of which each beam takes the nearest",
        .details =
            "The three VALUES are the rain rate in mm/h, and the heights of the rain and of the "
            "ground in km; each may be 'none'. A site replaces an imported map of what it gives.",
        .example = "put climate 1.35N 103.8E 99 4.97 none",
    },
    {0},
};
