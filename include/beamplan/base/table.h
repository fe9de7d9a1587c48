/* A table of typed cells, which text, JSON and CSV all render. */
#ifndef BEAMPLAN_BASE_TABLE_H
#define BEAMPLAN_BASE_TABLE_H

#include "beamplan/base/error.h"

#include <stdint.h>

/* Values of `decimals` that are not a count of places. */
enum {
    DECIMALS_EXACT = -1, /* the shortest form that reads back exactly */
    DECIMALS_BRIEF = -2, /* four significant digits */
};

typedef struct {
    char key[40]; /* the CSV column and the JSON field; ends in its unit, for column_label */
    int decimals; /* for real cells in text and CSV; JSON has every digit */
} Column;

typedef enum { CELL_BLANK, CELL_FLAG, CELL_INTEGER, CELL_REAL, CELL_TEXT } CellKind;

typedef struct {
    CellKind kind;
    union {
        bool flag;
        int64_t integer;
        double real;
        char *text;
    };
} TableCell;

/* Add the columns, then the cells row by row. Running out of memory sets `failed`. */
typedef struct {
    Column *columns;
    int column_count;
    int column_capacity;
    TableCell *cells;
    int cell_count;
    int cell_capacity;
    char shown[160]; /* see table_show */
    bool continues;  /* the rows follow those of another table, so its CSV has no header */
    bool failed;
} Table;

void table_free(Table *table);
void table_column(Table *table, const char *key, int decimals);
void table_columns(Table *table, const Column *columns, int count);

/* Chooses the columns that people see, and their order, by keys with spaces between. CSV and JSON
 * have them all. */
void table_show(Table *table, const char *keys);

void table_blank(Table *table);
void table_flag(Table *table, bool value);
void table_integer(Table *table, int64_t value);

/* NaN and infinities become blanks. */
void table_real(Table *table, double value);
void table_text(Table *table, const char *value);
void table_format(Table *table, const char *format, ...) PRINTF_LIKE(2);

/* Fills the rest of the row with blanks. */
void table_end_row(Table *table);

int table_rows(const Table *table);
const TableCell *table_cell(const Table *table, int row, int column);

enum { CELL_TEXT_SIZE = 48 };

/* The cell as CSV has it, with no unit; numbers are written into `buffer`. */
const char *table_cell_text(const Table *table, int row, int column, char buffer[CELL_TEXT_SIZE]);

/* Sets `failed` in `copy` if memory runs out. */
void table_copy(Table *copy, const Table *table);

#endif
