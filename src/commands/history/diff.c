#include "beamplan/base/memory.h"
#include "beamplan/commands/groups.h"
#include "beamplan/shell/history_text.h"
#include "beamplan/shell/journal.h"
#include "beamplan/shell/render.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum { SIDES = 2 };

/* The rows are built twice: with exact values for programs, and rounded for people. */
typedef struct {
    Scenario sides[SIDES];
    Result *result;
    Table shown;
    int differences;
    int recoloured;
} Comparison;

/* One side of a row. A NaN number with no text is a blank. */
typedef struct {
    double number;
    Text text;
} Side;

static const char *const mark_names[MARK_COUNT] = {"channels", "manual", "pinned", "banned",
                                                   "shelved"};

static void start_row(Comparison *comparison, const char *kind, const char *name, const char *field)
{
    Table *exact = &comparison->result->table;
    table_text(exact, kind);
    table_text(exact, name);
    if (field) {
        table_text(exact, field);
        table_format(&comparison->shown, "beam %s %s", name, field);
    } else {
        table_blank(exact);
        table_text(&comparison->shown, name);
    }
}

/* Ends a row, and frees the texts. A side with a number shows its text only to people. */
static void end_row(Comparison *comparison, Side sides[SIDES], const char *change)
{
    Table *exact = &comparison->result->table;
    for (Side *side = sides; side < sides + SIDES; side++) {
        if (fabs(side->number) < 0x1p53 && side->number == floor(side->number)) {
            table_integer(exact, (int64_t)side->number);
        } else if (isnan(side->number) && side->text.length > 0) {
            table_text(exact, side->text.bytes);
        } else {
            table_real(exact, side->number);
        }
        table_text(&comparison->shown, text_string(&side->text));
        exact->failed |= side->text.failed;
        text_free(&side->text);
    }
    table_text(&comparison->shown, change);
}

static void add_difference(Comparison *comparison, Side sides[SIDES], const char *change)
{
    comparison->differences++;
    end_row(comparison, sides, change);
}

static void compare_parameters(Comparison *comparison)
{
    const Scenario *scenarios = comparison->sides;
    for (int i = 0; i < parameter_count(); i++) {
        const Parameter *parameter = parameter_at(i);
        if (parameter_equal(parameter, &scenarios[0].parameters, &scenarios[1].parameters)) {
            continue;
        }
        Side sides[SIDES] = {0};
        for (int side = 0; side < SIDES; side++) {
            sides[side].number = parameter_number(parameter, &scenarios[side].parameters);
            parameter_display(parameter, &scenarios[side].parameters, &sides[side].text);
        }
        start_row(comparison, "parameter", parameter->name, NULL);
        add_difference(comparison, sides, "");
    }
}

static void compare_attachments(Comparison *comparison)
{
    const Scenario *scenarios = comparison->sides;
    for (Attachment kind = 0; kind < ATTACHMENT_COUNT; kind++) {
        if (shared_equal(attachment_of(&scenarios[0], kind), attachment_of(&scenarios[1], kind))) {
            continue;
        }
        Side sides[SIDES] = {0};
        for (int side = 0; side < SIDES; side++) {
            const int rows = shared_count(attachment_of(&scenarios[side], kind));
            sides[side].number = rows;
            text_format(&sides[side].text, "%d row%s", rows, plural(rows));
        }
        start_row(comparison, "table", attachment_name(kind), NULL);
        add_difference(comparison, sides, sides[0].number == sides[1].number ? "other values" : "");
    }
}

static void compare_methods(Comparison *comparison)
{
    if (strcmp(comparison->sides[0].method, comparison->sides[1].method) != 0) {
        Side sides[SIDES] = {{.number = NAN}, {.number = NAN}};
        for (int side = 0; side < SIDES; side++) {
            text_add(&sides[side].text, comparison->sides[side].method);
        }
        start_row(comparison, "plan", "method", NULL);
        add_difference(comparison, sides, "");
    }
}

/* Below, `beams` holds a beam's index on each side, or -1 where it is not. */

static const Beam *beam_on(const Comparison *comparison, const int beams[SIDES], int side)
{
    return beams[side] < 0 ? NULL : &comparison->sides[side].beams[beams[side]];
}

