#include "beamplan/ui/console.h"

#include "beamplan/ui/terminal/editor.h"

#include <string.h>

void console_fold(Ui *ui)
{
    Console *console = &ui->console;
    console->spread = console->spread == SPREAD_LITTLE ? SPREAD_LITTLE : SPREAD_NONE;
    console->from_start = false;
    console->rows_back = console->columns_aside = 0;
}

void console_begin_answer(Ui *ui)
{
    console_fold(ui);
    ui->console.spread = SPREAD_LITTLE;
    scrollback_mark(&ui->console.scrollback);
}

void console_say(Ui *ui, LineKind kind, const char *text)
{
    console_begin_answer(ui);
    scrollback_add(&ui->console.scrollback, kind, "", text);
}

void console_ask(Ui *ui, Asking asking, const char *lead, const char *text)
{
    text_clear(&ui->console.lead);
    text_add(&ui->console.lead, lead);
    text_clear(&ui->console.put_by);
    text_add(&ui->console.put_by, editor_line().text);
    ui->console.asking = asking;
    editor_reset(text);
}

void console_end_asking(Ui *ui)
{
    if (ui->console.asking != ASKING_NOTHING) {
        ui->console.asking = ASKING_NOTHING;
        editor_reset(text_string(&ui->console.put_by));
    }
}

/* A pasted line end shows as one character. Returns the column after the text. */
static int draw_typed(Box row, int x, const char *text, size_t length)
{
    for (const char *end; (end = memchr(text, '\n', length)); text = end + 1) {
        x = draw_bytes(row, x, 0, INK_PLAIN, text, (size_t)(end - text));
        draw_glyph(row, x++, 0, INK_ACCENT, GLYPH_NEWLINE);
        length -= (size_t)(end + 1 - text);
    }
    return draw_bytes(row, x, 0, INK_PLAIN, text, length);
}

void console_draw_line(Ui *ui, Box row, const char *prompt)
{
    const EditorLine line = editor_line();
    const int start = draw_text(row, 0, 0, INK_ACCENT, *line.prompt ? line.prompt : prompt);
    const Box field = box_part(row, start, 0, row.width, 1);
    const int point = draw_typed((Box){0}, 0, line.text, line.point);
    const int stride = int_max(field.width / 3, 1);
    const int shift = point < field.width ? 0 : ((point - field.width) / stride + 1) * stride;
    draw_typed(field, -shift, line.text, strlen(line.text));
    if (shift > 0) {
        draw_glyph(field, 0, 0, INK_FAINT, GLYPH_MORE);
    }
    ui->cursor.shown = field.width > 0 && field.height > 0;
    ui->cursor.x = field.x + point - shift;
    ui->cursor.y = field.y;
}
