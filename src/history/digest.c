#include "beamplan/history/digest.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/memory.h"
#include "beamplan/format/column_label.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

/* With these, a row fits in 80 columns unless a name is long. */
enum { LONGEST_LIST = 13, LONGEST_CHANGE = 30, NAMES_SHOWN = 5 };

typedef struct {
    const Comparison *comparison;
    int most;
    Table *table;
} Lister;

static void start_table(Table *table, const char *heading, const Comparison *comparison)
{
    table_column(table, heading, 0);
    for (Side side = 0; side < SIDE_COUNT; side++) {
        char revision[24];
        snprintf(revision, sizeof revision, "r%" PRId64, comparison->revisions[side]);
        table_column(table, revision, 0);
    }
    table_column(table, "change", 0);
}

/* Frees the text. */
static void add_built(Table *table, Text *text)
{
    table_text(table, text_string(text));
    table->failed |= text->failed;
    text_free(text);
}

/* Totals */

/* The first few of each lead the table, changed or not. */
static const Total traffic_order[] = {
    TOTAL_ASKED_BPS, TOTAL_DELIVERED_BPS, TOTAL_SHORT_BEAMS, TOTAL_POWER_W,     TOTAL_BEAMS,
    TOTAL_SERVED,    TOTAL_STARVED,       TOTAL_RATE_BPS,    TOTAL_MIN_SINR_DB, TOTAL_VIOLATIONS};
static const Total carrier_order[] = {TOTAL_DEMAND,      TOTAL_SERVED,  TOTAL_RATE_BPS,
                                      TOTAL_MIN_SINR_DB, TOTAL_POWER_W, TOTAL_BEAMS,
                                      TOTAL_STARVED,     TOTAL_SPAN,    TOTAL_VIOLATIONS};
enum { LEADING_TOTALS = 4 };

/* Anything less would show as no change. */
static bool is_noticeable(Total total, double step)
{
    return fabs(step) >= (total == TOTAL_MIN_SINR_DB ? 0.005 : total == TOTAL_POWER_W ? 1e-6 : 0.5);
}

static void add_total(const Comparison *comparison, Total total, bool leads, Table *table)
{
    const double before = comparison->totals[BEFORE].values[total];
    const double after = comparison->totals[AFTER].values[total];
    const bool moved = is_noticeable(total, after - before);
    const bool broken = total == TOTAL_VIOLATIONS && after > 0;
    if ((isnan(before) && isnan(after)) || !(leads || moved || broken)) {
        return;
    }
    table_text(table, total_name(total));
    table_text(table, total_text(total, before).text);
    table_text(table, total_text(total, after).text);
    Text change = {0};
    if (moved) {
        text_format(&change, "%s%s", after > before ? "+" : "",
                    total_text(total, after - before).text);
    }
    if (moved && before > 0 && !total_is_count(total) && total != TOTAL_MIN_SINR_DB) {
        const double percent = 100 * (after - before) / before;
        text_format(&change, " (%+.*f %%)", fabs(percent) < 1 ? 2 : 1, percent);
    }
    add_built(table, &change);
}

static void add_totals(const Comparison *comparison, Table *table)
{
    const bool traffic = comparison->totals[BEFORE].traffic || comparison->totals[AFTER].traffic;
    const Total *order = traffic ? traffic_order : carrier_order;
    start_table(table, "total", comparison);
    for (int i = 0; i < (traffic ? COUNT_OF(traffic_order) : COUNT_OF(carrier_order)); i++) {
        add_total(comparison, order[i], i < LEADING_TOTALS, table);
    }
}

/* Parameters, tables and the method */

static void list_settings(const Scenario scenarios[SIDE_COUNT], Table *table)
{
    for (int i = 0; i < parameter_count(); i++) {
        const Parameter *parameter = parameter_at(i);
        if (parameter_equal(parameter, &scenarios[BEFORE].parameters,
                            &scenarios[AFTER].parameters)) {
            continue;
        }
        table_text(table, parameter->name);
        for (Side side = 0; side < SIDE_COUNT; side++) {
            Text value = {0};
            parameter_display(parameter, &scenarios[side].parameters, &value);
            add_built(table, &value);
        }
        table_end_row(table);
    }
    for (Attachment kind = 0; kind < ATTACHMENT_COUNT; kind++) {
        const SharedArray *before = attachment_of(&scenarios[BEFORE], kind);
        const SharedArray *after = attachment_of(&scenarios[AFTER], kind);
        if (!shared_equal(before, after)) {
            table_text(table, column_label(attachment_name(kind)).name);
            table_format(table, "%d entr%s", shared_count(before),
                         shared_count(before) == 1 ? "y" : "ies");
            table_format(table, "%d entr%s", shared_count(after),
                         shared_count(after) == 1 ? "y" : "ies");
            table_text(table, shared_count(before) == shared_count(after) ? "other values" : "");
        }
    }
    if (strcmp(scenarios[BEFORE].method, scenarios[AFTER].method) != 0) {
        table_text(table, "method");
        table_text(table, scenarios[BEFORE].method);
        table_text(table, scenarios[AFTER].method);
        table_end_row(table);
    }
}

