#include "beamplan/ui/map/symbols.h"

#include "beamplan/base/memory.h"
#include "beamplan/format/layers/band.h"

#include <stdlib.h>

enum { LONGEST_NAME = 16, NARROWEST_STRIP = 7, WIDEST_STRIP = 48, SIGNS_WIDTH = 3 };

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

/* Two polarisations share a character, the first above the second. */
static Glyph strip_glyph(const Parameters *parameters, const Strip *strip, int first, int end)
{
    static const Glyph one[] = {[USE_FREE] = GLYPH_DOT,
                                [USE_SOME] = GLYPH_SOME_HELD,
                                [USE_MOST] = GLYPH_MOST_HELD,
                                [USE_HELD] = GLYPH_HELD};
    static const Glyph two[] = {GLYPH_DOT, GLYPH_UPPER_HELD, GLYPH_LOWER_HELD, GLYPH_HELD};
    const int second = parameters->band.channels;
    const BandUse use = strip_holding(strip, first, end);
    return parameters->band.polarisations == 1
               ? one[use]
               : two[(use != USE_FREE) +
                     2 * (strip_holding(strip, second + first, second + end) != USE_FREE)];
}

static void draw_strip(const MapContent *content, int beam, LabelRoom room, int y)
{
    const Scenario *scenario = content->scene->scenario;
    const int frequencies = scenario->parameters.band.channels;
    const Strip strip = band_strip(scenario, NULL, beam);
    const int most = int_min(2 * room.half_width - 1, WIDEST_STRIP);
    const int width = frequencies <= most ? most / frequencies * frequencies : most;
    for (int i = 0; i < width; i++) {
        const int first = i * frequencies / width;
        draw_glyph(content->viewport->box, room.x - width / 2 + i, y, symbols_role(content, beam),
                   strip_glyph(&scenario->parameters, &strip, first,
                               int_max((i + 1) * frequencies / width, first + 1)));
    }
}

/* With the symbol at column `x`. */
static void draw_signs(const MapContent *content, int beam, int x, int y)
{
    const char letters[SIGNS_WIDTH] = {
        left_sign(content, beam), content->layer->paints[beam].symbol, right_sign(content, beam)};
    for (int i = 0; i < SIGNS_WIDTH; i++) {
        if (letters[i] != ' ') {
            draw_char(content->viewport->box, x - 1 + i, y, symbols_role(content, beam),
                      (uint32_t)letters[i]);
        }
    }
}

void symbols_label(const MapContent *content, int beam, LabelRoom room)
{
    const Box box = content->viewport->box;
    const char *name = content->scene->scenario->beams[beam].name;
    const int width = 2 * room.half_width - 1;
    const bool has_strip = width >= NARROWEST_STRIP && content->scene->figures[beam].carriers > 0 &&
                           content->layer->paints[beam].symbol != SYMBOL_OUTSIDE;
    const bool strip_first = has_strip && content->layer->kind == LAYER_GROUPS;
    if (room.rows == 2 && strip_first && SIGNS_WIDTH + draw_width(name) <= width) {
        const int left = room.x - (SIGNS_WIDTH + draw_width(name)) / 2;
        draw_signs(content, beam, left + 1, room.y);
        draw_text(box, left + SIGNS_WIDTH, room.y, symbols_role(content, beam), name);
        draw_strip(content, beam, room, room.y + 1);
    } else {
        const int y = room.y + (room.rows == 2);
        draw_signs(content, beam, room.x, y);
        if (room.rows >= 2) {
            draw_centred(content, beam, room, y - 1, name);
        }
        if (room.rows >= 3 + strip_first) {
            draw_centred(content, beam, room, y + 1, content->layer->paints[beam].value);
        }
        if (has_strip && room.rows >= 4 - strip_first) {
            draw_strip(content, beam, room, y + int_min(room.rows - 2, 2));
        }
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
    return content->layer->paints[beam].importance + 1e6 * (sign != ' ') +
           1e6 * (sign == SIGN_FAULT);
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
    const Paint *paint = &content->layer->paints[beam];
    const char sign = one_sign(content, beam);
    if (!paint->symbol) {
        return sign == SIGN_FAULT ? draw_format(box, x, y, FILL_ALARM, "%c", sign) : x + 1;
    }
    if (viewport_is_crowded(content->viewport)) {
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

double symbols_per_character(const MapContent *content)
{
    const Box box = content->viewport->box;
    bool *taken = NEW_ARRAY(bool, box.width *box.height);
    int beams = 0;
    int characters = 0;
    for (int beam = 0, x, y; taken && beam < content->scene->scenario->beam_count; beam++) {
        if (place_symbol(content, beam, false, &x, &y)) {
            beams++;
            characters += !taken[y * box.width + x];
            taken[y * box.width + x] = true;
        }
    }
    free(taken);
    return (double)beams / int_max(characters, 1);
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
