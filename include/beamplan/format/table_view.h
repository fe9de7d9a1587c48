/* A table as people read it, in a terminal or on a page: the columns that it shows, under their
 * names, with a unit after each number. All of that follows from the columns' keys. */
#ifndef BEAMPLAN_FORMAT_TABLE_VIEW_H
#define BEAMPLAN_FORMAT_TABLE_VIEW_H

#include "beamplan/base/text.h"
#include "beamplan/format/column_label.h"

typedef struct {
    int column; /* in the table */
    ColumnLabel label;
    bool left;    /* text aligns left, numbers right */
    bool sign;    /* a change shows its plus */
    int prefix;   /* the power of 1000 that its numbers share; -1 if they lie too far apart */
    int decimals; /* under that prefix */
} ViewColumn;

typedef struct {
    const Table *table;
    ViewColumn *columns;
    int count;
} TableView;

/* False if memory runs out. The table must outlast the view. */
bool table_view_open(TableView *view, const Table *table);
void table_view_close(TableView *view);

/* Appends a cell, with its control characters spelt out. Row -1 is the heading. */
void table_view_cell(const TableView *view, int row, int column, Text *out);

#endif
