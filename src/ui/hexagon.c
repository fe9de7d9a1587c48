#include "beamplan/ui/hexagon.h"

#include "beamplan/base/memory.h"

#include <stdlib.h>
#include <string.h>

enum { NOBODY = -1, LARGEST_HEXAGON_COLUMNS = 2 * MAX_MAP_ZOOM };

/*  .' '.   one row of slope
 * |  7  |  and two of wall, three columns from the middle
 * |  A  |
 *  '. .'
 */
typedef struct {
    int half_width;
    int slope_rows;
    int wall_rows;
} Shape;

/* One beam's hexagon. Its middle row is the upper of two, if it has an even number. */
typedef struct {
    int beam;
    int x;
    int y;
    Shape shape;
} Hexagon;

/* What one character of the map shows, when hexagons overlap. */
typedef struct {
    int beam;
    float depth; /* 0 in the middle of that beam, and 1 on its outline */
    char edge;   /* 0 inside */
} Tile;

int hexagon_rows(int columns)
{
    return int_max((int)lround(columns * SQRT_3 / 4), 2);
}

static Shape shape_of(int columns)
{
    const int rows = hexagon_rows(columns);
    const int slope_rows = int_max((int)lround(rows / 3.0), 1);
    return (Shape){columns / 2, slope_rows, rows - slope_rows};
}

static bool place_hexagon(const MapContent *content, int beam, Hexagon *hexagon)
{
    const Viewport *viewport = content->viewport;
    const Model *model = content->scene->model;
    const double size = scenario_beam_width_deg(&model->scenario, beam) / viewport->mesh.width_deg;
    const int columns = 2 * (int)lround(fmin(viewport->zoom * size, LARGEST_HEXAGON_COLUMNS) / 2);
    *hexagon = (Hexagon){.beam = beam, .shape = shape_of(int_max(columns, LEAST_HEXAGON_COLUMNS))};
    return spot_cell(viewport_beam(viewport, model, beam), viewport->box, hexagon->shape.half_width,
                     &hexagon->x, &hexagon->y);
}

static int first_wall_row(const Hexagon *hexagon)
{
    return hexagon->y - (hexagon->shape.wall_rows - 1) / 2;
}

/* What the hexagon has at a character: an edge, ' ' inside it, or 0 outside. */
static char character_at(const Hexagon *hexagon, int x, int y)
{
    const Shape shape = hexagon->shape;
    const int across = abs(x - hexagon->x);
    const int above = first_wall_row(hexagon) - y;
    const int beyond = int_max(above, -above - shape.wall_rows + 1); /* the wall's rows */
    if (beyond <= 0 || across == 0 || across == shape.half_width) {
        return (char)(across < shape.half_width ? ' ' : beyond <= 0 ? '|' : '\0');
    }
    const int columns = shape.half_width - 1;
    const double height = (columns - across + 0.5) / columns * shape.slope_rows - (beyond - 1);
    if (height <= 0 || height >= 1) {
        return (char)(height >= 1 ? ' ' : '\0');
    }
    if (columns == shape.slope_rows) {
        return (x < hexagon->x) == (above > 0) ? '/' : '\\';
    }
    return ".-'"[(int)(3 * (above > 0 ? height : 1 - height))];
}

