#include "column_match.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/suggest.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { RANK_LOOSE = 1000 }; /* under every synonym */

enum { MAX_HEADINGS = 1000 };

int column_name_length(const SheetColumn *column)
{
    return (int)strcspn(column->names, "|");
}

bool column_is_numbered(const SheetLayout *layout, const char *heading)
{
    return layout->numbered && *heading >= '0' && *heading <= '9';
}

static bool want_one(WantedColumns *wanted, const char *item, int length, Error *error)
{
    const SheetLayout *layout = wanted->layout;
    const int name_length = (int)strcspn(item, ":,");
    const int heading_length = length - name_length - 1;
    if (heading_length < 1 || heading_length >= HEADING_SIZE) {
        return FAIL(error, "'%.*s' is not COLUMN:HEADING, with a heading of at most %d bytes",
                    int_min(length, 80), item, HEADING_SIZE - 1);
    }
    if (length == 15 && strncasecmp(item, "hemisphere:none", 15) == 0) {
        wanted->no_hemispheres = true;
        return true;
    }
    char name[HEADING_SIZE];
    Text names = {0};
    int column;
    snprintf(name, sizeof name, "%.*s", name_length, item);
    for (int i = 0; i < layout->count; i++) {
        text_format(&names, "%s%.*s", i ? "|" : "", column_name_length(&layout->columns[i]),
                    layout->columns[i].names);
    }
    const bool ok = choice_parse(text_string(&names), name, &column, error);
    text_free(&names);
    if (ok) {
        snprintf(wanted->headings[column], HEADING_SIZE, "%.*s", heading_length,
                 item + name_length + 1);
    }
    return ok;
}

bool column_match_want(WantedColumns *wanted, const SheetLayout *layout,
                       const SheetOptions *options, Error *error)
{
    *wanted = (WantedColumns){.layout = layout, .options = options};
    if (layout->count > MAX_LAYOUT_COLUMNS) {
        return FAIL(error, "a table may have at most %d named columns", MAX_LAYOUT_COLUMNS);
    }
    for (const char *list = options->columns; list && *list; list += strspn(list, ", ")) {
        const int length = (int)strcspn(list, ",");
        if (!want_one(wanted, list, length, error)) {
            return FAIL_WITHIN(error, "columns: ");
        }
        list += length;
    }
    return true;
}

static bool is_left_out(const char *given)
{
    return strcmp(given, "none") == 0;
}

static bool is_number(const char *text)
{
    text += strspn(text, "+-.");
    return *text >= '0' && *text <= '9';
}

/* `given` is a heading, or a place such as @3. */
static bool names_field(const char *given, int length, const char *heading, int field)
{
    if (given[0] == '@' && length > 1 && (int)strspn(given + 1, "0123456789") == length - 1) {
        return strtol(given + 1, NULL, 10) == field + 1;
    }
    return *heading && heading_is(heading, given, length);
}

/* Letter for letter, since "Power (W)" is the user's and power_w ours. */
static bool is_derived(const SheetLayout *layout, const char *heading)
{
    int length;
    const char *name;
    for (int i = 0; layout->derived && (name = choice_at(layout->derived, i, &length)); i++) {
        if (strncmp(heading, name, (size_t)length) == 0 && heading[length] == '\0') {
            return true;
        }
    }
    return false;
}

bool column_is_dismissed(const WantedColumns *wanted, const ColumnMatch *match, const char *heading,
                         int field)
{
    for (const char *list = wanted->options->ignore; list && *list; list += strspn(list, ", ")) {
        const int length = (int)strcspn(list, ",");
        if (names_field(list, length, heading, field)) {
            return true;
        }
        list += length;
    }
    return match->ours && is_derived(wanted->layout, heading);
}

static int given_column(const WantedColumns *wanted, const char *heading, ColumnClaim *claim)
{
    for (int column = 0; column < wanted->layout->count; column++) {
        const char *given = wanted->headings[column];
        if (*given && !is_left_out(given) &&
            names_field(given, (int)strlen(given), heading, claim->field) &&
            !(*given == '@' && is_number(heading))) { /* a row of data is no header */
            claim->unit = heading_known_unit(heading);
            return column;
        }
    }
    return -1;
}

typedef enum { FIT_NONE, FIT_LOOSE, FIT_WRONG_UNIT, FIT_RATE, FIT_UNIT, FIT_BARE } HeadingFit;

