#include "columns.h"

#include "beamplan/base/maths.h"

static void arrange(Columns *table)
{
    bool shown[MAX_SCREEN_COLUMNS] = {0};
    int room = table->box.width + 1;
    int count = 0;
    for (int rank = 0; rank < MAX_SCREEN_COLUMNS; rank++) {
        for (int i = 0; i < MAX_SCREEN_COLUMNS; i++) {
            ScreenColumn *item = &table->items[i];
            if (item->heading && item->rank == rank) {
                item->width = int_max(item->width, draw_width(item->heading));
                shown[i] = rank == 0 || item->width < room;
                room -= shown[i] ? item->width + 1 : 0;
                count += shown[i];
            }
        }
    }
    bool ends_in_text = false; /* which has a use for spare room */
    for (int i = 0; i < MAX_SCREEN_COLUMNS; i++) {
        ends_in_text = shown[i] ? table->items[i].left : ends_in_text;
    }
    const int gap = 1 + int_max(int_min(room / int_max(count, 1), ends_in_text ? 2 : 4), 0);
    for (int i = 0, x = 0; i < MAX_SCREEN_COLUMNS; i++) {
        ScreenColumn *item = &table->items[i];
        table->starts[i] = shown[i] ? x : -1;
        if (shown[i] && --count == 0 && item->left) {
            item->width = table->box.width - x;
        }
        x += shown[i] ? item->width + gap : 0;
    }
}

void columns_begin(Columns *table, int sorted, bool descending)
{
    arrange(table);
    table->y = -1;
    columns_row(table, INK_PLAIN);
    for (int i = 0; i < MAX_SCREEN_COLUMNS; i++) {
        const ScreenColumn *item = &table->items[i];
        columns_cell(table, INK_ACCENT, "%s", item->heading ? item->heading : "");
        if (i == sorted && item->heading && table->starts[i] >= 0) {
            const int width = draw_width(item->heading);
            draw_glyph(table->box,
                       table->starts[i] + (item->left ? width : item->width - width - 1), 0,
                       INK_ACCENT, descending ? GLYPH_DOWN : GLYPH_UP);
        }
    }
}

void columns_row(Columns *table, Role role)
{
    table->y++;
    table->next = 0;
    table->row_role = role;
    draw_fill(box_part(table->box, 0, table->y, table->box.width, 1), role, ' ');
}

void columns_cell(Columns *table, Role role, const char *format, ...)
{
    const ScreenColumn *item = &table->items[table->next];
    const int start = table->starts[table->next++];
    char text[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (start >= 0) {
        const int spare = item->left ? 0 : int_max(item->width - draw_width(text), 0);
        draw_cut(table->box, start + spare, table->y, item->width - spare,
                 table->row_role == INK_PLAIN ? role : table->row_role, text);
    }
}

int columns_name_width(const Scenario *scenario, Box box)
{
    int width = 4;
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        width = int_max(width, draw_width(scenario->beams[beam].name));
    }
    return int_min(width, int_max(box.width / 4, 4));
}
