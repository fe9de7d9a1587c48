#include "beamplan/ui/map/hexagon.h"

#include "beamplan/base/memory.h"

#include <stdlib.h>

enum { LARGEST_HEXAGON_COLUMNS = 2 * MAX_MAP_ZOOM };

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
} DrawnHexagon;

/* What a hexagon has at one character. */
typedef struct {
    char letter; /* of its outline; a space inside it, and 0 outside */
    bool filled;
} Piece;

/* What one character of the map shows, when hexagons overlap. */
typedef struct {
    int beam;
    double claim; /* the highest has the character */
    Piece piece;
} HexagonTile;

static Shape shape_of(int columns)
{
    const int rows = hexagon_rows(columns);
    const int slope_rows = int_max((int)lround(rows / 3.0), 1);
    return (Shape){columns / 2, slope_rows, rows - slope_rows};
}

static bool place_hexagon(const MapContent *content, int beam, DrawnHexagon *hexagon)
{
    const Viewport *viewport = content->viewport;
    const double size = symbols_size(content, beam);
    const int columns = 2 * (int)lround(fmin(viewport->zoom * size, LARGEST_HEXAGON_COLUMNS) / 2);
    *hexagon =
        (DrawnHexagon){.beam = beam, .shape = shape_of(int_max(columns, LEAST_HEXAGON_COLUMNS))};
    return spot_cell(viewport_beam(viewport, content->scene, beam), viewport->box,
                     hexagon->shape.half_width, &hexagon->x, &hexagon->y);
}

static int first_wall_row(const DrawnHexagon *hexagon)
{
    return hexagon->y - (hexagon->shape.wall_rows - 1) / 2;
}

static Piece piece_at(const DrawnHexagon *hexagon, int x, int y)
{
    const Shape shape = hexagon->shape;
    const int columns = shape.half_width - 1; /* of one slope */
    const int across = abs(x - hexagon->x);
    const int above = first_wall_row(hexagon) - y;
    const int beyond = int_max(above, -above - shape.wall_rows + 1); /* the wall's rows */
    if (across > columns) {
        return (Piece){beyond <= 0 ? '|' : '\0', false};
    }
    if (beyond <= 0 || across == 0) { /* the very tip, filled, would look like a spike */
        return (Piece){' ', beyond < shape.slope_rows};
    }
    const double height = (columns - across + 0.5) / columns * shape.slope_rows - (beyond - 1);
    if (height <= 0 || height >= 1) {
        return (Piece){height >= 1 ? ' ' : '\0', height >= 1};
    }
    if (columns == shape.slope_rows) {
        return (Piece){(x < hexagon->x) == (above > 0) ? '/' : '\\', false};
    }
    return (Piece){".-'"[(int)(3 * (above > 0 ? height : 1 - height))], false};
}

/* Where two overlap, a character goes to the one whose middle it is nearer. */
static void lay_tiles(HexagonTile *tiles, Box box, const DrawnHexagon *hexagon)
{
    const Shape shape = hexagon->shape;
    const int top = first_wall_row(hexagon) - shape.slope_rows;
    const int rows = shape.wall_rows + 2 * shape.slope_rows;
    for (int y = int_max(top, 0); y < int_min(top + rows, box.height); y++) {
        for (int x = int_max(hexagon->x - shape.half_width, 0);
             x <= int_min(hexagon->x + shape.half_width, box.width - 1); x++) {
            const Piece piece = piece_at(hexagon, x, y);
            const double across = (double)(x - hexagon->x) / shape.half_width;
            const double down = (y - top - (rows - 1) / 2.0) / (rows / 2.0);
            const double claim = 2 - hypot(across, down) + 0.15 * (piece.letter != ' ');
            HexagonTile *tile = &tiles[y * box.width + x];
            if (piece.letter && claim > tile->claim) {
                *tile = (HexagonTile){hexagon->beam, claim, piece};
            }
        }
    }
}

static void draw_label(const MapContent *content, int beam)
{
    DrawnHexagon hexagon;
    if (place_hexagon(content, beam, &hexagon)) {
        symbols_label(
            content, beam,
            (LabelRoom){hexagon.x, hexagon.y, hexagon.shape.half_width, hexagon.shape.wall_rows});
    }
}

void hexagons_draw(const MapContent *content)
{
    const Box box = content->viewport->box;
    const int beams = content->scene->scenario->beam_count;
    HexagonTile *tiles = NEW_ARRAY(HexagonTile, box.width * box.height);
    DrawnHexagon hexagon;
    for (int beam = 0; tiles && beam < beams; beam++) {
        if (place_hexagon(content, beam, &hexagon)) {
            lay_tiles(tiles, box, &hexagon);
        }
    }
    for (int i = 0; tiles && i < box.width * box.height; i++) {
        const HexagonTile tile = tiles[i];
        if (tile.piece.letter) {
            draw_char(box, i % box.width, i / box.width,
                      tile.piece.filled ? symbols_role(content, tile.beam) : INK_PLAIN,
                      (uint32_t)tile.piece.letter);
        }
    }
    free(tiles);
    for (int beam = 0; beam < beams; beam++) {
        draw_label(content, beam);
    }
    draw_label(content, content->scene->selected);
}
