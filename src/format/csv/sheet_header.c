#include "sheet_header.h"

#include "beamplan/base/memory.h"
#include "beamplan/base/utf8.h"
#include "spare_fields.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Commas and spaces come last, since they also stand within cells. */
static const char delimiters[] = "\t;|, ";

/* A record that may be the header. */
typedef struct {
    RecordPosition at;
    uint64_t above; /* the shape of the record before it */
    bool comment;
    bool wide;   /* its headings have spaces in them, and wider gaps between */
    bool ragged; /* cut at spaces, it has another number of fields than the next row */
    ColumnMatch match;
} HeaderCandidate;

void sheet_header_free(SheetHeader *header)
{
    free(header->columns);
    text_free(&header->guessed);
    text_free(&header->unread);
}

/* A bit for each of the first fields that starts like a number; none for a comment. */
static uint64_t shape_of(const Records *record)
{
    uint64_t shape = 0;
    for (int field = 0; !record->comment && field < record->count && field < 64; field++) {
        const char *text = records_field(record, field);
        const char first = text[*text == '-'];
        shape |= (uint64_t)(first >= '0' && first <= '9') << field;
    }
    return shape;
}

static int merit(const HeaderCandidate *candidate)
{
    const int tier = !candidate->match.complete ? 0
                     : candidate->at.delimiter == ' '
                         ? 3 - 2 * candidate->comment + !candidate->ragged
                         : 6 - candidate->comment;
    return tier * 2 * MAX_LAYOUT_COLUMNS + candidate->match.found;
}

/* Leaves `records` where it was, but with another record read. */
static bool next_row_differs(Records *records)
{
    const RecordPosition next = records->next;
    const int count = records->count;
    bool found = false;
    records->wide = false;
    for (int row = 0; !found && row < MAX_TITLE_ROWS && records_remain(records); row++) {
        found = records_read(records, &(Error){0}) && !records->comment && records->count > 0;
    }
    records->next = next;
    return found && records->count != count;
}

static bool has_other_delimiter(const Records *record)
{
    for (int field = 0; field < record->count; field++) {
        const char *text = records_field(record, field);
        if (strcspn(text, "\t;|,") < strcspn(text, "([")) {
            return true;
        }
    }
    return false;
}

/* The first record that names enough columns, unless the next names more: a row of group names
 * may stand over the header. */
static void search(HeaderCandidate *best, Records *records, const WantedColumns *wanted, bool wide)
{
    uint64_t above = 0;
    for (int row = 0, last = MAX_TITLE_ROWS; row <= last && records_remain(records); row++) {
        HeaderCandidate candidate = {.at = records->next, .above = above, .wide = wide};
        records->wide = wide;
        if (!records_read(records, &(Error){0})) {
            continue;
        }
        above = shape_of(records);
        candidate.comment = records->comment;
        column_match(&candidate.match, wanted, records);
        if (candidate.at.delimiter == ' ' && candidate.match.found > 0) {
            const bool cut_otherwise = has_other_delimiter(records);
            candidate.ragged = next_row_differs(records);
            if (candidate.ragged && cut_otherwise) {
                continue; /* the spaces are those within its headings */
            }
        }
        if (merit(&candidate) > merit(best)) {
            *best = candidate;
            last = candidate.match.complete && !candidate.comment ? row + 1 : last;
        }
    }
}

static void place_column(HeaderColumn *column, int field, const Records *record)
{
    column->field = field;
    for (int part = 0; part < PART_COUNT; part++) {
        column->parts[part] = -1;
    }
    snprintf(column->heading, sizeof column->heading, "%s",
             field < 0 ? "" : records_field(record, field));
    utf8_mend(column->heading);
}

