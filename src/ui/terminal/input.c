#include "beamplan/ui/terminal/input.h"

#include "beamplan/base/memory.h"
#include "beamplan/base/utf8.h"
#include "beamplan/shell/words.h"

#include <curses.h>
#include <stdlib.h>
#include <string.h>

enum { ESCAPE = 27, DELETE = 127, PASTE_PATIENCE_MS = 2000 };

/* Codes of our own, clear of those that ncurses gives to a terminal's extra keys. */
enum { CODE_PASTE = 0x4000, CODE_PASTE_END, CODE_WORD_LEFT, CODE_WORD_RIGHT };

typedef struct {
    int code;
    const char *name;
    bool edits; /* the line editor gets its first sequence */
    const char *sequences[4];
} NamedKey;

static const NamedKey named_keys[] = {
    {KEY_UP, "Up", true, {"\033[A", "\033OA"}},
    {KEY_DOWN, "Down", true, {"\033[B", "\033OB"}},
    {KEY_RIGHT, "Right", true, {"\033[C", "\033OC"}},
    {KEY_LEFT, "Left", true, {"\033[D", "\033OD"}},
    {KEY_HOME, "Home", true, {"\033[H", "\033OH", "\033[1~", "\033[7~"}},
    {KEY_END, "End", true, {"\033[F", "\033OF", "\033[4~", "\033[8~"}},
    {KEY_DC, "Delete", true, {"\033[3~"}},
    {KEY_BACKSPACE, "Backspace", true, {"\177"}},
    {KEY_ENTER, "Enter", true, {"\r", "\n"}},
    {CODE_WORD_LEFT, "Ctrl-Left", true, {"\033[1;5D", "\033[1;3D"}},
    {CODE_WORD_RIGHT, "Ctrl-Right", true, {"\033[1;5C", "\033[1;3C"}},
    {KEY_PPAGE, "PgUp", false, {"\033[5~"}},
    {KEY_NPAGE, "PgDn", false, {"\033[6~"}},
    {KEY_SR, "Shift-Up", false, {"\033[1;2A"}},
    {KEY_SF, "Shift-Down", false, {"\033[1;2B"}},
    {KEY_SRIGHT, "Shift-Right", false, {"\033[1;2C"}},
    {KEY_SLEFT, "Shift-Left", false, {"\033[1;2D"}},
    {KEY_BTAB, "Shift-Tab", false, {"\033[Z"}},
    {KEY_F(1), "F1", false, {"\033OP", "\033[11~"}},
    {KEY_F(2), "F2", false, {"\033OQ", "\033[12~"}},
    {KEY_F(3), "F3", false, {"\033OR", "\033[13~"}},
    {KEY_F(4), "F4", false, {"\033OS", "\033[14~"}},
    {KEY_F(5), "F5", false, {"\033[15~"}},
    {KEY_F(6), "F6", false, {"\033[17~"}},
    {KEY_F(7), "F7", false, {"\033[18~"}},
    {KEY_F(8), "F8", false, {"\033[19~"}},
    {KEY_F(9), "F9", false, {"\033[20~"}},
    {KEY_F(10), "F10", false, {"\033[21~"}},
    {CODE_PASTE, "", false, {"\033[200~"}},
    {CODE_PASTE_END, "", false, {"\033[201~"}},
};

void input_define_keys(void)
{
    for (const NamedKey *key = named_keys; key < named_keys + COUNT_OF(named_keys); key++) {
        for (int i = 0; i < COUNT_OF(key->sequences) && key->sequences[i]; i++) {
            define_key(key->sequences[i], 0);
            define_key(key->sequences[i], key->code);
        }
    }
}

static int next_code(int patience_ms)
{
    timeout(patience_ms);
    return getch();
}

/* Keeps text and line ends, and nothing that could act as a key. */
static bool read_paste(Event *event)
{
    Text text = {0};
    for (int code; (code = next_code(PASTE_PATIENCE_MS)) != ERR && code != CODE_PASTE_END;) {
        const int byte = code == KEY_ENTER ? '\n' : code == '\t' ? ' ' : code;
        if (text.length <= MAX_LINE_BYTES && (byte == '\n' || (byte >= ' ' && byte <= 0xFF))) {
            text_add_bytes(&text, &(char){(char)byte}, 1);
        }
    }
    while (text.length > 0 && text.bytes[text.length - 1] == '\n') {
        text.bytes[--text.length] = '\0';
    }
    *event = (Event){.kind = PASTE, .pasted = text.bytes};
    return text.bytes != NULL;
}

