#include "beamplan/ui/map/symbols.h"

#include "beamplan/base/memory.h"

#include <stdlib.h>

enum { LONGEST_NAME = 16 };

double symbols_size(const MapContent *content, int beam)
{
    return scenario_beam_width_deg(content->scene->scenario, beam) /
           content->viewport->mesh.width_deg;
}

static char left_sign(const MapContent *content, int beam)
{
    return (char)(content->scene->figures[beam].violations > 0        ? SIGN_FAULT
                  : scene_has_mark(content->scene, beam, MARK_PINNED) ? SIGN_PINNED
                                                                      : ' ');
}

static char right_sign(const MapContent *content, int beam)
{
    return content->recoloured && content->recoloured[beam] ? SIGN_RECOLOURED : ' ';
}

static void draw_brackets(Box box, int left, int right, int y)
{
    draw_char(box, left, y, FILL_SELECTED, '[');
    draw_char(box, right, y, FILL_SELECTED, ']');
}

static void draw_centred(const MapContent *content, int beam, LabelRoom room, int y,
                         const char *text)
{
    const int width = 2 * room.half_width - 1;
    draw_cut(content->viewport->box, room.x - int_min(draw_width(text), width) / 2, y, width,
             symbols_role(content, beam), text);
}

void symbols_label(const MapContent *content, int beam, LabelRoom room)
{
    const Box box = content->viewport->box;
    const Paint *paint = &content->paints[beam];
    const char letters[] = {left_sign(content, beam), paint->symbol, right_sign(content, beam)};
    const int y = room.y + (room.rows == 2);
    for (int i = 0; i < COUNT_OF(letters); i++) {
        if (letters[i] != ' ') {
            draw_char(box, room.x - 1 + i, y, theme_tint(paint->tint), (uint32_t)letters[i]);
        }
    }
    if (room.rows >= 2) {
        draw_centred(content, beam, room, y - 1, content->scene->scenario->beams[beam].name);
    }
    if (room.rows >= 3) {
        draw_centred(content, beam, room, y + 1, paint->value);
    }
    for (int row = 0; beam == content->scene->selected && row < room.rows; row++) {
        draw_brackets(box, room.x - room.half_width, room.x + room.half_width,
                      room.y - (room.rows - 1) / 2 + row);
    }
}

/* A fault comes before a change, and a change before a pin. */
static char one_sign(const MapContent *content, int beam)
{
    const char left = left_sign(content, beam);
    const char right = right_sign(content, beam);
    return (char)(left == SIGN_FAULT || right == ' ' ? left : right);
}

static double importance_of(const MapContent *content, int beam)
{
    const char sign = one_sign(content, beam);
    return content->paints[beam].importance + 1e6 * (sign != ' ') + 1e6 * (sign == SIGN_FAULT);
}

static int name_width(const MapContent *content, int beam)
{
    return int_min(draw_width(content->scene->scenario->beams[beam].name), LONGEST_NAME);
}

/* Where the symbol starts: with a name after it, far enough left to centre the two in the cell. */
static bool place_symbol(const MapContent *content, int beam, bool named, int *x, int *y)
{
    const Viewport *viewport = content->viewport;
    Spot spot = viewport_beam(viewport, content->scene, beam);
    spot.x -= named ? fmax(fmin(name_width(content, beam) + 1, viewport->zoom - 3), 0) / 2 : 0;
    return spot_cell(spot, viewport->box, 0, x, y);
}

/* With a single character, a sign takes the symbol's place. A name is written only if it would
 * cover no other beam in `row`. Returns the next column. */
static int draw_symbol(const MapContent *content, int beam, int x, int y, const int *row)
{
    const Box box = content->viewport->box;
    const Paint *paint = &content->paints[beam];
    const char sign = one_sign(content, beam);
    if (content->viewport->zoom < 2) {
        return draw_format(box, x, y, theme_tint(paint->tint), "%c",
                           sign == ' ' ? paint->symbol : sign);
    }
    const int width = row ? name_width(content, beam) : 0;
    bool clear = row != NULL;
    for (int i = x + 1; clear && i <= x + 2 + width && i < box.width; i++) {
        clear = row[i] == 0;
    }
    x = draw_format(box, x, y, theme_tint(paint->tint), "%c%c", paint->symbol, sign);
    return clear ? draw_cut(box, x, y, width, theme_tint(paint->tint),
                            content->scene->scenario->beams[beam].name)
                 : x;
}

void symbols_draw(const MapContent *content, bool named)
{
    const Box box = content->viewport->box;
    const Scene *scene = content->scene;
    int *owners = NEW_ARRAY(int, box.width *box.height); /* each a beam plus one */
    int x;
    int y;
    if (!owners) {
        return;
    }
    for (int beam = 0; beam < scene->scenario->beam_count; beam++) {
        if (place_symbol(content, beam, named, &x, &y)) {
            int *owner = &owners[y * box.width + x];
            if (!*owner || importance_of(content, beam) > importance_of(content, *owner - 1)) {
                *owner = beam + 1;
            }
        }
    }
    for (y = 0; y < box.height; y++) {
        const int *row = &owners[y * box.width];
        for (x = 0; x < box.width; x++) {
            if (row[x]) {
                draw_symbol(content, row[x] - 1, x, y, named ? row : NULL);
            }
        }
    }
    if (place_symbol(content, scene->selected, named, &x, &y)) {
        const int *row = named ? &owners[y * box.width] : NULL;
        draw_brackets(box, x - 1, draw_symbol(content, scene->selected, x, y, row), y);
    }
    free(owners);
}