static bool take_columns(SheetHeader *header, const WantedColumns *wanted, const ColumnMatch *match,
                         const Records *record, Error *error)
{
    const SheetLayout *layout = wanted->layout;
    header->width = record->count;
    header->count = layout->count;
    header->columns =
        NEW_ARRAY(HeaderColumn, layout->count + (layout->numbered ? record->count : 0));
    if (!header->columns) {
        return FAIL_MEMORY(error);
    }
    for (int i = 0; i < layout->count; i++) {
        HeaderColumn *column = &header->columns[i];
        *column = (HeaderColumn){.given = *wanted->headings[i],
                                 .traits = layout->columns[i].traits,
                                 .unit = match->claims[i].unit};
        place_column(column, match->claims[i].field, record);
        snprintf(column->name, sizeof column->name, "%.*s", column_name_length(&layout->columns[i]),
                 layout->columns[i].names);
        if (match->claims[i].guessed) {
            text_format(&header->guessed, "%s'%s' as %s", header->guessed.length ? ", " : "",
                        column->heading, column->name);
        }
    }
    for (int field = 0; field < record->count; field++) {
        if (column_is_numbered(layout, records_field(record, field))) {
            place_column(&header->columns[header->count++], field, record);
        }
    }
    return !header->guessed.failed || FAIL_MEMORY(error);
}

static bool fail_incomplete(const SheetHeader *header, const WantedColumns *wanted,
                            const ColumnMatch *match, Error *error)
{
    if (match->missing >= 0 && *wanted->headings[match->missing]) {
        return FAIL(error, "there is no column '%s', which columns= gives for %s",
                    wanted->headings[match->missing], header->columns[match->missing].name);
    }
    if (match->found > 0 && match->missing >= 0) {
        const char *name = header->columns[match->missing].name;
        return FAIL(error,
                    "there is no column %s; if it has another heading, say columns=%s:HEADING",
                    name, name);
    }
    error_set(error, "there is no header that names %sthe columns",
              match->found > 0 ? "more than one of " : "");
    for (int i = 0; i < wanted->layout->count; i++) {
        error_append(error, "%s%s", i ? ", " : " (", header->columns[i].name);
    }
    error_append(error,
                 "%s); say columns=NAME:HEADING,... for other headings, or header=NAME,... for a "
                 "file with none",
                 wanted->layout->numbered ? ", 0, 1, ..." : "");
    return false;
}

static bool check_rivals(const SheetHeader *header, const WantedColumns *wanted,
                         const ColumnMatch *match, const Records *record, Error *error)
{
    for (int i = 0; i < wanted->layout->count; i++) {
        const HeaderColumn *column = &header->columns[i];
        const int rival = match->claims[i].rival;
        if (rival >= 0) {
            error_set(error, "the columns '%s' and '%s' both give %s; choose with ",
                      column->heading, records_field(record, rival), column->name);
            advise_reading(wanted->options, column->name, column->field, error);
            error_append(error, " or ");
            advise_reading(wanted->options, column->name, rival, error);
            return false;
        }
    }
    return true;
}

/* A word in brackets that may be a unit is for the user to settle. */
static bool check_doubtful_units(const SheetHeader *header, const WantedColumns *wanted,
                                 Error *error)
{
    for (int i = 0; i < wanted->layout->count; i++) {
        const HeaderColumn *column = &header->columns[i];
        if (column->field < 0 || !column->unit.doubtful || (column->traits & COLUMN_TEXT)) {
            continue;
        }
        error_set(error, "the column '%s' is in %s, which is no unit known for %s; convert it",
                  column->heading, column->unit.text, column->name);
        if (!(column->traits & COLUMN_NEEDED)) {
            error_append(error, ", leave it out with ");
            advise_ignoring(wanted->options, column->field, error);
        }
        error_append(error, ", or if that is only a remark, say ");
        advise_reading(wanted->options, column->name, column->field, error);
        return false;
    }
    return true;
}

static bool is_row_of_units(const SheetHeader *header, const Records *record)
{
    int units = 0;
    for (int i = 0; i < header->count; i++) {
        HeadingUnit unit;
        const int field = header->columns[i].field;
        const char *cell = field < 0 ? "" : records_field(record, field);
        if (!heading_unit_alone(cell, &unit)) {
            return false;
        }
        /* The first column may hold names, and a beam may well be called K or W. */
        units += i > 0 && *cell;
    }
    return units > 0 && !record->comment;
}

