#include "beamplan/ui/terminal/draw.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/utf8.h"

#include <string.h>
#include <wchar.h>

enum { ESCAPE_WIDTH = 4 /* \xNN */, FORMAT_SIZE = 512 };

/* One character of a text, as it will be shown. */
typedef struct {
    uint32_t code;
    int bytes;
    int width;
    bool escaped;
} Letter;

static Letter read_letter(const char *text)
{
    Letter letter = {0};
    letter.bytes = int_max(utf8_decode(text, &letter.code), 1);
    letter.escaped = utf8_is_control(letter.code);
    letter.width = letter.escaped ? ESCAPE_WIDTH * letter.bytes : wcwidth((wchar_t)letter.code);
    if (letter.width < 0) {
        letter.code = '?';
        letter.width = 1;
    }
    return letter;
}

Box box_part(Box box, int x, int y, int width, int height)
{
    const int left = int_max(x, 0);
    const int top = int_max(y, 0);
    return (Box){box.x + left, box.y + top, int_max(int_min(x + width, box.width) - left, 0),
                 int_max(int_min(y + height, box.height) - top, 0)};
}

bool box_holds(Box box, int screen_x, int screen_y)
{
    return screen_x >= box.x && screen_x < box.x + box.width && screen_y >= box.y &&
           screen_y < box.y + box.height;
}

int scroll_to(int top, int cursor, int count, int height)
{
    /* By half a page: scrolling at each step would send the whole pane at each step. */
    if (cursor >= 0 && (cursor < top || cursor >= top + height)) {
        top = cursor - height / 2;
    }
    return int_max(int_min(top, count - height), 0);
}

int draw_width(const char *text)
{
    int width = 0;
    while (*text) {
        const Letter letter = read_letter(text);
        width += letter.width;
        text += letter.bytes;
    }
    return width;
}

size_t draw_fitting(const char *text, int width, bool at_space)
{
    size_t length = 0;
    size_t word_end = 0;
    while (text[length]) {
        const Letter letter = read_letter(text + length);
        word_end = letter.code == ' ' ? length : word_end;
        width -= letter.width;
        if (width < 0) {
            return at_space && word_end > 0 ? word_end : length;
        }
        length += (size_t)letter.bytes;
    }
    return length;
}

static void put(Role role, uint32_t code)
{
    const attr_t attributes = theme_attributes(role);
    cchar_t cell;
    setcchar(&cell, (wchar_t[]){(wchar_t)code, 0}, attributes & ~A_COLOR,
             (short)PAIR_NUMBER((int)attributes), NULL);
    add_wch(&cell);
}

void draw_char(Box box, int x, int y, Role role, uint32_t code)
{
    if (box_holds(box, box.x + x, box.y + y) && move(box.y + y, box.x + x) == OK) {
        put(role, code);
    }
}

void draw_glyph(Box box, int x, int y, Role role, Glyph glyph)
{
    draw_char(box, x, y, role, theme_glyph(glyph));
}

void draw_fill(Box box, Role role, uint32_t code)
{
    for (int y = 0; y < box.height; y++) {
        for (int x = 0; x < box.width; x++) {
            draw_char(box, x, y, role, code);
        }
    }
}

int draw_bytes(Box box, int x, int y, Role role, const char *text, size_t length)
{
    bool after_letter = false; /* an accent needs one to sit on */
    for (const char *end = text + length; text < end;) {
        const Letter letter = read_letter(text);
        const bool fits = x + letter.width <= box.width && box_holds(box, box.x + x, box.y + y);
        for (int i = 0; letter.escaped && i < letter.bytes; i++) {
            draw_format(box, x + i * ESCAPE_WIDTH, y, role, "\\x%02x", (unsigned char)text[i]);
        }
        if (letter.width == 0 && after_letter && fits) {
            put(role, letter.code);
        } else if (letter.width > 0 && !letter.escaped && fits) {
            draw_char(box, x, y, role, letter.code);
        }
        after_letter = fits && (after_letter || letter.width > 0);
        x += letter.width;
        text += letter.bytes;
    }
    return x;
}

int draw_text(Box box, int x, int y, Role role, const char *text)
{
    return draw_bytes(box, x, y, role, text, strlen(text));
}

int draw_format(Box box, int x, int y, Role role, const char *format, ...)
{
    char text[FORMAT_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    return draw_text(box, x, y, role, text);
}

int draw_cut(Box box, int x, int y, int width, Role role, const char *text)
{
    if (draw_width(text) <= width) {
        return draw_text(box, x, y, role, text);
    }
    if (width > 0) {
        x = draw_bytes(box, x, y, role, text, draw_fitting(text, width - 1, false));
        draw_glyph(box, x++, y, role, GLYPH_MORE);
    }
    return x;
}

int draw_right(Box box, int end, int y, Role role, const char *format, ...)
{
    char text[FORMAT_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    const int start = end - draw_width(text);
    draw_text(box, start, y, role, text);
    return start;
}

int draw_wrapped(Box box, int y, Role role, const char *text)
{
    for (size_t length; (length = draw_fitting(text, box.width, true)) > 0; y++) {
        draw_bytes(box, 0, y, role, text, length);
        text += length + strspn(text + length, " ");
    }
    return y;
}

void draw_notice(Box box, const char *text)
{
    const int width = int_min(draw_width(text), box.width);
    const int rows = draw_wrapped((Box){.width = width}, 0, INK_FAINT, text);
    draw_wrapped(box_part(box, (box.width - width) / 2, 0, width, box.height),
                 int_max((box.height - rows) / 2, 0), INK_FAINT, text);
}
