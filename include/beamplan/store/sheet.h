/* Reads a CSV table as people really save it, finding its columns by name. */
#ifndef BEAMPLAN_STORE_SHEET_H
#define BEAMPLAN_STORE_SHEET_H

#include "beamplan/base/quantity.h"

typedef struct {
    const char *names; /* the column's own name, then its synonyms: "lat|latitude" */
    bool required;
} SheetColumn;

/* What settles an ambiguous file. Zeroed means "work it out, or refuse". */
typedef struct {
    const char *encoding;
} SheetOptions;

typedef struct Sheet Sheet;

/* NULL on failure. Below, `column` is an index into `columns`, and rows count from 0 after the
 * header, leaving out empty ones. Errors carry the file and line. */
Sheet *sheet_read(const char *path, const SheetOptions *options, const SheetColumn *columns,
                  int count, Error *error);
void sheet_free(Sheet *sheet);

int sheet_rows(const Sheet *sheet);
bool sheet_has(const Sheet *sheet, int column);

/* Trimmed; empty if the cell or the column is missing. */
const char *sheet_text(const Sheet *sheet, int row, int column);

bool sheet_number(const Sheet *sheet, int row, int column, Range range, double *value,
                  Error *error);
bool sheet_coordinate(const Sheet *sheet, int row, int column, Axis axis, double *value_deg,
                      Error *error);

/* Gives the caller's own error the place of a row. */
void sheet_locate(const Sheet *sheet, int row, Error *error);

#endif
