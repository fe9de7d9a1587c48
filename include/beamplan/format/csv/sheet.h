/* The cells of a table that has been read, by the columns of its layout. */
#ifndef BEAMPLAN_FORMAT_CSV_SHEET_H
#define BEAMPLAN_FORMAT_CSV_SHEET_H

#include "beamplan/format/csv/sheet_layout.h"

/* Below, `column` is an index into the layout's columns, and rows count from 0 after the header,
 * leaving out empty ones. Errors carry the file and line. */
typedef struct Sheet Sheet;

void sheet_free(Sheet *sheet);

/* Of the file. */
const char *sheet_name(const Sheet *sheet);
int sheet_rows(const Sheet *sheet);

/* Those of the layout, and any numbered ones. */
int sheet_columns(const Sheet *sheet);
bool sheet_has(const Sheet *sheet, int column);

/* Fails unless the table has `column` or `otherwise`, which may be the same. */
bool sheet_require(const Sheet *sheet, int column, int otherwise, Error *error);

/* True if the user named its heading. */
bool sheet_given(const Sheet *sheet, int column);

/* As the file writes it. */
const char *sheet_heading(const Sheet *sheet, int column);

/* Trimmed; empty if the cell or the column is missing. */
const char *sheet_text(const Sheet *sheet, int row, int column);

/* The cell as quantity_parse takes it, with the unit of its heading. */
bool sheet_numeral(const Sheet *sheet, int row, int column, Unit unit, char plain[NUMERAL_SIZE],
                   Error *error);
bool sheet_number(const Sheet *sheet, int row, int column, Range range, double *value,
                  Error *error);
bool sheet_coordinate(const Sheet *sheet, int row, int column, Axis axis, double *value_deg,
                      Error *error);

/* For `yes`, `1`, `x` and the like; an empty cell is false. */
bool sheet_flag(const Sheet *sheet, int row, int column, bool *value, Error *error);

enum { SHEET_HEADER = -1 };

/* Gives the caller's own error the place of a row, or of SHEET_HEADER. */
void sheet_locate(const Sheet *sheet, int row, Error *error);
int sheet_line(const Sheet *sheet, int row);

#define FAIL_ROW(error, sheet, row, ...)                                                           \
    (error_set(error, __VA_ARGS__), sheet_locate(sheet, row, error), false)

/* For each row of a long loop: reports progress now and then, and fails if interrupted. */
bool sheet_continue(const Sheet *sheet, int row, Error *error);

/* Adds a line about a row to those that sheet_warnings returns, each ended by "\n". */
void sheet_warn(Sheet *sheet, int row, const char *format, ...) PRINTF_LIKE(3);
const char *sheet_warnings(const Sheet *sheet);

/* Such as "'Site latitude' as lat", for the headings that had words to spare. */
const char *sheet_guessed(const Sheet *sheet);

/* The headings of the columns that were not read, with commas between. */
const char *sheet_unread(const Sheet *sheet);

#endif