static void compare_places(Comparison *comparison, const char *name, const int beams[SIDES])
{
    const Beam *old = beam_on(comparison, beams, 0);
    const Beam *new = beam_on(comparison, beams, 1);
    if (old && new && old->place.lat_deg == new->place.lat_deg &&
        old->place.lon_deg == new->place.lon_deg) {
        return;
    }
    Side sides[SIDES] = {{.number = NAN}, {.number = NAN}};
    for (int side = 0; side < SIDES; side++) {
        const Beam *beam = beam_on(comparison, beams, side);
        if (beam) {
            text_format(&sides[side].text, "%.9g%c %.9g%c", fabs(beam->place.lat_deg),
                        beam->place.lat_deg < 0 ? 'S' : 'N', fabs(beam->place.lon_deg),
                        beam->place.lon_deg < 0 ? 'W' : 'E');
        }
    }
    start_row(comparison, "beam", name, "place");
    add_difference(comparison, sides, !old ? "added" : !new ? "removed" : "moved");
}

static void compare_field(Comparison *comparison, const char *name, const int beams[SIDES],
                          BeamField field)
{
    Side sides[SIDES] = {0};
    for (int side = 0; side < SIDES; side++) {
        const Beam *beam = beam_on(comparison, beams, side);
        sides[side].number = beam ? beam->fields[field] : NAN;
    }
    if (sides[0].number == sides[1].number || (isnan(sides[0].number) && isnan(sides[1].number))) {
        return;
    }
    for (Side *side = sides; side < sides + SIDES; side++) {
        text_add(&side->text, isnan(side->number) ? "" : number_text(side->number).text);
    }
    start_row(comparison, "beam", name, beam_field_name(field));
    add_difference(comparison, sides, "");
}

/* Such as "+4,7" for the channels of `set` that `other` lacks. */
static void add_surplus(const BitWord *set, const BitWord *other, int words, char sign, Text *out)
{
    BitWord surplus[MAX_CHANNEL_WORDS];
    for (int word = 0; word < words; word++) {
        surplus[word] = set[word] & ~other[word];
    }
    if (bits_size(surplus, words) > 0) {
        text_format(out, "%s%c", out->length ? " " : "", sign);
        channels_format(surplus, words, out);
    }
}

static void compare_marks(Comparison *comparison, const char *name, const int beams[SIDES],
                          Mark mark)
{
    const int words = int_max(comparison->sides[0].words, comparison->sides[1].words);
    BitWord sets[SIDES][MAX_CHANNEL_WORDS];
    for (int side = 0; side < SIDES; side++) {
        const Scenario *scenario = &comparison->sides[side];
        for (int word = 0; word < words; word++) {
            sets[side][word] = beams[side] >= 0 && word < scenario->words
                                   ? scenario_marks(scenario, beams[side], mark)[word]
                                   : 0;
        }
    }
    if (bits_equal(sets[0], sets[1], words)) {
        return;
    }
    Side sides[SIDES] = {{.number = NAN}, {.number = NAN}};
    Text change = {0};
    for (int side = 0; side < SIDES; side++) {
        channels_format(sets[side], words, &sides[side].text);
    }
    add_surplus(sets[1], sets[0], words, '+', &change);
    add_surplus(sets[0], sets[1], words, '-', &change);
    start_row(comparison, "carriers", name, mark_names[mark]);
    add_difference(comparison, sides, text_string(&change));
    text_free(&change);
    if (mark == MARK_HELD) {
        comparison->recoloured++;
        result_list_add(comparison->result, "changed", name);
    }
}

static void compare_beam(Comparison *comparison, const char *name, const int beams[SIDES])
{
    compare_places(comparison, name, beams);
    for (BeamField field = 0; field < BEAM_FIELD_COUNT; field++) {
        compare_field(comparison, name, beams, field);
    }
    for (Mark mark = 0; mark < MARK_COUNT; mark++) {
        compare_marks(comparison, name, beams, mark);
    }
}

/* The beams of the second side, then those that only the first has. */
static void compare_beams(Comparison *comparison)
{
    for (int side = 1; side >= 0; side--) {
        const Scenario *own = &comparison->sides[side];
        for (int beam = 0, likely = 0; beam < own->beam_count; beam++) {
            const char *name = own->beams[beam].name;
            const int other = scenario_find_near(&comparison->sides[1 - side], name, likely);
            likely = other >= 0 ? other + 1 : likely;
            if (side == 1) {
                compare_beam(comparison, name, (int[]){other, beam});
            } else if (other < 0) {
                compare_beam(comparison, name, (int[]){beam, -1});
            }
        }
    }
}

