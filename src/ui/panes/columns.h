/* A table drawn row by row, whose columns give way in order of rank as the pane narrows. */
#ifndef BEAMPLAN_UI_PANES_COLUMNS_H
#define BEAMPLAN_UI_PANES_COLUMNS_H

#include "beamplan/network/scenario.h"
#include "beamplan/ui/terminal/draw.h"

enum { MAX_SCREEN_COLUMNS = 12 };

typedef struct {
    const char *heading; /* NULL leaves the column out */
    int width;
    bool left;
    int rank; /* below MAX_SCREEN_COLUMNS; the highest is the first to go */
} ScreenColumn;

/* Fill in the box and the items. The last item takes what room is left, if it is aligned left. */
typedef struct {
    Box box;
    ScreenColumn items[MAX_SCREEN_COLUMNS];
    int starts[MAX_SCREEN_COLUMNS]; /* negative for one that is not shown */
    int y;
    int next;
    Role row_role;
} Columns;

/* Draws the headings, with an arrow at `sorted` unless that is -1. */
void columns_begin(Columns *table, int sorted, bool descending);

/* A role other than INK_PLAIN fills the row, and overrides those of its cells. */
void columns_row(Columns *table, Role role);
void columns_cell(Columns *table, Role role, const char *format, ...) PRINTF_LIKE(3);

/* Enough for every beam's name, within reason. */
int columns_name_width(const Scenario *scenario, Box box);

#endif
