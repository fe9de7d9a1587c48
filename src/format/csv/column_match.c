#include "column_match.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/suggest.h"

#include <stdio.h>
#include <string.h>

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

bool column_match_want(WantedColumns *wanted, const SheetLayout *layout, const char *list,
                       Error *error)
{
    *wanted = (WantedColumns){.layout = layout};
    if (layout->count > MAX_LAYOUT_COLUMNS) {
        return FAIL(error, "a table may have at most %d named columns", MAX_LAYOUT_COLUMNS);
    }
    for (; list && *list; list += strspn(list, ", ")) {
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

/* The column that a heading names, or -1. The user's word counts first, then a bare name: so
 * "Demand (Mbps)" is the synonym of mbps, not a demand in the wrong unit. */
static int column_of(const WantedColumns *wanted, const char *heading, ColumnClaim *claim)
{
    int best = -1;
    for (int column = 0; column < wanted->layout->count; column++) {
        const char *given = wanted->headings[column];
        if (*given && !is_left_out(given) && heading_is(heading, given, (int)strlen(given))) {
            claim->unit = heading_last_unit(heading);
            return column;
        }
    }
    for (int column = 0; column < wanted->layout->count; column++) {
        HeadingUnit unit;
        const int synonym = heading_match(heading, wanted->layout->columns[column].names, &unit);
        if (synonym >= 0 && (best < 0 || (*claim->unit.text && !*unit.text))) {
            best = column;
            claim->synonym = synonym;
            claim->unit = unit;
        }
    }
    return best >= 0 && *wanted->headings[best] ? -1 : best;
}

void column_match(ColumnMatch *match, const WantedColumns *wanted, const Records *record)
{
    const SheetLayout *layout = wanted->layout;
    bool numbered = false;
    *match = (ColumnMatch){.missing = -1};
    for (int column = 0; column < layout->count; column++) {
        match->claims[column] = (ColumnClaim){.field = -1, .rival = -1};
    }
    for (int field = 0; field < record->count; field++) {
        const char *heading = records_field(record, field);
        ColumnClaim claim = {.field = field, .rival = -1};
        if (column_is_numbered(layout, heading)) {
            numbered = true;
            continue;
        }
        const int column =
            *heading && strlen(heading) < HEADING_SIZE ? column_of(wanted, heading, &claim) : -1;
        if (column < 0) {
            continue;
        }
        ColumnClaim *held = &match->claims[column];
        match->found += held->field < 0;
        if (held->field < 0 || claim.synonym < held->synonym) {
            *held = claim;
        } else if (claim.synonym == held->synonym) {
            held->rival = field;
        }
    }
    for (int column = layout->count - 1; column >= 0; column--) {
        const char *given = wanted->headings[column];
        if (match->claims[column].field < 0 &&
            (layout->columns[column].required || (*given && !is_left_out(given)))) {
            match->missing = column;
        }
    }
    match->found += numbered && match->found > 0;
    match->complete =
        match->missing < 0 && match->found >= int_min(2, layout->count + layout->numbered);
}