static void add_total(Total total, double value, int digits, Text *out)
{
    if (isnan(value)) {
        return;
    }
    if (total == TOTAL_RATE_BPS || total == TOTAL_SHANNON_BPS) {
        text_add(out, si_text(value, digits, "bit/s").text);
    } else {
        text_format(out, total == TOTAL_MIN_SINR_DB ? "%.2f dB" : "%.0f", value);
    }
}

static void compare_totals(Comparison *comparison, const Revision revisions[SIDES])
{
    Text change = {0};
    for (Total total = 0; total < TOTAL_COUNT; total++) {
        Side sides[SIDES] = {0};
        for (int side = 0; side < SIDES; side++) {
            sides[side].number = revisions[side].totals.values[total];
            add_total(total, sides[side].number, 4, &sides[side].text);
        }
        const double step = sides[1].number - sides[0].number;
        text_clear(&change);
        if (fabs(step) >= (total == TOTAL_MIN_SINR_DB ? 0.005 : 0.5)) {
            text_add(&change, step > 0 ? "+" : "");
            add_total(total, step, 3, &change);
        }
        start_row(comparison, "total", total_columns[total].key, NULL);
        end_row(comparison, sides, text_string(&change));
    }
    text_free(&change);
}

static void compare(Comparison *comparison, const Revision revisions[SIDES])
{
    static const Column columns[] = {{"kind", 0},
                                     {"name", 0},
                                     {"field", 0},
                                     {"before", DECIMALS_EXACT},
                                     {"after", DECIMALS_EXACT}};
    Result *result = comparison->result;
    table_columns(&result->table, columns, COUNT_OF(columns));
    table_column(&comparison->shown, "what", 0);
    for (int side = 0; side < SIDES; side++) {
        char heading[24];
        snprintf(heading, sizeof heading, "r%" PRId64, revisions[side].number);
        table_column(&comparison->shown, heading, 0);
        result_integer(result, side ? "to" : "from", revisions[side].number);
    }
    table_column(&comparison->shown, "change", 0);
    result_list(result, "changed");

    compare_parameters(comparison);
    compare_attachments(comparison);
    compare_methods(comparison);
    compare_beams(comparison);
    compare_totals(comparison, revisions);

    result->table_in_message = true;
    result->out_of_memory |= comparison->shown.failed;
    if (!comparison->shown.failed) {
        render_table(&comparison->shown, &result->message);
    }
    result_integer(result, "differences", comparison->differences);
    result_say(result, "From r%" PRId64 " to r%" PRId64 ": %d difference%s, %d beam%s re-coloured.",
               revisions[0].number, revisions[1].number, comparison->differences,
               plural(comparison->differences), comparison->recoloured,
               plural(comparison->recoloured));
}

/* Appends the two revisions to compare. */
static bool choose(const Call *call, History *history, Revisions *list)
{
    const int64_t present = journal_revision(call->session);
    int64_t parent = present;
    int steps = 1;
    const bool first = call->count > 0
                           ? call_revision(call, history, 0, list)
                           : history_walk(history, TOWARDS_ROOT, &parent, &steps, call->error) &&
                                 catalogue_revision(history, parent, list, call->error);
    return first && (call->count > 1 ? call_revision(call, history, 1, list)
                                     : catalogue_revision(history, present, list, call->error));
}

static bool run_diff(Call *call)
{
    History *history = journal_history(call->session, call->result);
    Comparison comparison = {.result = call->result};
    Revisions list = {0};
    bool ok = history && choose(call, history, &list);
    for (int side = 0; ok && side < SIDES; side++) {
        ok =
            history_restore(history, list.items[side].number, &comparison.sides[side], call->error);
    }
    if (ok) {
        compare(&comparison, list.items);
    }
    for (int side = 0; side < SIDES; side++) {
        scenario_free(&comparison.sides[side]);
    }
    table_free(&comparison.shown);
    revisions_free(&list);
    return ok;
}

const Command diff_commands[] = {
    {
        .name = "diff",
        .kind = COMMAND_QUERY,
        .run = run_diff,
        .arguments = {{"FROM", ARGUMENT_REVISION, .optional = true},
                      {"TO", ARGUMENT_REVISION, .optional = true}},
        .summary = "compare two revisions side by side",
        .details = "Lists the parameters, tables, beams and carriers that differ, and then all the "
                   "totals. Each revision is a number or a tag. TO is the present revision unless "
                   "given, and FROM its parent, so 'diff' alone shows what the last step did.",
        .example = "tag before; beam set 30 demand 2; set link.protection 5.5; diff before",
    },
    {0},
};
