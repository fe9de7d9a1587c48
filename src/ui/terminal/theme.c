#include "beamplan/ui/terminal/theme.h"

#include <langinfo.h>
#include <stdlib.h>
#include <string.h>

enum { OWN = -1 /* the terminal's own colour */, BLACK = 16, WHITE = 231 };

typedef struct {
    short ink;
    short paper;
    attr_t attributes;
} Colours;

typedef struct {
    Colours rich;  /* with 256 colours */
    Colours basic; /* with 8 */
    attr_t plain;
} RoleLook;

#define INK(rich, basic, attributes)                                                               \
    {                                                                                              \
        {rich, OWN, attributes}, {basic, OWN, attributes}, attributes                              \
    }
#define FILL(ink, paper, basic_ink, basic_paper, plain)                                            \
    {                                                                                              \
        {ink, paper, 0}, {COLOR_##basic_ink, COLOR_##basic_paper, 0}, plain                        \
    }

/* The first groups follow Okabe and Ito's palette for colour-blind readers, and the heat levels
 * rise in lightness. Of the 8 colours, only red and magenta read on both black and white. */
static const RoleLook looks[ROLE_COUNT] = {
    [INK_PLAIN] = INK(OWN, OWN, 0),
    [INK_STRONG] = INK(OWN, OWN, A_BOLD),
    [INK_FAINT] = INK(244, OWN, 0),
    [INK_ACCENT] = {{32, OWN, 0}, {OWN, OWN, A_BOLD}, A_BOLD},
    [INK_WARNING] = INK(166, COLOR_MAGENTA, 0),
    [INK_ERROR] = INK(196, COLOR_RED, A_BOLD),
    [INK_SERIES] = INK(32, OWN, 0),
    INK(166, COLOR_MAGENTA, 0),
    INK(133, COLOR_RED, 0),
    INK(29, COLOR_MAGENTA, 0),
    INK(136, COLOR_RED, 0),
    INK(244, OWN, 0),
    [FILL_HEADER] = FILL(WHITE, 24, WHITE, BLUE, A_REVERSE),
    [FILL_FOCUS] = FILL(BLACK, 117, BLACK, CYAN, A_REVERSE),
    [FILL_CURSOR] = FILL(BLACK, 250, BLACK, WHITE, A_UNDERLINE),
    [FILL_SELECTED] = INK(OWN, OWN, A_BOLD | A_REVERSE),
    [FILL_ALARM] = FILL(WHITE, 160, WHITE, RED, A_REVERSE),
    [FILL_CAUTION] = FILL(BLACK, 220, BLACK, YELLOW, A_REVERSE | A_BOLD),
    [FILL_QUIET] = {{WHITE, 241, 0}, {OWN, OWN, 0}, 0},
    [FILL_GROUP] = FILL(BLACK, 214, BLACK, YELLOW, 0),
    FILL(BLACK, 117, BLACK, CYAN, 0),
    FILL(BLACK, 36, WHITE, BLUE, 0),
    FILL(BLACK, 228, BLACK, WHITE, 0),
    FILL(WHITE, 25, WHITE, MAGENTA, 0),
    FILL(BLACK, 166, BLACK, GREEN, 0),
    FILL(BLACK, 175, WHITE, RED, 0),
    FILL(BLACK, 253, BLACK, YELLOW, 0),
    FILL(WHITE, 90, BLACK, CYAN, 0),
    FILL(BLACK, 151, WHITE, BLUE, 0),
    FILL(WHITE, 94, BLACK, WHITE, 0),
    FILL(BLACK, 105, WHITE, MAGENTA, 0),
    [FILL_HEAT] = FILL(WHITE, 54, WHITE, BLUE, 0),
    FILL(WHITE, 25, WHITE, MAGENTA, 0),
    FILL(WHITE, 30, WHITE, MAGENTA, 0),
    FILL(BLACK, 37, BLACK, GREEN, 0),
    FILL(BLACK, 78, BLACK, CYAN, 0),
    FILL(BLACK, 149, BLACK, YELLOW, 0),
    FILL(BLACK, 227, BLACK, WHITE, 0),
};

/* In ASCII, in the few hundred characters of a console font, and in full. */
static const uint32_t glyphs[GLYPH_COUNT][3] = {
    [GLYPH_ACROSS] = {'-', 0x2500, 0x2500},     [GLYPH_UPRIGHT] = {'|', 0x2502, 0x2502},
    [GLYPH_TEE_DOWN] = {'+', 0x252C, 0x252C},   [GLYPH_TEE_UP] = {'+', 0x2534, 0x2534},
    [GLYPH_TEE_LEFT] = {'+', 0x2524, 0x2524},   [GLYPH_CROSS] = {'+', 0x253C, 0x253C},
    [GLYPH_CORNER] = {'+', 0x2514, 0x2514},     [GLYPH_BLOCK] = {'#', 0x2588, 0x2588},
    [GLYPH_HALF_BLOCK] = {'.', '.', 0x2584},    [GLYPH_DOT] = {'.', 0xB7, 0xB7},
    [GLYPH_MORE] = {'~', '~', 0x2026},          [GLYPH_UP] = {'^', 0x2191, 0x2191},
    [GLYPH_DOWN] = {'v', 0x2193, 0x2193},       [GLYPH_RIGHT] = {'>', 0x2192, 0x2192},
    [GLYPH_BAR] = {'|', 0x25A0, 0x25A0},        [GLYPH_HELD] = {'=', 0x2588, 0x2587},
    [GLYPH_MOST_HELD] = {'%', 0x2592, 0x2592},  [GLYPH_SOME_HELD] = {':', 0x2591, 0x2591},
    [GLYPH_UPPER_HELD] = {'^', 0x2580, 0x2580}, [GLYPH_LOWER_HELD] = {'_', 0x2584, 0x2584},
    [GLYPH_NEWLINE] = {'$', 0xB6, 0x21B5},
};

typedef enum { FONT_ASCII, FONT_CONSOLE, FONT_FULL } Font;

static struct {
    attr_t attributes[ROLE_COUNT];
    Font font;
    bool colour;
} theme;

static Font find_font(bool ascii)
{
    const char *type = termname();
    if (ascii || strcmp(nl_langinfo(CODESET), "UTF-8") != 0 || strncmp(type, "vt", 2) == 0) {
        return FONT_ASCII;
    }
    return strncmp(type, "linux", 5) == 0 ? FONT_CONSOLE : FONT_FULL;
}

/* A terminal with direct colour has the first 8, but no palette of 256. */
static Colours colours_of(Role role)
{
    return COLORS == 256 ? looks[role].rich : looks[role].basic;
}

void theme_init(bool colour, bool ascii)
{
    const char *refusal = getenv("NO_COLOR");
    theme.font = find_font(ascii);
    theme.colour = colour && !(refusal && *refusal) && has_colors() && start_color() == OK &&
                   use_default_colors() == OK && COLOR_PAIRS > ROLE_COUNT;
    for (int role = 0; role < ROLE_COUNT; role++) {
        const Colours look = colours_of((Role)role);
        theme.attributes[role] = theme.colour ? look.attributes : looks[role].plain;
        if (theme.colour && look.ink != OWN) {
            init_pair((short)role, look.ink, look.paper);
            theme.attributes[role] |= COLOR_PAIR(role);
        }
    }
}

attr_t theme_attributes(Role role)
{
    return theme.attributes[role];
}

uint32_t theme_glyph(Glyph glyph)
{
    return glyphs[glyph][theme.font];
}

bool theme_has_braille(void)
{
    return theme.font == FONT_FULL;
}

bool theme_fills(Role role)
{
    return theme.colour && colours_of(role).paper != OWN;
}

Role theme_series(int index)
{
    return (Role)(INK_SERIES + index % SERIES_INKS);
}

Role theme_tint(Tint tint)
{
    static const Role others[] = {
        [TINT_NONE] = INK_FAINT, [TINT_QUIET] = FILL_QUIET, [TINT_ALARM] = FILL_ALARM};
    return tint < TINT_GROUP ? others[tint] : (Role)(FILL_GROUP + (tint - TINT_GROUP));
}
