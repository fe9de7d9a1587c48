/* Reads a CSV table as people really save it, finding its columns by name. */
#ifndef BEAMPLAN_FORMAT_CSV_SHEET_H
#define BEAMPLAN_FORMAT_CSV_SHEET_H

#include "beamplan/base/job.h"
#include "beamplan/base/quantity.h"
#include "beamplan/format/csv/numeral.h"

#include <stddef.h>

enum { MAX_SHEET_ROWS = 20000000 };

typedef struct {
    /* The column's own name, then its synonyms in order of preference: "lat|latitude". Case,
     * spaces and punctuation do not count, and a unit may follow. */
    const char *names;
    bool required;
} SheetColumn;

/* A kind of table. */
typedef struct {
    const SheetColumn *columns;
    int count;
    int max_rows;
    bool numbered; /* columns headed by a number are read too, and follow the others */
} SheetLayout;

/* What settles an ambiguous file. Zeroed means "work it out, or refuse". */
typedef struct {
    const char *encoding;
    DecimalMark decimal;
    const char *columns; /* which heading a column has: "lat:Breite,power:none" */
    const char *header;  /* for a file that has none: "beam,lat,lon" */
    const Job *job;      /* may be NULL */
} SheetOptions;

typedef struct Sheet Sheet;

/* NULL on failure. Below, `column` is an index into the layout's columns, and rows count from 0
 * after the header, leaving out empty ones. Errors carry the file and line. */
Sheet *sheet_load(const char *path, const SheetOptions *options, const SheetLayout *layout,
                  Error *error);

/* The same for the bytes of a file in memory; `name` is for errors. */
Sheet *sheet_parse(const char *name, const char *bytes, size_t size, const SheetOptions *options,
                   const SheetLayout *layout, Error *error);
void sheet_free(Sheet *sheet);

int sheet_rows(const Sheet *sheet);

/* Those of the layout, and any numbered ones. */
int sheet_columns(const Sheet *sheet);
bool sheet_has(const Sheet *sheet, int column);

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

/* The headings of the columns that were not read, with commas between. */
const char *sheet_unread(const Sheet *sheet);

#endif