/* Beams that came, went or moved */

typedef enum { FATE_ADDED, FATE_REMOVED, FATE_MOVED, FATE_STAYED } Fate;

static Fate fate_of(const Comparison *comparison, BeamPair pair)
{
    if (pair.beams[BEFORE] < 0 || pair.beams[AFTER] < 0) {
        return pair.beams[BEFORE] < 0 ? FATE_ADDED : FATE_REMOVED;
    }
    return pair_moved(comparison, pair) ? FATE_MOVED : FATE_STAYED;
}

static int carriers_of(const Comparison *comparison, BeamPair pair, Side side)
{
    return pair.beams[side] < 0 ? 0
                                : scenario_carriers(&comparison->scenarios[side], pair.beams[side]);
}

/* How far a beam moved over the ground, in km; or the carriers that came or went with it. */
static double extent_of(const Comparison *comparison, BeamPair pair)
{
    const Beam *before = pair_beam(comparison, pair, BEFORE);
    const Beam *after = pair_beam(comparison, pair, AFTER);
    if (!before || !after) {
        return carriers_of(comparison, pair, before ? BEFORE : AFTER);
    }
    const Place a = before->place;
    const Place b = after->place;
    const double haversine = square(sin(to_rad(a.lat_deg - b.lat_deg) / 2)) +
                             cos(to_rad(a.lat_deg)) * cos(to_rad(b.lat_deg)) *
                                 square(sin(to_rad(a.lon_deg - b.lon_deg) / 2));
    return 2 * comparison->scenarios[AFTER].parameters.orbit.earth_radius_km *
           asin(sqrt(fmin(haversine, 1)));
}

static void add_fate(Table *table, Fate fate, double extent, bool several)
{
    if (fate == FATE_MOVED) {
        table_format(table, "moved %s%.4g km", several ? "up to " : "", extent);
    } else {
        table_format(table, "%s, with %.0f carrier%s", fate == FATE_ADDED ? "added" : "removed",
                     extent, plural((long)extent));
    }
}

static void add_place(Table *table, const Beam *beam)
{
    if (beam) {
        table_format(table, "%s %s", coordinate_text(beam->place.lat_deg, AXIS_LATITUDE).text,
                     coordinate_text(beam->place.lon_deg, AXIS_LONGITUDE).text);
    } else {
        table_blank(table);
    }
}

static void list_fate(const Lister *lister, Fate fate)
{
    const Comparison *comparison = lister->comparison;
    int count = 0;
    double extent = 0;
    for (int i = 0; i < comparison->pair_count; i++) {
        if (fate_of(comparison, comparison->pairs[i]) == fate) {
            const double own = extent_of(comparison, comparison->pairs[i]);
            extent = fate == FATE_MOVED ? fmax(extent, own) : extent + own;
            count++;
        }
    }
    if (count > lister->most) {
        table_format(lister->table, "%d beam%s", count, plural(count));
        table_blank(lister->table);
        table_blank(lister->table);
        add_fate(lister->table, fate, extent, true);
        return;
    }
    for (int i = 0; i < comparison->pair_count; i++) {
        const BeamPair pair = comparison->pairs[i];
        if (fate_of(comparison, pair) == fate) {
            table_format(lister->table, "beam %s", pair_name(comparison, pair));
            add_place(lister->table, pair_beam(comparison, pair, BEFORE));
            add_place(lister->table, pair_beam(comparison, pair, AFTER));
            add_fate(lister->table, fate, extent_of(comparison, pair), false);
        }
    }
}

/* Fields and channels, of the beams that both sides have */

static bool is_on_both(BeamPair pair)
{
    return pair.beams[BEFORE] >= 0 && pair.beams[AFTER] >= 0;
}

/* One field of some beams, on one side. */
typedef struct {
    double least;
    double most;
    double sum; /* NaN, as the others are, if none has it */
} ChangeSpread;

static void spread_add(ChangeSpread *spread, double value)
{
    if (!isnan(value)) {
        *spread = (ChangeSpread){fmin(spread->least, value), fmax(spread->most, value),
                                 (isnan(spread->sum) ? 0 : spread->sum) + value};
    }
}

