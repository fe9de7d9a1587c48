/* All that the console has said, folded to the width of the screen. */
#ifndef BEAMPLAN_UI_PANES_SCROLLBACK_H
#define BEAMPLAN_UI_PANES_SCROLLBACK_H

#include "beamplan/ui/terminal/draw.h"

typedef enum {
    LINE_TYPED = 'a',
    LINE_MESSAGE,
    LINE_HINT,
    LINE_WARNING,
    LINE_ERROR,
    LINE_HEADING, /* these two are never folded, so that their columns stay aligned */
    LINE_TABLE,
} LineKind;

typedef struct {
    size_t start; /* in the scrollback's text */
    size_t length;
    LineKind kind;
} ScreenRow;

/* Starts zeroed. The oldest lines go when it grows large. */
typedef struct {
    Text text;     /* each line is its kind, its bytes and a terminator */
    size_t latest; /* where the latest command's lines start */
    size_t folded; /* how much of the text the rows cover */
    int width;
    ScreenRow *rows;
    int row_count;
    int row_capacity;
} Scrollback;

void scrollback_free(Scrollback *scrollback);

/* Adds each line of `lines` after `lead`. */
void scrollback_add(Scrollback *scrollback, LineKind kind, const char *lead, const char *lines);

/* What is added from now on is the latest. */
void scrollback_mark(Scrollback *scrollback);

/* Brings the rows up to date. */
void scrollback_fold(Scrollback *scrollback, int width);

/* The rows since the mark, apart from the command itself. */
int scrollback_latest_rows(const Scrollback *scrollback);

/* From row `top` on, with tables moved `aside` columns left. True if a row was too wide. */
bool scrollback_draw(const Scrollback *scrollback, Box box, int top, int aside);

#endif
