#include "sheet_header.h"

#include "beamplan/base/memory.h"
#include "beamplan/base/suggest.h"
#include "beamplan/base/utf8.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Commas and spaces come last, since they also stand within cells. */
static const char delimiters[] = "\t;|, ";

enum { UNREAD_SHOWN_BYTES = 200 };

/* A record that may be the header. */
typedef struct {
    RecordPosition at;
    uint64_t above; /* the shape of the record before it */
    bool comment;
    ColumnMatch match;
} Candidate;

void sheet_header_free(SheetHeader *header)
{
    free(header->columns);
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

static int merit(const Candidate *candidate)
{
    const int tier = !candidate->match.complete       ? 0
                     : candidate->at.delimiter == ' ' ? 2 - candidate->comment
                                                      : 4 - candidate->comment;
    return tier * 2 * MAX_LAYOUT_COLUMNS + candidate->match.found;
}

/* The first record that names enough columns, unless the next names more: a row of group names
 * may stand over the header. */
static void search(Candidate *best, Records *records, const WantedColumns *wanted)
{
    Error unused;
    uint64_t above = 0;
    for (int row = 0, last = MAX_TITLE_ROWS; row <= last && records_remain(records); row++) {
        Candidate candidate = {.at = records->next, .above = above};
        if (!records_read(records, &unused)) {
            continue;
        }
        above = shape_of(records);
        candidate.comment = records->comment;
        column_match(&candidate.match, wanted, records);
        if (merit(&candidate) > merit(best)) {
            *best = candidate;
            last = candidate.match.complete && !candidate.comment ? row + 1 : last;
        }
    }
}

static void copy_heading(char out[HEADING_SIZE], const char *text, size_t length)
{
    snprintf(out, HEADING_SIZE, "%.*s", (int)length, text);
    utf8_mend(out);
}

static void note_unread(SheetHeader *header, const WantedColumns *wanted, const char *heading)
{
    if (header->unread.length < UNREAD_SHOWN_BYTES) {
        char brief[HEADING_SIZE];
        copy_heading(brief, heading, strlen(heading));
        text_format(&header->unread, "%s%s", header->unread.length ? ", " : "", brief);
        text_add(&header->unread, header->unread.length < UNREAD_SHOWN_BYTES ? "" : ", ...");
    }
    Suggestion suggestion = {.typed = heading};
    for (int i = 0; i < wanted->layout->count; i++) {
        if (header->columns[i].field < 0 && !*wanted->headings[i]) {
            suggestion_offer(&suggestion, header->columns[i].name);
        }
    }
    if (suggestion.best && !*header->misspelt.text) {
        error_set(&header->misspelt, "the column '%.60s' is not read", heading);
        suggestion_append(&suggestion, NULL, &header->misspelt);
    }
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
        header->columns[i] =
            (HeaderColumn){.field = match->claims[i].field, .unit = match->claims[i].unit};
        copy_heading(header->columns[i].name, layout->columns[i].names,
                     (size_t)column_name_length(&layout->columns[i]));
    }
    for (int field = 0; field < record->count; field++) {
        const char *heading = records_field(record, field);
        int column = 0;
        while (column < layout->count && header->columns[column].field != field) {
            column++;
        }
        if (column_is_numbered(layout, heading)) {
            column = header->count++;
            header->columns[column].field = field;
        } else if (column == layout->count) {
            if (*heading) {
                note_unread(header, wanted, heading);
            }
            continue;
        }
        copy_heading(header->columns[column].heading, heading, strlen(heading));
    }
    return !header->unread.failed || FAIL_MEMORY(error);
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
    error_set(error, "there is no header that names the columns");
    for (int i = 0; i < wanted->layout->count; i++) {
        error_append(error, "%s%s", i ? ", " : " (", header->columns[i].name);
    }
    error_append(error,
                 "%s); say columns=NAME:HEADING,... for other headings, or header=NAME,... for a "
                 "file with none",
                 wanted->layout->numbered ? ", 0, 1, ..." : "");
    return false;
}

static bool check_rivals(const SheetHeader *header, const ColumnMatch *match, int count,
                         const Records *record, Error *error)
{
    for (int i = 0; i < count; i++) {
        const HeaderColumn *column = &header->columns[i];
        if (match->claims[i].rival >= 0) {
            return FAIL(error,
                        "the columns '%s' and '%s' both give %s; rename one, or choose with "
                        "columns=%s:HEADING",
                        column->heading, records_field(record, match->claims[i].rival),
                        column->name, column->name);
        }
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
static bool look_below(SheetHeader *header, Records *records, uint64_t above, Error *error)
{
    const RecordPosition first_row = records->next;
    if (!records_remain(records) || !records_read(records, error)) {
        records->next = first_row;
        return true;
    }
    if (is_row_of_units(header, records)) {
        for (int i = 0; i < header->count; i++) {
            HeaderColumn *column = &header->columns[i];
            if (column->field >= 0 && !*column->unit.text) {
                heading_unit_alone(records_field(records, column->field), &column->unit);
            }
        }
        return true;
    }
    records->next = first_row;
    return above == 0 || above != shape_of(records) ||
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

bool sheet_header_find(SheetHeader *header, Records *records, const char *text,
                       const SheetLayout *layout, const SheetOptions *options, Error *error)
{
    WantedColumns wanted;
    Candidate best = {.at = {options->header ? options->header : text, 1, ','}};
    *header = (SheetHeader){.line = 1};
    if (!column_match_want(&wanted, layout, options->columns, error)) {
        return false;
    }
    if (text[strspn(text, " \t\n")] == '\0') {
        return FAIL(error, "the file is empty");
    }
    for (const char *delimiter = delimiters; !options->header && *delimiter; delimiter++) {
        records->next = (RecordPosition){text, 1, *delimiter};
        search(&best, records, &wanted);
    }
    records->next = best.at;
    header->line = best.at.line;
    if (!records_read(records, error)) {
        return false;
    }
    column_match(&best.match, &wanted, records);
    return take_columns(header, &wanted, &best.match, records, error) &&
           (best.match.complete || fail_incomplete(header, &wanted, &best.match, error)) &&
           check_rivals(header, &best.match, layout->count, records, error) &&
           (options->header ? find_delimiter(header, records, text, error)
                            : look_below(header, records, best.above, error));
}
