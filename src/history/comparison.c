#include "beamplan/history/comparison.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/memory.h"

#include <stdlib.h>
#include <string.h>

static bool pair_beams(Comparison *comparison, Error *error)
{
    const Scenario *before = &comparison->scenarios[BEFORE];
    const Scenario *after = &comparison->scenarios[AFTER];
    bool *kept = NEW_ARRAY(bool, before->beam_count);
    comparison->pairs = NEW_ARRAY(BeamPair, before->beam_count + after->beam_count);
    if (!kept || !comparison->pairs) {
        free(kept);
        return FAIL_MEMORY(error);
    }
    for (int beam = 0, likely = 0; beam < after->beam_count; beam++) {
        const int earlier = scenario_find_near(before, after->beams[beam].name, likely);
        if (earlier >= 0) {
            kept[earlier] = true;
            likely = earlier + 1;
        }
        comparison->pairs[comparison->pair_count++] = (BeamPair){{earlier, beam}};
    }
    for (int beam = 0; beam < before->beam_count; beam++) {
        if (!kept[beam]) {
            comparison->pairs[comparison->pair_count++] = (BeamPair){{beam, -1}};
        }
    }
    free(kept);
    return true;
}

bool comparison_load(Comparison *comparison, History *history, const Revision *before,
                     const Revision *after, Error *error)
{
    const Revision *const revisions[SIDE_COUNT] = {before, after};
    for (Side side = 0; side < SIDE_COUNT; side++) {
        comparison->revisions[side] = revisions[side]->number;
        comparison->totals[side] = revisions[side]->totals;
        if (!history_restore(history, revisions[side]->number, &comparison->scenarios[side],
                             error)) {
            return false;
        }
    }
    return pair_beams(comparison, error);
}

void comparison_free(Comparison *comparison)
{
    for (Side side = 0; side < SIDE_COUNT; side++) {
        scenario_free(&comparison->scenarios[side]);
    }
    free(comparison->pairs);
    *comparison = (Comparison){0};
}

const Beam *pair_beam(const Comparison *comparison, BeamPair pair, Side side)
{
    return pair.beams[side] < 0 ? NULL : &comparison->scenarios[side].beams[pair.beams[side]];
}

const char *pair_name(const Comparison *comparison, BeamPair pair)
{
    const Side side = pair.beams[AFTER] >= 0 ? AFTER : BEFORE;
    return comparison->scenarios[side].beams[pair.beams[side]].name;
}

bool pair_moved(const Comparison *comparison, BeamPair pair)
{
    const Beam *before = pair_beam(comparison, pair, BEFORE);
    const Beam *after = pair_beam(comparison, pair, AFTER);
    return !before || !after || before->place.lat_deg != after->place.lat_deg ||
           before->place.lon_deg != after->place.lon_deg;
}

bool pair_fields(const Comparison *comparison, BeamPair pair, BeamField field,
                 double values[SIDE_COUNT])
{
    for (Side side = 0; side < SIDE_COUNT; side++) {
        const Beam *beam = pair_beam(comparison, pair, side);
        values[side] = beam ? beam->fields[field] : (double)NAN;
    }
    return values[BEFORE] != values[AFTER] && !(isnan(values[BEFORE]) && isnan(values[AFTER]));
}

bool pair_marks(const Comparison *comparison, BeamPair pair, Mark mark, MarkPair *marks)
{
    marks->words = int_max(comparison->scenarios[BEFORE].words, comparison->scenarios[AFTER].words);
    for (Side side = 0; side < SIDE_COUNT; side++) {
        const Scenario *scenario = &comparison->scenarios[side];
        memset(marks->sets[side], 0, (size_t)marks->words * sizeof(BitWord));
        if (pair.beams[side] >= 0) {
            memcpy(marks->sets[side], scenario_marks(scenario, pair.beams[side], mark),
                   (size_t)scenario->words * sizeof(BitWord));
        }
    }
    return !bits_equal(marks->sets[BEFORE], marks->sets[AFTER], marks->words);
}

const char *mark_name(Mark mark)
{
    static const char *const names[] = {"channels", "manual", "pinned", "banned", "shelved"};
    _Static_assert(COUNT_OF(names) == MARK_COUNT, "every mark has a name");
    return names[mark];
}

static void add_text(Table *table, const char *text)
{
    if (*text) {
        table_text(table, text);
    } else {
        table_blank(table);
    }
}

