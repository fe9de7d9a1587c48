/* Roles and glyphs, and what this terminal can show for each. */
#ifndef BEAMPLAN_UI_TERMINAL_THEME_H
#define BEAMPLAN_UI_TERMINAL_THEME_H

#include "beamplan/format/layers/tint.h"

#include <curses.h>
#include <stdint.h>

enum { SERIES_INKS = 6 };

/* An ink keeps the terminal's background, and reads on a light or a dark one. A fill sets both. */
typedef enum {
    INK_PLAIN,
    INK_STRONG,
    INK_FAINT,
    INK_ACCENT,
    INK_WARNING,
    INK_ERROR,
    INK_SERIES,
    FILL_HEADER = INK_SERIES + SERIES_INKS,
    FILL_FOCUS,
    FILL_CURSOR,   /* the selection in a pane without the focus */
    FILL_SELECTED, /* on the map, among fills of every colour */
    FILL_ALARM,
    FILL_CAUTION,
    FILL_QUIET,
    FILL_GROUP,
    FILL_HEAT = FILL_GROUP + GROUP_TINTS,
    ROLE_COUNT = FILL_HEAT + HEAT_TINTS,
} Role;

typedef enum {
    GLYPH_ACROSS,
    GLYPH_UPRIGHT,
    GLYPH_TEE_DOWN,
    GLYPH_TEE_UP,
    GLYPH_TEE_LEFT,
    GLYPH_CROSS,
    GLYPH_CORNER,

    GLYPH_BLOCK,
    GLYPH_HALF_BLOCK,
    GLYPH_BAR,
    GLYPH_HELD, /* these five draw a strip of the band */
    GLYPH_MOST_HELD,
    GLYPH_SOME_HELD,
    GLYPH_UPPER_HELD,
    GLYPH_LOWER_HELD,
    GLYPH_DOT,
    GLYPH_MORE,
    GLYPH_UP,
    GLYPH_DOWN,
    GLYPH_RIGHT,
    GLYPH_NEWLINE,
    GLYPH_COUNT,
} Glyph;

/* After terminal_open. Honours NO_COLOR, the locale and TERM as well as its arguments. */
void theme_init(bool colour, bool ascii);

attr_t theme_attributes(Role role);
uint32_t theme_glyph(Glyph glyph);
bool theme_has_braille(void);
/* True if the role colours the background. */
bool theme_fills(Role role);

/* Wraps round. */
Role theme_series(int index);
Role theme_tint(Tint tint);

#endif