/* A demand adds up over beams; a level or a rank does not. */
static bool adds_up(const BeamFieldSpec *spec)
{
    return (spec->bearing & BEARS_ON_DEMAND) && isnan(spec->otherwise);
}

static bool is_flag(const BeamFieldSpec *spec)
{
    return spec->step == 1 && spec->range.min == 0 && spec->range.max == 1;
}

static NumberText field_text(const BeamFieldSpec *spec, double value)
{
    if (spec->range.unit == UNIT_MBPS) {
        return si_text(value * 1e6, 4, "bit/s");
    }
    if (is_flag(spec)) {
        return value > 0 ? (NumberText){"yes"} : (NumberText){"no"};
    }
    NumberText text;
    const char *unit = unit_symbol(spec->range.unit);
    snprintf(text.text, sizeof text.text, "%.*g%s%s", spec->step > 0 ? 12 : 4, value,
             *unit ? " " : "", unit);
    return text;
}

static void add_spreads(Table *table, const BeamFieldSpec *spec,
                        const ChangeSpread spreads[SIDE_COUNT])
{
    bool single = true;
    double values[SIDE_COUNT];
    for (Side side = 0; side < SIDE_COUNT; side++) {
        const ChangeSpread *spread = &spreads[side];
        values[side] = adds_up(spec) ? spread->sum : spread->most;
        if (isnan(values[side])) {
            table_blank(table);
        } else if (adds_up(spec) || spread->least == spread->most) {
            table_text(table, field_text(spec, values[side]).text);
        } else if (is_flag(spec)) {
            table_text(table, "some");
        } else {
            table_format(table, "%.4g to %s", spread->least, field_text(spec, spread->most).text);
            single = false;
        }
    }
    const double step = values[AFTER] - values[BEFORE];
    if (single && fabs(step) > 0 && !is_flag(spec)) {
        table_format(table, "%s%s", step > 0 ? "+" : "", field_text(spec, step).text);
    }
    table_end_row(table);
}

/* Adds a beam's field to the spreads if it differs. One that is not given has its usual value. */
static bool gather_field(const Comparison *comparison, BeamPair pair, BeamField field,
                         ChangeSpread spreads[SIDE_COUNT])
{
    double values[SIDE_COUNT];
    if (!is_on_both(pair) || !pair_fields(comparison, pair, field, values)) {
        return false;
    }
    for (Side side = 0; side < SIDE_COUNT; side++) {
        spread_add(&spreads[side],
                   isnan(values[side]) ? beam_field_spec(field)->otherwise : values[side]);
    }
    return true;
}

static void list_field(const Lister *lister, BeamField field)
{
    static const ChangeSpread none = {NAN, NAN, NAN};
    const Comparison *comparison = lister->comparison;
    const BeamFieldSpec *spec = beam_field_spec(field);
    ChangeSpread all[SIDE_COUNT] = {none, none};
    int count = 0;
    for (int i = 0; i < comparison->pair_count; i++) {
        count += gather_field(comparison, comparison->pairs[i], field, all);
    }
    if (count > lister->most) {
        table_format(lister->table, "%s of %d beam%s", spec->name, count, plural(count));
        add_spreads(lister->table, spec, all);
        return;
    }
    for (int i = 0; count > 0 && i < comparison->pair_count; i++) {
        ChangeSpread own[SIDE_COUNT] = {none, none};
        if (gather_field(comparison, comparison->pairs[i], field, own)) {
            table_format(lister->table, "beam %s %s", pair_name(comparison, comparison->pairs[i]),
                         spec->name);
            add_spreads(lister->table, spec, own);
        }
    }
}

/* Leaves each side with the channels that the other lacks. */
static void drop_common(MarkPair *marks)
{
    for (int word = 0; word < marks->words; word++) {
        const BitWord common = marks->sets[BEFORE][word] & marks->sets[AFTER][word];
        marks->sets[BEFORE][word] &= ~common;
        marks->sets[AFTER][word] &= ~common;
    }
}

static bool is_short_list(const MarkPair *marks, Side side, Text *list)
{
    channels_format(marks->sets[side], marks->words, list);
    return list->length <= LONGEST_LIST;
}

/* A count is never bare, since it would read as the number of a channel. */
static void add_counts(Table *table, const long sizes[SIDE_COUNT], long gained)
{
    const long lost = sizes[BEFORE] + gained - sizes[AFTER];
    for (Side side = 0; side < SIDE_COUNT; side++) {
        table_format(table, "%ld channel%s", sizes[side], plural(sizes[side]));
    }
    if (gained > 0 && lost > 0) {
        table_format(table, "%ld gained, %ld lost", gained, lost);
    } else {
        table_format(table, "%ld %s", gained + lost, gained > 0 ? "gained" : "lost");
    }
}