/* Frees the text. */
static void add_built(Table *table, Text *text)
{
    add_text(table, text_string(text));
    table->failed |= text->failed;
    text_free(text);
}

static void add_number(Table *table, double number)
{
    if (fabs(number) < 0x1p53 && number == floor(number)) {
        table_integer(table, (int64_t)number);
    } else {
        table_real(table, number);
    }
}

static void start_row(Table *table, const char *kind, const char *name, const char *field)
{
    table_text(table, kind);
    table_text(table, name);
    add_text(table, field);
}

static void add_parameter(const Scenario scenarios[SIDE_COUNT], const Parameter *parameter,
                          Table *table)
{
    if (parameter_equal(parameter, &scenarios[BEFORE].parameters, &scenarios[AFTER].parameters)) {
        return;
    }
    start_row(table, "parameter", parameter->name, "");
    for (Side side = 0; side < SIDE_COUNT; side++) {
        const double number = parameter_number(parameter, &scenarios[side].parameters);
        if (isnan(number)) {
            Text text = {0};
            parameter_display(parameter, &scenarios[side].parameters, &text);
            add_built(table, &text);
        } else {
            add_number(table, number);
        }
    }
}

static void add_attachment(const Scenario scenarios[SIDE_COUNT], Attachment kind, Table *table)
{
    const SharedArray *before = attachment_of(&scenarios[BEFORE], kind);
    const SharedArray *after = attachment_of(&scenarios[AFTER], kind);
    if (!shared_equal(before, after)) {
        start_row(table, "table", attachment_name(kind), "");
        table_integer(table, shared_count(before));
        table_integer(table, shared_count(after));
    }
}

static void add_place(const Beam *beam, Table *table)
{
    if (beam) {
        table_format(table, "%.9g%c %.9g%c", fabs(beam->place.lat_deg),
                     beam->place.lat_deg < 0 ? 'S' : 'N', fabs(beam->place.lon_deg),
                     beam->place.lon_deg < 0 ? 'W' : 'E');
    } else {
        table_blank(table);
    }
}

static void add_beam(const Comparison *comparison, BeamPair pair, Table *table)
{
    const char *name = pair_name(comparison, pair);
    if (pair_moved(comparison, pair)) {
        start_row(table, "beam", name, "place");
        add_place(pair_beam(comparison, pair, BEFORE), table);
        add_place(pair_beam(comparison, pair, AFTER), table);
    }
    for (BeamField field = 0; field < BEAM_FIELD_COUNT; field++) {
        double values[SIDE_COUNT];
        if (pair_fields(comparison, pair, field, values)) {
            start_row(table, "beam", name, beam_field_name(field));
            add_number(table, values[BEFORE]);
            add_number(table, values[AFTER]);
        }
    }
    for (Mark mark = 0; mark < MARK_COUNT; mark++) {
        MarkPair marks;
        if (!pair_marks(comparison, pair, mark, &marks)) {
            continue;
        }
        start_row(table, "carriers", name, mark_name(mark));
        for (Side side = 0; side < SIDE_COUNT; side++) {
            Text list = {0};
            channels_format(marks.sets[side], marks.words, &list);
            add_built(table, &list);
        }
    }
}

int comparison_tabulate(const Comparison *comparison, Table *table)
{
    static const Column columns[] = {{"kind", 0},
                                     {"name", 0},
                                     {"field", 0},
                                     {"before", DECIMALS_EXACT},
                                     {"after", DECIMALS_EXACT}};
    const Scenario *scenarios = comparison->scenarios;
    table_columns(table, columns, COUNT_OF(columns));
    for (int i = 0; i < parameter_count(); i++) {
        add_parameter(scenarios, parameter_at(i), table);
    }
    for (Attachment kind = 0; kind < ATTACHMENT_COUNT; kind++) {
        add_attachment(scenarios, kind, table);
    }
    if (strcmp(scenarios[BEFORE].method, scenarios[AFTER].method) != 0) {
        start_row(table, "plan", "method", "");
        add_text(table, scenarios[BEFORE].method);
        add_text(table, scenarios[AFTER].method);
    }
    for (int i = 0; i < comparison->pair_count; i++) {
        add_beam(comparison, comparison->pairs[i], table);
    }
    const int differences = table_rows(table);
    for (Total total = 0; total < TOTAL_COUNT; total++) {
        start_row(table, "total", total_columns[total].key, "");
        add_number(table, comparison->totals[BEFORE].values[total]);
        add_number(table, comparison->totals[AFTER].values[total]);
    }
    return differences;
}
