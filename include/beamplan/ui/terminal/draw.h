/* Writing into a part of the screen. Everything is clipped, and any text is safe to pass: control
 * characters are spelt out, and what the locale lacks becomes "?". */
#ifndef BEAMPLAN_UI_TERMINAL_DRAW_H
#define BEAMPLAN_UI_TERMINAL_DRAW_H

#include "beamplan/base/text.h"
#include "beamplan/ui/terminal/theme.h"

/* Places within a box count from its top left corner. */
typedef struct {
    int x;
    int y;
    int width;
    int height;
} Box;

/* The part of `box` that a box at these relative coordinates covers. */
Box box_part(Box box, int x, int y, int width, int height);
bool box_holds(Box box, int screen_x, int screen_y);

/* Moves `top`, the first row shown of `count`, so that `height` rows include `cursor`. */
int scroll_to(int top, int cursor, int count, int height);

int draw_width(const char *text);

/* How many bytes of `text` fit in `width` columns; with `at_space`, ending at a word if it can. */
size_t draw_fitting(const char *text, int width, bool at_space);

void draw_char(Box box, int x, int y, Role role, uint32_t code);
void draw_glyph(Box box, int x, int y, Role role, Glyph glyph);
void draw_fill(Box box, Role role, uint32_t code);

/* These return the column after the text. */
int draw_bytes(Box box, int x, int y, Role role, const char *text, size_t length);
int draw_text(Box box, int x, int y, Role role, const char *text);
int draw_format(Box box, int x, int y, Role role, const char *format, ...) PRINTF_LIKE(5);

/* In at most `width` columns, with a mark where it is cut. */
int draw_cut(Box box, int x, int y, int width, Role role, const char *text);

/* Ends just before column `end`, and returns the column where it starts. */
int draw_right(Box box, int end, int y, Role role, const char *format, ...) PRINTF_LIKE(5);

/* Folded at spaces from row `y` on. Returns the row after it, even if that is outside the box. */
int draw_wrapped(Box box, int y, Role role, const char *text);

/* In the middle of a pane that has nothing else to show. */
void draw_notice(Box box, const char *text);

#endif