/* A press and its release that arrive together are reported once, the later first. */
static bool read_mouse(Event *event)
{
    for (MEVENT mouse; getmouse(&mouse) == OK;) {
        if (mouse.bstate &
            (BUTTON1_PRESSED | BUTTON1_CLICKED | BUTTON4_PRESSED | BUTTON5_PRESSED)) {
            *event = (Event){.kind = mouse.bstate & BUTTON4_PRESSED   ? WHEEL_UP
                                     : mouse.bstate & BUTTON5_PRESSED ? WHEEL_DOWN
                                                                      : CLICK,
                             .x = mouse.x,
                             .y = mouse.y};
        }
    }
    return event->kind != KEYSTROKE;
}

/* Esc alone, Alt with a key, or a sequence that nobody knows, which is dropped whole. */
static bool read_escape(Event *event)
{
    int code = next_code(0);
    if (code == '[') {
        while ((code = next_code(get_escdelay())) >= ' ' && code < '@') {
        }
        return false;
    }
    const int byte = code == KEY_BACKSPACE ? DELETE : code;
    if (byte >= ' ' && byte <= DELETE) {
        snprintf(event->name, sizeof event->name, "Alt-%c", byte);
        snprintf(event->bytes, sizeof event->bytes, "\033%c", byte);
        return true;
    }
    if (code != ERR) {
        ungetch(code);
    }
    *event = (Event){.name = "Esc", .bytes = "\033"};
    return true;
}

/* Whole characters only: half of one would corrupt a search. */
static bool read_character(int lead, Event *event)
{
    const int length = lead < 0xC0 ? 1 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    event->bytes[0] = (char)lead;
    for (int i = 1; i < length; i++) {
        const int code = next_code(get_escdelay());
        if (code < 0x80 || code >= 0xC0) {
            if (code != ERR) {
                ungetch(code);
            }
            return false;
        }
        event->bytes[i] = (char)code;
    }
    if (lead < ' ' && lead != '\t') {
        snprintf(event->name, sizeof event->name, "Ctrl-%c", lead + '@');
    } else {
        snprintf(event->name, sizeof event->name, "%s",
                 lead == '\t'  ? "Tab"
                 : lead == ' ' ? "Space"
                               : event->bytes);
    }
    return utf8_valid(event->bytes);
}

static bool decode(int code, Event *event)
{
    *event = (Event){0};
    switch (code) {
    case CODE_PASTE:
        return read_paste(event);
    case KEY_MOUSE:
        return read_mouse(event);
    case ESCAPE:
        return read_escape(event);
    default:
        break;
    }
    for (const NamedKey *key = named_keys; key < named_keys + COUNT_OF(named_keys); key++) {
        if (key->code == code) {
            snprintf(event->name, sizeof event->name, "%s", key->name);
            snprintf(event->bytes, sizeof event->bytes, "%s", key->edits ? key->sequences[0] : "");
            return true;
        }
    }
    return code <= 0xFF && read_character(code, event);
}

static Event *event_at(Input *input, int index)
{
    return &input->events[(input->first + index) % MAX_EVENTS];
}

void input_read(Input *input)
{
    for (int code; input->count < MAX_EVENTS && (code = next_code(0)) != ERR;) {
        input->count += decode(code, event_at(input, input->count));
    }
}

bool input_take(Input *input, Event *event)
{
    if (input->count == 0) {
        return false;
    }
    *event = *event_at(input, 0);
    input->first = (input->first + 1) % MAX_EVENTS;
    input->count--;
    return true;
}

const Event *input_peek(const Input *input)
{
    return input->count > 0 ? &input->events[input->first] : NULL;
}

int key_place(const char *keys, const char *name)
{
    for (int which = 0; keys && *keys; which++) {
        const size_t length = strcspn(keys, " ");
        if (length == strlen(name) && strncmp(keys, name, length) == 0) {
            return which;
        }
        keys += length + (keys[length] == ' ');
    }
    return -1;
}

static void drop(Input *input, int count)
{
    for (Event event; count > 0 && input_take(input, &event); count--) {
        free(event.pasted);
    }
}

int input_take_repeats(Input *input, const char *name, int kept)
{
    int count = 0;
    while (count < input->count && strcmp(event_at(input, count)->name, name) == 0) {
        count++;
    }
    count = count > kept ? count - kept : 0;
    drop(input, count);
    return count;
}

bool input_take_through(Input *input, const char *name)
{
    for (int i = 0; i < input->count; i++) {
        if (strcmp(event_at(input, i)->name, name) == 0) {
            drop(input, i + 1);
            return true;
        }
    }
    return false;
}

void input_clear(Input *input)
{
    drop(input, input->count);
}
