#include "beamplan/ui/panes/scrollback.h"

#include "beamplan/base/memory.h"

#include <stdlib.h>
#include <string.h>

enum { BYTES_KEPT = 4 << 20 };

void scrollback_free(Scrollback *scrollback)
{
    text_free(&scrollback->text);
    free(scrollback->rows);
    *scrollback = (Scrollback){0};
}

static void unfold(Scrollback *scrollback)
{
    scrollback->folded = 0;
    scrollback->row_count = 0;
}

static void forget_oldest(Scrollback *scrollback)
{
    Text *text = &scrollback->text;
    size_t cut = text->length - BYTES_KEPT;
    cut += strlen(text->bytes + cut) + 1;
    text->length -= cut;
    memmove(text->bytes, text->bytes + cut, text->length + 1);
    scrollback->latest = scrollback->latest > cut ? scrollback->latest - cut : 0;
    unfold(scrollback);
}

void scrollback_add(Scrollback *scrollback, LineKind kind, const char *lead, const char *lines)
{
    Text *text = &scrollback->text;
    while (*lines) {
        const size_t length = strcspn(lines, "\n");
        text_format(text, "%c%s%.*s%c", kind, lead, (int)length, lines, '\0');
        text->failed = false; /* the line is lost, but the next may fit */
        lines += length + (lines[length] != '\0');
        if (text->length > 2 * BYTES_KEPT) {
            forget_oldest(scrollback);
        }
    }
}

void scrollback_mark(Scrollback *scrollback)
{
    scrollback->latest = scrollback->text.length;
}

static void add_row(Scrollback *scrollback, ScreenRow row)
{
    ScreenRow *rows = array_grow(scrollback->rows, &scrollback->row_capacity,
                                 scrollback->row_count + 1, sizeof *rows);
    if (rows) {
        scrollback->rows = rows;
        rows[scrollback->row_count++] = row;
    }
}

void scrollback_fold(Scrollback *scrollback, int width)
{
    const char *text = scrollback->text.bytes;
    if (width != scrollback->width) {
        scrollback->width = width;
        unfold(scrollback);
    }
    for (size_t at = scrollback->folded; at < scrollback->text.length; scrollback->folded = ++at) {
        const LineKind kind = (LineKind)text[at++];
        do {
            size_t length = kind >= LINE_HEADING ? 0 : draw_fitting(text + at, width, true);
            length = length > 0 ? length : strlen(text + at);
            add_row(scrollback, (ScreenRow){at, length, kind});
            at += length + strspn(text + at + length, " ");
        } while (text[at]);
    }
}

int scrollback_latest_rows(const Scrollback *scrollback)
{
    int row = scrollback->row_count;
    while (row > 0 && scrollback->rows[row - 1].start >= scrollback->latest &&
           scrollback->rows[row - 1].kind != LINE_TYPED) {
        row--;
    }
    return scrollback->row_count - row;
}

bool scrollback_draw(const Scrollback *scrollback, Box box, int top, int aside)
{
    static const Role roles[] = {INK_STRONG, INK_PLAIN,  INK_FAINT, INK_WARNING,
                                 INK_ERROR,  INK_ACCENT, INK_PLAIN};
    bool cut = false;
    for (int y = 0; y < box.height && top + y < scrollback->row_count; y++) {
        const ScreenRow row = scrollback->rows[top + y];
        if (draw_bytes(box, row.kind >= LINE_HEADING ? -aside : 0, y, roles[row.kind - LINE_TYPED],
                       scrollback->text.bytes + row.start, row.length) > box.width) {
            draw_glyph(box, box.width - 1, y, INK_FAINT, GLYPH_MORE);
            cut = true;
        }
    }
    return cut;
}