/* Adds to the sizes, and returns the channels gained. */
static long count_marks(MarkPair *marks, long sizes[SIDE_COUNT])
{
    for (Side side = 0; side < SIDE_COUNT; side++) {
        sizes[side] += bits_size(marks->sets[side], marks->words);
    }
    drop_common(marks);
    return bits_size(marks->sets[AFTER], marks->words);
}

static void add_marks(Table *table, MarkPair *marks)
{
    Text lists[SIDE_COUNT] = {0};
    long sizes[SIDE_COUNT] = {0};
    const bool brief =
        is_short_list(marks, BEFORE, &lists[BEFORE]) && is_short_list(marks, AFTER, &lists[AFTER]);
    const long gained = count_marks(marks, sizes);
    Text change = {0};
    for (int side = AFTER; brief && side >= BEFORE; side--) {
        if (bits_size(marks->sets[side], marks->words) > 0) {
            text_format(&change, "%s%s ch ", change.length ? "; " : "",
                        side == AFTER ? "gains" : "loses");
            channels_format(marks->sets[side], marks->words, &change);
        }
    }
    if (brief && change.length <= LONGEST_CHANGE) {
        table_text(table, text_string(&lists[BEFORE]));
        table_text(table, text_string(&lists[AFTER]));
        table_text(table, text_string(&change));
    } else {
        add_counts(table, sizes, gained);
    }
    table->failed |= lists[BEFORE].failed || lists[AFTER].failed || change.failed;
    text_free(&lists[BEFORE]);
    text_free(&lists[AFTER]);
    text_free(&change);
}

static void list_mark(const Lister *lister, Mark mark)
{
    const Comparison *comparison = lister->comparison;
    MarkPair marks;
    long sizes[SIDE_COUNT] = {0};
    long gained = 0;
    int count = 0;
    for (int i = 0; i < comparison->pair_count; i++) {
        if (is_on_both(comparison->pairs[i]) &&
            pair_marks(comparison, comparison->pairs[i], mark, &marks)) {
            gained += count_marks(&marks, sizes);
            count++;
        }
    }
    if (count > lister->most) {
        table_format(lister->table, "%s %s %d beam%s", mark_name(mark),
                     mark == MARK_HELD ? "of" : "in", count, plural(count));
        add_counts(lister->table, sizes, gained);
        return;
    }
    for (int i = 0; count > 0 && i < comparison->pair_count; i++) {
        const BeamPair pair = comparison->pairs[i];
        if (is_on_both(pair) && pair_marks(comparison, pair, mark, &marks)) {
            table_format(lister->table, "beam %s %s", pair_name(comparison, pair), mark_name(mark));
            add_marks(lister->table, &marks);
        }
    }
}

static void tell_losses(const Comparison *comparison, Text *out)
{
    Text names = {0};
    int count = 0;
    for (int i = 0; i < comparison->pair_count; i++) {
        const BeamPair pair = comparison->pairs[i];
        if (is_on_both(pair) && carriers_of(comparison, pair, BEFORE) > 0 &&
            carriers_of(comparison, pair, AFTER) == 0 && count++ < NAMES_SHOWN) {
            text_format(&names, "%s%s", count > 1 ? ", " : "", pair_name(comparison, pair));
        }
    }
    if (count == 1) {
        text_format(out, "Beam %s lost every carrier.", text_string(&names));
    } else if (count > 1) {
        text_format(out, "%d beams lost every carrier: %s%s", count, text_string(&names),
                    count > NAMES_SHOWN ? ", ..." : ".");
    }
    out->failed |= names.failed;
    text_free(&names);
}

bool digest_make(Digest *digest, const Comparison *comparison, int most, Error *error)
{
    const Lister lister = {comparison, most, &digest->changes};
    add_totals(comparison, &digest->totals);
    start_table(lister.table, "what", comparison);
    list_settings(comparison->scenarios, lister.table);
    for (Fate fate = 0; fate < FATE_STAYED; fate++) {
        list_fate(&lister, fate);
    }
    for (BeamField field = 0; field < BEAM_FIELD_COUNT; field++) {
        list_field(&lister, field);
    }
    for (Mark mark = 0; mark < MARK_COUNT; mark++) {
        list_mark(&lister, mark);
    }
    tell_losses(comparison, &digest->losses);
    return !(digest->totals.failed || digest->changes.failed || digest->losses.failed) ||
           FAIL_MEMORY(error);
}

void digest_free(Digest *digest)
{
    table_free(&digest->totals);
    table_free(&digest->changes);
    text_free(&digest->losses);
}