static HeadingFit fit_of(const SheetLayout *layout, const SheetColumn *column, const char *heading,
                         ColumnClaim *claim)
{
    claim->rank = heading_match(heading, column->names, &claim->unit);
    claim->guessed = claim->rank < 0 || claim->unit.remarked;
    if (claim->rank >= 0 && !*claim->unit.text) {
        const HeadingUnit own = heading_known_unit(heading); /* "MBps" is spelt like "mbps" */
        claim->unit = strstr(own.text, "Bps") || strstr(own.text, "B/s") ? own : claim->unit;
        return FIT_BARE;
    }
    if (claim->rank >= 0) {
        return heading_suffix(&claim->unit, column->unit) ? FIT_UNIT : FIT_WRONG_UNIT;
    }
    claim->rank = RANK_LOOSE;
    if (layout->literal) {
        return FIT_NONE;
    }
    if (column->unit == UNIT_MBPS && heading_is_rate(heading, &claim->unit)) {
        return FIT_RATE;
    }
    /* With more words and another unit, it is another thing: "Total power (W)". */
    return heading_match_loosely(heading, column->names, &claim->unit) &&
                   (claim->unit.doubtful || heading_suffix(&claim->unit, column->unit))
               ? FIT_LOOSE
               : FIT_NONE;
}

/* The column that fits a heading best, or -1: "Demand (kbps)" is traffic, not a demand in the
 * wrong unit. */
static int named_column(const WantedColumns *wanted, const char *heading, ColumnClaim *claim)
{
    int best = -1;
    HeadingFit best_fit = FIT_NONE;
    for (int column = 0; column < wanted->layout->count; column++) {
        ColumnClaim trial = *claim;
        const HeadingFit fit =
            fit_of(wanted->layout, &wanted->layout->columns[column], heading, &trial);
        if (fit > best_fit) {
            best = column;
            best_fit = fit;
            *claim = trial;
        }
    }
    return best >= 0 && *wanted->headings[best] ? -1 : best;
}

static Part part_named(const SheetLayout *layout, const char *heading, bool after_minutes)
{
    Part part = PART_NONE;
    for (int column = 0; part == PART_NONE && column < layout->count; column++) {
        if (layout->columns[column].traits & COLUMN_COORDINATE) {
            part = heading_part(heading, layout->columns[column].names, after_minutes);
        }
    }
    return part;
}

static void claim_fields(ColumnMatch *match, const WantedColumns *wanted, const Records *record)
{
    Part part = PART_NONE;
    int words = 0;
    for (int field = 0; field < record->count; field++) {
        const char *heading = records_field(record, field);
        ColumnClaim claim = {.field = field, .rival = -1};
        if (strlen(heading) >= HEADING_SIZE || column_is_numbered(wanted->layout, heading)) {
            continue;
        }
        int column = given_column(wanted, heading, &claim);
        if (column < 0 && *heading && !is_number(heading) && words++ < MAX_HEADINGS) {
            part = part_named(wanted->layout, heading, part == PART_MINUTES);
            if (part == PART_NONE && !column_is_dismissed(wanted, match, heading, field)) {
                column = named_column(wanted, heading, &claim);
            }
        }
        if (column < 0) {
            continue;
        }
        ColumnClaim *held = &match->claims[column];
        match->found += held->field < 0 && *heading;
        if (held->field < 0 || claim.rank < held->rank) {
            *held = claim;
        } else if (claim.rank == held->rank) {
            held->rival = field;
        }
    }
}

void column_match(ColumnMatch *match, const WantedColumns *wanted, const Records *record)
{
    const SheetLayout *layout = wanted->layout;
    bool numbered = false;
    int derived = 0;
    for (int field = 0; field < record->count; field++) {
        numbered |= column_is_numbered(layout, records_field(record, field));
        derived += is_derived(layout, records_field(record, field));
    }
    *match = (ColumnMatch){.missing = -1, .ours = derived >= 2};
    for (int column = 0; column < layout->count; column++) {
        match->claims[column] = (ColumnClaim){.field = -1, .rival = -1};
    }
    claim_fields(match, wanted, record);
    for (int column = layout->count - 1; column >= 0; column--) {
        const char *given = wanted->headings[column];
        if (match->claims[column].field < 0 &&
            ((layout->columns[column].traits & COLUMN_REQUIRED) ||
             (*given && !is_left_out(given)))) {
            match->missing = column;
        }
    }
    match->found += numbered && match->found > 0;
    match->complete =
        match->missing < 0 && match->found >= int_min(2, layout->count + layout->numbered);
}

static void advise(const char *option, const char *given, const char *name, int field, Error *error)
{
    Text value = {0};
    Text word = {0};
    text_format(&value, "%s%s%s%s@%d", given ? given : "", given ? "," : "", name, *name ? ":" : "",
                field + 1);
    text_add_word(&word, text_string(&value));
    error_append(error, "%s=%s", option, text_string(&word));
    text_free(&value);
    text_free(&word);
}

void advise_reading(const SheetOptions *options, const char *name, int field, Error *error)
{
    advise("columns", options->columns, name, field, error);
}

void advise_ignoring(const SheetOptions *options, int field, Error *error)
{
    advise("ignore", options->ignore, "", field, error);
}
