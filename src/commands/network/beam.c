#include "beamplan/commands/groups.h"
#include "beamplan/shell/call.h"

#include <math.h>
#include <string.h>

#define FIELD_OPTION(id, name, unit, least, most, step, otherwise, bearing, headings, sentence)    \
    {name, (step) == 1 ? OPTION_INTEGER : OPTION_NUMBER, {unit, least, most}, .help = (sentence)},

static const Option field_options[] = {BEAM_FIELDS(FIELD_OPTION){0}};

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
    if (!call_place(call, 1, &place) || !beam_init(&beam, call->arguments[0], place, call->error)) {
        return false;
    }
    for (BeamField field = 0; field < BEAM_FIELD_COUNT; field++) {
        const char *value = call_text(call, beam_field_name(field), "none");
        if (!beam_parse_field(&beam, field, value, call->error)) {
            return false;
        }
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

static bool run_remove(Call *call)
{
    int beam;
    if (!call_beam(call, 0, &beam)) {
        return false;
    }
    scenario_remove_beam(call->draft, beam);
    result_say(call->result, "Beam %s removed.", call->arguments[0]);
    return true;
}

static NumberText field_text(const Beam *beam, BeamField field)
{
    return beam_has(beam, field) ? number_text(beam->fields[field]) : (NumberText){"none"};
}

static bool is_demand(BeamField field)
{
    return field == BEAM_DEMAND || field == BEAM_USERS || field == BEAM_MBPS;
}

static bool run_set(Call *call)
{
    const BeamField field = (BeamField)call_argument_choice(call, 1);
    int index;
    if (!call_beam(call, 0, &index)) {
        return false;
    }
    Beam *beam = &call->draft->beams[index];
    const Beam before = *beam;
    Text value = {0};
    call_join(call, 2, &value);
    const bool ok = beam_parse_field(beam, field, text_string(&value), call->error);
    text_free(&value);
    if (is_demand(field)) {
        beam_set_demand(beam, field, beam->fields[field]);
    }
    for (BeamField each = 0; each < BEAM_FIELD_COUNT; each++) {
        if (each == field || beam_has(&before, each) != beam_has(beam, each)) {
            result_say(call->result, "Beam %s: %s %s -> %s.", beam->name, beam_field_name(each),
                       field_text(&before, each).text, field_text(beam, each).text);
        }
    }
    return ok;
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
        .name = "beam rm",
        .kind = COMMAND_EDIT,
        .run = run_remove,
        .arguments = {{"NAME", .kind = ARGUMENT_BEAM}},
        .summary = "remove a beam",
        .example = "beam rm 39",
    },
    {
        .name = "beam set",
        .kind = COMMAND_EDIT,
        .run = run_set,
        .arguments = {{"NAME", .kind = ARGUMENT_BEAM},
                      {"FIELD", ARGUMENT_CHOICE, .choices = BEAM_FIELD_CHOICES},
                      {"VALUE", .repeats = true}},
        .summary = "change a field of a beam, such as its demand or power",
        .details = "The fields are those of 'beam add'. Setting one kind of demand clears the "
                   "other two. The value 'none' clears a field.",
        .example = "beam set 30 demand 2; beam set 30 power 0.5 dB",
    },
    {0},
};
