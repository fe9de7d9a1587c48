#include "beamplan/format/csv/sheet.h"

#include "beamplan/base/suggest.h"
#include "sheet_header.h"
#include "sheet_private.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void sheet_free(Sheet *sheet)
{
    if (sheet) {
        sheet_header_free(&sheet->header);
        text_free(&sheet->bytes);
        text_free(&sheet->warnings);
        free(sheet->cells);
        free(sheet->rows);
        free(sheet->slots);
        free(sheet->name);
        free(sheet);
    }
}

const char *sheet_name(const Sheet *sheet)
{
    return sheet->name;
}

int sheet_rows(const Sheet *sheet)
{
    return sheet->row_count;
}

int sheet_columns(const Sheet *sheet)
{
    return sheet->header.count;
}

bool sheet_has(const Sheet *sheet, int column)
{
    return sheet->header.columns[column].field >= 0;
}

bool sheet_require(const Sheet *sheet, int column, int otherwise, Error *error)
{
    const char *name = sheet->header.columns[column].name;
    return sheet_has(sheet, column) || sheet_has(sheet, otherwise) ||
           FAIL_ROW(error, sheet, SHEET_HEADER,
                    "there is no column %s; if it has another heading, say columns=%s:HEADING",
                    name, name);
}

bool sheet_given(const Sheet *sheet, int column)
{
    return sheet_has(sheet, column) && sheet->header.columns[column].given;
}

const char *sheet_guessed(const Sheet *sheet)
{
    return text_string(&sheet->header.guessed);
}

const char *sheet_heading(const Sheet *sheet, int column)
{
    return sheet->header.columns[column].heading;
}

const char *sheet_unread(const Sheet *sheet)
{
    return text_string(&sheet->header.unread);
}

static const char *field_text(const Sheet *sheet, int row, int field)
{
    if (field < 0) {
        return "";
    }
    const SheetRow *cells = &sheet->rows[row];
    const int slot = sheet->slots[field];
    return slot < cells->count ? sheet->bytes.bytes + sheet->cells[cells->first + slot] : "";
}

const char *sheet_text(const Sheet *sheet, int row, int column)
{
    return field_text(sheet, row, sheet->header.columns[column].field);
}

static const char *part_text(const Sheet *sheet, int row, int column, Part part)
{
    return field_text(sheet, row, sheet->header.columns[column].parts[part]);
}

int sheet_line(const Sheet *sheet, int row)
{
    return row == SHEET_HEADER ? sheet->header.line : sheet->rows[row].line;
}

void sheet_locate(const Sheet *sheet, int row, Error *error)
{
    error_locate(error, sheet->name, sheet_line(sheet, row));
}

bool sheet_continue(const Sheet *sheet, int row, Error *error)
{
    return !sheet->job || (row + 1) % ROWS_PER_POLL != 0 ||
           job_continue(sheet->job, "importing", (double)row / sheet->row_count, error);
}

void sheet_warn(Sheet *sheet, int row, const char *format, ...)
{
    Text line = {0};
    va_list arguments;
    text_format(&line, "%s:%d: ", sheet->name, sheet_line(sheet, row));
    va_start(arguments, format);
    text_vformat(&line, format, arguments);
    va_end(arguments);
    text_add_visible(&sheet->warnings, text_string(&line));
    text_add(&sheet->warnings, "\n");
    sheet->warnings.failed |= line.failed;
    text_free(&line);
}

const char *sheet_warnings(const Sheet *sheet)
{
    return sheet->warnings.failed ? "out of memory for the warnings\n"
                                  : text_string(&sheet->warnings);
}

static bool fail_cell(const Sheet *sheet, int row, int column, Error *error)
{
    const HeaderColumn *own = &sheet->header.columns[column];
    if (error->located) {
        return false;
    }
    error_prefix(error, "%s%s: ", *own->name ? "" : "column ",
                 *own->name ? own->name : own->heading);
    sheet_locate(sheet, row, error);
    return false;
}

static bool fail_unit(const Sheet *sheet, const HeaderColumn *own, Unit unit, Error *error)
{
    error_set(error, "the column '%s' is in %s, but %s is %s%s; convert it", own->heading,
              own->unit.text, own->name, unit == UNIT_NONE ? "a plain number" : "in ",
              unit_symbol(unit));
    if (!(own->traits & COLUMN_NEEDED)) {
        error_append(error, ", or leave it out with columns=%s:none", own->name);
    }
    sheet_locate(sheet, SHEET_HEADER, error);
    return false;
}

static bool append(char plain[NUMERAL_SIZE], const char *gap, const char *text, int most,
                   Error *error)
{
    const size_t length = strlen(plain);
    return !*text ||
           (size_t)snprintf(plain + length, NUMERAL_SIZE - length, "%s%.*s", gap, most, text) <
               NUMERAL_SIZE - length ||
           FAIL(error, "'%.40s...' is too long for a number", plain);
}

