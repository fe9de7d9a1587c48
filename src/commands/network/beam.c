#include "beamplan/base/memory.h"
#include "beamplan/commands/groups.h"
#include "beamplan/geo/split.h"
#include "beamplan/network/change.h"
#include "field_options.h"

#include <math.h>

static const Option field_options[] = {FIELD_OPTIONS};

/* Changes the chosen beams of the draft. `subject` names them, to start a sentence. */
typedef bool BeamsEdit(const Call *call, const Selection *chosen, const char *subject);

/* The least and the most of a field over some beams. */
typedef struct {
    double least; /* NaN if none has it */
    double most;
    int count; /* of those that have */
} Spread;

static void say_place(const Call *call, const char *verb, const Beam *beam)
{
    result_say(call->result, "Beam %s %s %s %s.", beam->name, verb,
               coordinate_text(beam->place.lat_deg, AXIS_LATITUDE).text,
               coordinate_text(beam->place.lon_deg, AXIS_LONGITUDE).text);
}

static bool run_add(Call *call)
{
    Place place;
    Beam beam;
    if (!call_place(call, 1, &place) || !beam_init(&beam, call->arguments[0], place, call->error) ||
        !field_options_read(call, &beam)) {
        return false;
    }
    say_place(call, "added at", &beam);
    return scenario_add_beam(call->draft, &beam, call->error);
}

static bool run_move(Call *call)
{
    int index;
    if (!call_beam(call, 0, &index)) {
        return false;
    }
    Beam *beam = &call->draft->beams[index];
    if (!call_place(call, 1, &beam->place)) {
        return false;
    }
    say_place(call, "moved to", beam);
    return scenario_check_beam(call->draft, beam, call->error);
}

static bool run_split(Call *call)
{
    const char *name = call->arguments[0];
    int beam;
    if (!call_beam(call, 0, &beam) || !split_beam(call->draft, beam, call->error)) {
        return false;
    }
    result_say(call->result, "Beam %s split into %s.0 to %s.%d, each %.4g deg wide.", name, name,
               name, SPLIT_PARTS - 1, scenario_beam_width_deg(call->draft, beam));
    return true;
}

static bool edit_beams(const Call *call, BeamsEdit *edit)
{
    Selection chosen = {0};
    Text subject = {0};
    const bool ok = call_subject(call, &chosen, &subject) && edit(call, &chosen, subject.bytes);
    text_free(&subject);
    selection_free(&chosen);
    return ok;
}

static bool remove_beams(const Call *call, const Selection *chosen, const char *subject)
{
    for (int i = chosen->count - 1; i >= 0; i--) {
        scenario_remove_beam(call->draft, chosen->beams[i]);
    }
    result_say(call->result, "%s removed.", subject);
    return true;
}

static void find_spreads(const Scenario *scenario, const Selection *chosen,
                         Spread spreads[BEAM_FIELD_COUNT])
{
    for (BeamField field = 0; field < BEAM_FIELD_COUNT; field++) {
        Spread spread = {NAN, NAN, 0};
        for (int i = 0; i < chosen->count; i++) {
            const double value = beam_value(&scenario->beams[chosen->beams[i]], field);
            spread = (Spread){fmin(spread.least, value), fmax(spread.most, value),
                              spread.count + !isnan(value)};
        }
        spreads[field] = spread;
    }
}

static void add_spread(Text *out, Spread spread)
{
    text_add(out, spread.count > 0 ? number_text(spread.least).text : "none");
    if (spread.most > spread.least) {
        text_format(out, " to %s", number_text(spread.most).text);
    }
}

static void say_spread(const Call *call, const char *subject, BeamField field, Spread before,
                       Spread after)
{
    const char *unit = unit_symbol(beam_field_spec(field)->range.unit);
    Text line = {0};
    add_spread(&line, before);
    text_add(&line, " -> ");
    add_spread(&line, after);
    if (*unit && after.count > 0) {
        text_format(&line, " %s", unit);
    }
    result_say(call->result, "%s: %s %s.", subject, beam_field_name(field), text_string(&line));
    text_free(&line);
}