/* Takes a row of units if there is one, and sees whether rows stand above the header as well. */
static bool look_below(SheetHeader *header, Records *records, uint64_t above, Records *below,
                       bool *has_units, Error *error)
{
    below->next = records->next;
    if (!records_remain(below) || !records_read(below, error)) {
        return true;
    }
    *has_units = is_row_of_units(header, below);
    if (*has_units) {
        for (int i = 0; i < header->count; i++) {
            HeaderColumn *column = &header->columns[i];
            if (column->field >= 0 && !*column->unit.text) {
                heading_unit_alone(records_field(below, column->field), &column->unit);
                column->unit =
                    column->given && column->unit.doubtful ? (HeadingUnit){0} : column->unit;
            }
        }
        records->next = below->next;
        return true;
    }
    return above == 0 || above != shape_of(below) ||
           FAIL(error, "the row above this header looks like data; move the header to the top, or "
                       "leave an empty row above it");
}

/* For a file with no header: the delimiter that cuts its first row into that many fields. */
static bool find_delimiter(const SheetHeader *header, Records *records, const char *text,
                           Error *error)
{
    for (const char *delimiter = delimiters; *delimiter; delimiter++) {
        bool read;
        records->next = (RecordPosition){text, 1, *delimiter};
        do {
            read = records_read(records, error);
        } while (read && records_remain(records) &&
                 (records->comment || records_filled(records) == 0));
        if (read && records->count >= header->width && records_filled(records) <= header->width) {
            records->next = (RecordPosition){text, 1, *delimiter};
            return true;
        }
    }
    return FAIL(error, "header= names %d columns, and the first row has another number",
                header->width);
}

static bool take_header(SheetHeader *header, const WantedColumns *wanted, HeaderCandidate *best,
                        const char *text, Records *records, Error *error)
{
    Records headings;
    Records below;
    bool has_units = false;
    ColumnMatch *match = &best->match;
    records_init(&headings);
    records_init(&below);
    headings.next = best->at;
    headings.wide = best->wide;
    bool ok = records_read(&headings, error);
    if (ok) {
        records->next = headings.next;
        records->width = headings.count;
        column_match(match, wanted, &headings);
        ok = take_columns(header, wanted, match, &headings, error) &&
             (match->complete || fail_incomplete(header, wanted, match, error)) &&
             check_rivals(header, wanted, match, &headings, error) &&
             (wanted->options->header
                  ? find_delimiter(header, records, text, error)
                  : look_below(header, records, best->above, &below, &has_units, error)) &&
             (!below.out_of_memory || FAIL_MEMORY(error)) &&
             check_doubtful_units(header, wanted, error) &&
             spare_fields_settle(header, wanted, match, &headings, has_units ? &below : NULL,
                                 records, error);
    }
    records_free(&headings);
    records_free(&below);
    return ok;
}

bool sheet_header_find(SheetHeader *header, Records *records, const char *text,
                       const SheetLayout *layout, const SheetOptions *options, Error *error)
{
    WantedColumns wanted;
    HeaderCandidate best = {.at = {options->header ? options->header : text, 1, ','}};
    *header = (SheetHeader){.line = 1};
    if (!column_match_want(&wanted, layout, options, error)) {
        return false;
    }
    if (text[strspn(text, " \t\n")] == '\0') {
        return FAIL(error, "the file is empty");
    }
    for (const char *delimiter = delimiters; !options->header && *delimiter; delimiter++) {
        for (int wide = 0; wide <= (*delimiter == ' '); wide++) {
            records->next = (RecordPosition){text, 1, *delimiter};
            search(&best, records, &wanted, wide);
        }
    }
    records->wide = false;
    header->line = best.at.line;
    return (!records->out_of_memory || FAIL_MEMORY(error)) &&
           take_header(header, &wanted, &best, text, records, error);
}