/* Where two overlap, each keeps what is nearer its own middle. */
static void lay_tiles(Tile *tiles, Box box, const Hexagon *hexagon)
{
    const Shape shape = hexagon->shape;
    const int top = first_wall_row(hexagon) - shape.slope_rows;
    const int rows = shape.wall_rows + 2 * shape.slope_rows;
    for (int y = int_max(top, 0); y < int_min(top + rows, box.height); y++) {
        for (int x = int_max(hexagon->x - shape.half_width, 0);
             x <= int_min(hexagon->x + shape.half_width, box.width - 1); x++) {
            const char mark = character_at(hexagon, x, y);
            const double across = (double)(x - hexagon->x) / shape.half_width;
            const double down = (y - top - (rows - 1) / 2.0) / (rows / 2.0);
            const bool label = y == hexagon->y && abs(x - hexagon->x) <= 1;
            const float depth = label         ? 0
                                : mark != ' ' ? 0.01F
                                              : (float)hypot(across, down) + 0.02F;
            Tile *tile = &tiles[y * box.width + x];
            if (mark && (tile->beam == NOBODY || depth < tile->depth)) {
                *tile = (Tile){hexagon->beam, depth, (char)(mark == ' ' ? '\0' : mark)};
            }
        }
    }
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

static void draw_centred(const MapContent *content, const Hexagon *hexagon, int y, const char *text)
{
    const int room = 2 * hexagon->shape.half_width - 1;
    draw_cut(content->viewport->box, hexagon->x - int_min(draw_width(text), room) / 2, y, room,
             content->paints[hexagon->beam].role, text);
}

static void draw_labels(const MapContent *content, const Hexagon *hexagon)
{
    const int beam = hexagon->beam;
    const Paint *paint = &content->paints[beam];
    const int rows = hexagon->shape.wall_rows;
    const int y = hexagon->y + (rows == 2);
    draw_centred(content, hexagon, y,
                 (char[]){left_sign(content, beam), paint->symbol, right_sign(content, beam), 0});
    if (rows >= 2) {
        draw_centred(content, hexagon, y - 1, content->scene->model->scenario.beams[beam].name);
    }
    if (rows >= 3) {
        draw_centred(content, hexagon, y + 1, paint->value);
    }
}

static void draw_brackets(Box box, int left, int right, int y)
{
    draw_char(box, left, y, FILL_SELECTED, '[');
    draw_char(box, right, y, FILL_SELECTED, ']');
}

void hexagons_draw(const MapContent *content)
{
    const Box box = content->viewport->box;
    const int beams = content->scene->model->scenario.beam_count;
    Tile *tiles = NEW_ARRAY(Tile, box.width * box.height);
    Hexagon hexagon;
    if (!tiles) {
        return;
    }
    for (int i = 0; i < box.width * box.height; i++) {
        tiles[i].beam = NOBODY;
    }
    for (int beam = 0; beam < beams; beam++) {
        if (place_hexagon(content, beam, &hexagon)) {
            lay_tiles(tiles, box, &hexagon);
        }
    }
    for (int i = 0; i < box.width * box.height; i++) {
        const Tile tile = tiles[i];
        if (tile.beam != NOBODY) {
            draw_char(box, i % box.width, i / box.width,
                      tile.edge ? INK_PLAIN : content->paints[tile.beam].role,
                      tile.edge ? (uint32_t)tile.edge : ' ');
        }
    }
    free(tiles);
    for (int beam = 0; beam < beams; beam++) {
        if (place_hexagon(content, beam, &hexagon)) {
            draw_labels(content, &hexagon);
        }
    }
    if (place_hexagon(content, content->scene->selected, &hexagon)) {
        const Shape shape = hexagon.shape;
        draw_labels(content, &hexagon);
        for (int row = 0; row < shape.wall_rows; row++) {
            draw_brackets(box, hexagon.x - shape.half_width, hexagon.x + shape.half_width,
                          first_wall_row(&hexagon) + row);
        }
    }
}

/* With a single character, a fault or a change takes the symbol's place. Returns the next column.
 */
static int draw_symbol(const MapContent *content, int beam, int x, int y, bool named)
{
    const Box box = content->viewport->box;
    const Paint *paint = &content->paints[beam];
    const char left = left_sign(content, beam);
    const char right = right_sign(content, beam);
    const char sign = (char)(left == SIGN_FAULT || right == ' ' ? left : right);
    if (content->viewport->zoom < 2) {
        return draw_format(box, x, y, paint->role, "%c", sign == ' ' ? paint->symbol : sign);
    }
    x = draw_format(box, x, y, paint->role, "%c%c", paint->symbol, sign);
    return named ? draw_cut(box, x, y, (int)content->viewport->zoom - 4, paint->role,
                            content->scene->model->scenario.beams[beam].name)
                 : x;
}

static double importance_of(const MapContent *content, int beam)
{
    const bool signed_beam = left_sign(content, beam) != ' ' || right_sign(content, beam) != ' ';
    return content->paints[beam].importance + 1e6 * signed_beam +
           2e6 * (left_sign(content, beam) == SIGN_FAULT);
}

static bool place_symbol(const MapContent *content, int beam, bool named, int *x, int *y)
{
    const Viewport *viewport = content->viewport;
    const Model *model = content->scene->model;
    Spot spot = viewport_beam(viewport, model, beam);
    spot.x -=
        named ? int_min(draw_width(model->scenario.beams[beam].name) + 2, (int)viewport->zoom - 2) /
                        2.0 -
                    0.5
              : 0;
    return spot_cell(spot, viewport->box, 0, x, y);
}

void symbols_draw(const MapContent *content, bool named)
{
    const Box box = content->viewport->box;
    const Scene *scene = content->scene;
    int *owners = NEW_ARRAY(int, box.width *box.height); /* each a beam plus one */
    int x;
    int y;
    for (int beam = 0; owners && beam < scene->model->scenario.beam_count; beam++) {
        if (place_symbol(content, beam, named, &x, &y)) {
            int *owner = &owners[y * box.width + x];
            if (!*owner || importance_of(content, beam) > importance_of(content, *owner - 1)) {
                *owner = beam + 1;
            }
        }
    }
    for (int i = 0; owners && i < box.width * box.height; i++) {
        if (owners[i]) {
            draw_symbol(content, owners[i] - 1, i % box.width, i / box.width, named);
        }
    }
    free(owners);
    if (place_symbol(content, scene->selected, named, &x, &y)) {
        draw_brackets(box, x - 1, draw_symbol(content, scene->selected, x, y, named), y);
    }
}