static bool set_field(const Call *call, const Selection *chosen, const char *subject)
{
    const BeamField field = (BeamField)call_argument_choice(call, 1);
    Spread before[BEAM_FIELD_COUNT];
    Spread after[BEAM_FIELD_COUNT];
    Text value = {0};
    call_join(call, 2, &value);
    find_spreads(call->draft, chosen, before);
    const Change change = change_read(text_string(&value));
    bool ok = true;
    for (int i = 0; ok && i < chosen->count; i++) {
        ok = change_field(call->draft, chosen->beams[i], field, change, call->error);
    }
    text_free(&value);
    find_spreads(call->draft, chosen, after);
    for (BeamField each = 0; each < BEAM_FIELD_COUNT; each++) {
        if (each == field || before[each].count != after[each].count) {
            say_spread(call, subject, each, before[each], after[each]);
        }
    }
    if (field == BEAM_PRIORITY && !call->folder &&
        call->draft->parameters.plan.objective != OBJECTIVE_TRAFFIC) {
        result_warn(call->result, "priority counts only after 'set plan.objective traffic'");
    }
    return ok;
}

static double total_of(const Scenario *scenario, const Selection *chosen, BeamField field)
{
    double total = 0;
    for (int i = 0; i < chosen->count; i++) {
        total += fmax(scenario->beams[chosen->beams[i]].fields[field], 0);
    }
    return total;
}

static void say_scaled(const Call *call, const char *subject, BeamField field, double before,
                       double after, double factor)
{
    if (field == BEAM_MBPS) {
        result_say(call->result, "%s: demand %s -> %s.", subject,
                   si_text(before * 1e6, 4, "bit/s").text, si_text(after * 1e6, 4, "bit/s").text);
        return;
    }
    result_say(call->result, "%s: demand %.0f -> %.0f %s%s.", subject, before, after,
               field == BEAM_USERS ? "users" : "carriers",
               fabs(after - before * factor) >= 0.5 ? ", each beam's rounded to a whole number"
                                                    : "");
}

static bool scale_demand(const Call *call, const Selection *chosen, const char *subject)
{
    static const BeamField kinds[] = {BEAM_MBPS, BEAM_USERS, BEAM_DEMAND};
    double before[COUNT_OF(kinds)];
    double factor;
    int open = 0;
    if (!change_read_factor(call->arguments[1], &factor, call->error)) {
        return false;
    }
    for (int k = 0; k < COUNT_OF(kinds); k++) {
        before[k] = total_of(call->draft, chosen, kinds[k]);
    }
    for (int i = 0; i < chosen->count; i++) {
        Beam *beam = &call->draft->beams[chosen->beams[i]];
        open += beam_is_open(beam);
        if (!change_demand(beam, factor, call->error)) {
            return false;
        }
    }
    for (int k = 0; k < COUNT_OF(kinds); k++) {
        if (before[k] > 0) {
            say_scaled(call, subject, kinds[k], before[k], total_of(call->draft, chosen, kinds[k]),
                       factor);
        }
    }
    if (open > 0) {
        result_warn(call->result, "left %d beam%s with no stated demand alone", open, plural(open));
    }
    return open < chosen->count ||
           FAIL(call->error,
                "there is no demand there to scale; give some with 'beam set BEAMS mbps X'");
}

static bool switch_beams(const Call *call, const Selection *chosen, const char *subject, bool off)
{
    const Scenario *draft = call->draft;
    int already = 0;
    int pins = 0;
    for (int i = 0; i < chosen->count; i++) {
        const int beam = chosen->beams[i];
        already += beam_is_off(&draft->beams[beam]) == off;
        pins +=
            bits_size(scenario_marks(draft, beam, off ? MARK_PINNED : MARK_SHELVED), draft->words);
        change_outage(call->draft, beam, off);
    }
    Text line = {0};
    text_format(&line, "%s %s%s", subject, already == chosen->count ? "already " : "switched ",
                off ? "off" : "on");
    if (already > 0 && already < chosen->count) {
        text_format(&line, ", %d of them already so", already);
    }
    if (pins > 0) {
        text_format(&line, "; %d pin%s %s", pins, plural(pins),
                    off ? "shelved until 'beam on'" : "restored");
    }
    result_say(call->result, "%s.", text_string(&line));
    text_free(&line);
    return true;
}

