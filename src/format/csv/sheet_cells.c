#include "sheet_cells.h"

#include "beamplan/base/suggest.h"

#include <stdio.h>
#include <string.h>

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

const char *sheet_heading(const Sheet *sheet, int column)
{
    return sheet->header.columns[column].heading;
}

const char *sheet_unread(const Sheet *sheet)
{
    return text_string(&sheet->header.unread);
}

const char *sheet_text(const Sheet *sheet, int row, int column)
{
    if (!sheet_has(sheet, column)) {
        return "";
    }
    const SheetRow *cells = &sheet->rows[row];
    const int slot = sheet->slots[sheet->header.columns[column].field];
    return slot < cells->count ? sheet->bytes.bytes + sheet->cells[cells->first + slot] : "";
}

int sheet_line(const Sheet *sheet, int row)
{
    return row == SHEET_HEADER ? sheet->header.line : sheet->rows[row].line;
}

void sheet_locate(const Sheet *sheet, int row, Error *error)
{
    error_locate(error, sheet->name, sheet_line(sheet, row));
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
    error_prefix(error, "%s%s: ", *own->name ? "" : "column ",
                 *own->name ? own->name : own->heading);
    sheet_locate(sheet, row, error);
    return false;
}

/* Gives a bare number the unit of its heading. */
static bool add_unit(const Sheet *sheet, int column, Unit unit, char plain[NUMERAL_SIZE],
                     Error *error)
{
    const HeaderColumn *own = &sheet->header.columns[column];
    const char *suffix = heading_suffix(&own->unit, unit);
    if (!suffix) {
        return FAIL_ROW(error, sheet, SHEET_HEADER,
                        "the column '%s' is in %s, but %s is %s%s; convert it, or leave it out "
                        "with columns=%s:none",
                        own->heading, own->unit.text, own->name,
                        unit == UNIT_NONE ? "a plain number" : "in ", unit_symbol(unit), own->name);
    }
    const size_t length = strlen(plain);
    const bool bare = unit == UNIT_DEG ? !strpbrk(plain, "NSEWnsw")
                                       : length > 0 && strchr("0123456789.", plain[length - 1]);
    if (*suffix && bare &&
        (size_t)snprintf(plain + length, NUMERAL_SIZE - length, "%s", suffix) >=
            NUMERAL_SIZE - length) {
        return FAIL_ROW(error, sheet, SHEET_HEADER, "a number under '%s' is too long",
                        own->heading);
    }
    return true;
}

static bool check_filled(const char *text, Error *error)
{
    return *text || FAIL(error, "the cell is empty");
}

bool sheet_numeral(const Sheet *sheet, int row, int column, Unit unit, char plain[NUMERAL_SIZE],
                   Error *error)
{
    const char *text = sheet_text(sheet, row, column);
    if (!check_filled(text, error) || !numeral_plain(text, sheet->decimal, plain, error)) {
        return fail_cell(sheet, row, column, error);
    }
    return add_unit(sheet, column, unit, plain, error);
}

bool sheet_number(const Sheet *sheet, int row, int column, Range range, double *value, Error *error)
{
    char plain[NUMERAL_SIZE];
    return sheet_numeral(sheet, row, column, range.unit, plain, error) &&
           (quantity_parse(plain, range, value, error) || fail_cell(sheet, row, column, error));
}

/* No coordinate reaches a thousand, so its one mark is the decimal mark. */
static bool plain_coordinate(const char *text, char plain[NUMERAL_SIZE], Error *error)
{
    const char *mark = strpbrk(text, ".,");
    const size_t length = strlen(text);
    if (length >= NUMERAL_SIZE || (mark && strpbrk(mark + 1, ".,"))) {
        return FAIL(error, "'%.80s' is not a number of degrees", text);
    }
    memcpy(plain, text, length + 1);
    if (mark) {
        plain[mark - text] = '.';
    }
    return check_filled(text, error);
}

bool sheet_coordinate(const Sheet *sheet, int row, int column, Axis axis, double *value_deg,
                      Error *error)
{
    char plain[NUMERAL_SIZE];
    if (!plain_coordinate(sheet_text(sheet, row, column), plain, error)) {
        return fail_cell(sheet, row, column, error);
    }
    if (!add_unit(sheet, column, UNIT_DEG, plain, error)) {
        return false;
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