/* Gives a bare number the unit of its heading. */
static bool add_unit(const Sheet *sheet, int column, Unit unit, char plain[NUMERAL_SIZE],
                     Error *error)
{
    const HeaderColumn *own = &sheet->header.columns[column];
    const char *suffix = heading_suffix(&own->unit, unit);
    if (!suffix) {
        return fail_unit(sheet, own, unit, error);
    }
    const size_t length = strlen(plain);
    const bool bare = unit == UNIT_DEG ? !strpbrk(plain, "NSEWnsw")
                                       : length > 0 && strchr("0123456789.", plain[length - 1]);
    return !bare || append(plain, "", suffix, NUMERAL_SIZE, error);
}

static bool check_filled(const char *text, Error *error)
{
    return *text || FAIL(error, "the cell is empty");
}

bool sheet_numeral(const Sheet *sheet, int row, int column, Unit unit, char plain[NUMERAL_SIZE],
                   Error *error)
{
    const char *text = sheet_text(sheet, row, column);
    return (check_filled(text, error) && numeral_plain(text, sheet->decimal, plain, error) &&
            append(plain, " ", part_text(sheet, row, column, PART_SUFFIX), NUMERAL_SIZE, error) &&
            add_unit(sheet, column, unit, plain, error)) ||
           fail_cell(sheet, row, column, error);
}

bool sheet_number(const Sheet *sheet, int row, int column, Range range, double *value, Error *error)
{
    char plain[NUMERAL_SIZE];
    return sheet_numeral(sheet, row, column, range.unit, plain, error) &&
           (quantity_parse(plain, range, value, error) || fail_cell(sheet, row, column, error));
}

/* No coordinate reaches a thousand, so its one mark is the decimal mark. */
static bool append_sexagesimal(char plain[NUMERAL_SIZE], const char *text, bool last, Error *error)
{
    const char *mark = strpbrk(text, ".,");
    if (mark && strpbrk(mark + 1, ".,")) {
        return FAIL(error, "'%.80s' is not a number of degrees", text);
    }
    const bool whole = !last && mark && !mark[1 + strspn(mark + 1, "0")];
    if (!append(plain, *plain ? " " : "", *text ? text : "0",
                whole ? (int)(mark - text) : NUMERAL_SIZE, error)) {
        return false;
    }
    char *comma = strchr(plain, ',');
    if (comma) {
        *comma = '.';
    }
    return true;
}

/* Writes the degrees, and the cells that complete them, as one text. */
static bool plain_coordinate(const Sheet *sheet, int row, int column, char plain[NUMERAL_SIZE],
                             Error *error)
{
    const char *parts[] = {sheet_text(sheet, row, column),
                           part_text(sheet, row, column, PART_MINUTES),
                           part_text(sheet, row, column, PART_SECONDS)};
    const char *hemisphere = part_text(sheet, row, column, PART_SUFFIX);
    const int count = *parts[2] ? 3 : *parts[1] ? 2 : 1;
    bool ok = check_filled(parts[0], error);
    if (*hemisphere && !heading_among(hemisphere, "n|s|e|w|north|south|east|west")) {
        return FAIL(error, "'%.40s' is not a hemisphere", hemisphere);
    }
    hemisphere += strcspn(hemisphere, "NSEWnsew");
    /* A sign beside its letter only says the same again. */
    parts[0] += parts[0][0] == '-' && *hemisphere && strchr("SWsw", *hemisphere);
    *plain = '\0';
    for (int i = 0; ok && i < count; i++) {
        ok = append_sexagesimal(plain, parts[i], i == count - 1, error);
    }
    return ok && append(plain, " ", hemisphere, 1, error);
}

bool sheet_coordinate(const Sheet *sheet, int row, int column, Axis axis, double *value_deg,
                      Error *error)
{
    char plain[NUMERAL_SIZE];
    if (!plain_coordinate(sheet, row, column, plain, error) ||
        !add_unit(sheet, column, UNIT_DEG, plain, error)) {
        return fail_cell(sheet, row, column, error);
    }
    if (!coordinate_parse(plain, axis, value_deg, error)) {
        sheet_locate(sheet, row, error);
        return false;
    }
    return true;
}

bool sheet_flag(const Sheet *sheet, int row, int column, bool *value, Error *error)
{
    const char *text = sheet_text(sheet, row, column);
    int choice = 0;
    if (*text && !choice_parse("no|yes|0|1|false|true|n|y|-|x", text, &choice, error)) {
        error_set(error, "'%.80s' is neither yes nor no", text);
        return fail_cell(sheet, row, column, error);
    }
    *value = choice % 2 == 1;
    return true;
}