static bool switch_off(const Call *call, const Selection *chosen, const char *subject)
{
    return switch_beams(call, chosen, subject, true);
}

static bool switch_on(const Call *call, const Selection *chosen, const char *subject)
{
    return switch_beams(call, chosen, subject, false);
}

static bool run_remove(Call *call)
{
    return edit_beams(call, remove_beams);
}

static bool run_set(Call *call)
{
    return edit_beams(call, set_field);
}

static bool run_scale(Call *call)
{
    return edit_beams(call, scale_demand);
}

static bool run_off(Call *call)
{
    return edit_beams(call, switch_off);
}

static bool run_on(Call *call)
{
    return edit_beams(call, switch_on);
}

const Command beam_commands[] = {
    {
        .name = "beam add",
        .kind = COMMAND_EDIT,
        .run = run_add,
        .arguments = {{.name = "NAME"}, {.name = "LAT"}, {.name = "LON"}},
        .options = field_options,
        .summary = "add a beam",
        .details = "If several kinds of demand are given, demand counts before mbps, and mbps "
                   "before users.",
        .example = "beam add Delhi 28.6N 77.2E demand=2",
    },
    {
        .name = "beam move",
        .kind = COMMAND_EDIT,
        .run = run_move,
        .arguments = {{"NAME", .kind = ARGUMENT_BEAM}, {.name = "LAT"}, {.name = "LON"}},
        .summary = "point a beam somewhere else",
        .example = "beam move 29 55.0N 82.9E",
    },
    {
        .name = "beam split",
        .kind = COMMAND_EDIT,
        .run = run_split,
        .arguments = {{"NAME", .kind = ARGUMENT_BEAM}},
        .summary = "replace a beam by seven of half its width",
        .details = "One stands at its centre with a quarter of its demand, and six on its sides "
                   "with an eighth each. They keep its other fields and its bans. Half the width "
                   "takes an antenna twice the size, and gains 6 dB.",
        .example = "beam split 30",
    },
    {
        .name = "beam rm",
        .kind = COMMAND_EDIT,
        .run = run_remove,
        .arguments = {{"BEAMS", .kind = ARGUMENT_BEAMS}},
        .summary = "remove beams",
        .example = "beam rm 39; beam rm 35-38",
    },
    {
        .name = "beam set",
        .kind = COMMAND_EDIT,
        .run = run_set,
        .arguments = {{"BEAMS", .kind = ARGUMENT_BEAMS},
                      {"FIELD", ARGUMENT_CHOICE, .choices = BEAM_FIELD_CHOICES},
                      {"VALUE", ARGUMENT_VALUE, .repeats = true}},
        .summary = "change a field of beams, such as demand or power",
        .details = "The fields are those of 'beam add'. Setting one kind of demand clears the "
                   "other two. The value 'none' clears a field. After +=, -= or *= the value is "
                   "relative to each beam's own, as in 'set'.",
        .example = "beam set 30 demand 2; beam set near:30:1 power += 0.5 dB",
    },
    {
        .name = "beam scale",
        .kind = COMMAND_EDIT,
        .run = run_scale,
        .arguments = {{"BEAMS", .kind = ARGUMENT_BEAMS}, {.name = "FACTOR"}},
        .summary = "multiply the demand of beams, however it is stated",
        .details = "FACTOR is a number or a percentage. Carriers and users are rounded to the "
                   "nearest whole number, but only a factor of 0 takes them to none.",
        .example = "beam set all demand 2; beam scale in:Mongolia 2",
    },
    {
        .name = "beam off",
        .kind = COMMAND_EDIT,
        .run = run_off,
        .arguments = {{"BEAMS", .kind = ARGUMENT_BEAMS}},
        .summary = "lose beams, as in an outage",
        .details = "A beam that is off has no carriers, and its demand counts as unmet. Its pins "
                   "are shelved: they take no spectrum, and return with 'beam on'.",
        .example = "beam off 30",
    },
    {
        .name = "beam on",
        .kind = COMMAND_EDIT,
        .run = run_on,
        .arguments = {{"BEAMS", .kind = ARGUMENT_BEAMS}},
        .summary = "end an outage",
        .example = "beam off 30; beam on off=1",
    },
    {0},
};
