#include "beamplan/base/memory.h"
#include "beamplan/ui/map/hexagon.h"

#include <stdlib.h>

/* In columns to a pitch: a smaller cell would be all border. */
enum { BORDER_ZOOM = 5 };

/* A cell's radius is a pitch over the root of three; a little more closes the gaps in a real
 * layout. */
static const double reach_pitches = 0.62;

typedef struct {
    int beam;
    double claim; /* 1 in the middle of that beam, and 0 outside them all */
} MosaicTile;

/* From the beam's middle, in units of its reach. */
static Spot offset_in(const MapContent *content, int beam, double x, double y)
{
    const Viewport *viewport = content->viewport;
    const Spot middle = viewport_beam(viewport, content->scene, beam);
    const double reach = reach_pitches * symbols_size(content, beam);
    return (Spot){(x - middle.x) / viewport->zoom / reach, (y - middle.y) / viewport->rows / reach};
}

static void lay_tiles(MosaicTile *tiles, const MapContent *content, int beam)
{
    const Viewport *viewport = content->viewport;
    const Box box = viewport->box;
    const Spot middle = viewport_beam(viewport, content->scene, beam);
    const double reach = reach_pitches * symbols_size(content, beam);
    const double top = fmin(fmax(middle.y - reach * viewport->rows, 0), box.height);
    const double left = fmin(fmax(middle.x - reach * viewport->zoom, 0), box.width);
    for (int y = (int)top; y < box.height && y <= middle.y + reach * viewport->rows; y++) {
        for (int x = (int)left; x < box.width && x <= middle.x + reach * viewport->zoom; x++) {
            const Spot offset = offset_in(content, beam, x, y);
            const double claim = 1 - hypot(offset.x, offset.y);
            if (claim > tiles[y * box.width + x].claim) {
                tiles[y * box.width + x] = (MosaicTile){beam, claim};
            }
        }
    }
}

/* The character for a border between two tiles, across the line between their beams; or a space. */
static char border_between(const MapContent *content, MosaicTile a, MosaicTile b, Spot spot)
{
    const bool same = a.claim > 0 && b.claim > 0 ? a.beam == b.beam : a.claim == b.claim;
    if (same) {
        return ' ';
    }
    const Spot from_a = a.claim > 0 ? offset_in(content, a.beam, spot.x, spot.y) : (Spot){0, 0};
    const Spot from_b = b.claim > 0 ? offset_in(content, b.beam, spot.x, spot.y) : (Spot){0, 0};
    const Spot normal = {from_a.x - from_b.x, from_a.y - from_b.y};
    const double steepness = fabs(normal.x) / hypot(normal.x, normal.y);
    return (char)(steepness < 0.65          ? '_'
                  : steepness > 0.97        ? '|'
                  : normal.x * normal.y > 0 ? '/'
                                            : '\\');
}

/* A steep border is drawn in the character to its left, and a shallow one in that above it. */
static char border_at(const MapContent *content, const MosaicTile *tiles, int x, int y)
{
    const Box box = content->viewport->box;
    const MosaicTile *tile = &tiles[y * box.width + x];
    if (content->viewport->zoom < BORDER_ZOOM || content->viewport->stretched ||
        x + 1 == box.width || y + 1 == box.height) {
        return ' ';
    }
    const char right = border_between(content, *tile, tile[1], (Spot){x + 0.5, y});
    const char below = border_between(content, *tile, tile[box.width], (Spot){x, y + 0.5});
    return (char)(right != ' ' && right != '_' ? right : below == '_' ? '_' : ' ');
}

static void draw_label(const MapContent *content, int beam)
{
    const Viewport *viewport = content->viewport;
    const double size = fmin(symbols_size(content, beam), 8);
    LabelRoom room = {.half_width = int_max((int)(viewport->zoom * size * 0.4), 2),
                      .rows = int_max(int_min((int)(viewport->rows * size * 0.7), 4), 1)};
    Spot spot = viewport_beam(viewport, content->scene, beam);
    spot.y -= room.rows % 2 == 0 ? 0.5 : 0;
    if (spot_cell(spot, viewport->box, room.half_width, &room.x, &room.y)) {
        symbols_label(content, beam, room);
    }
}

void mosaic_draw(const MapContent *content)
{
    const Box box = content->viewport->box;
    const int beams = content->scene->scenario->beam_count;
    MosaicTile *tiles = NEW_ARRAY(MosaicTile, box.width * box.height);
    for (int beam = 0; tiles && beam < beams; beam++) {
        lay_tiles(tiles, content, beam);
    }
    for (int i = 0; tiles && i < box.width * box.height; i++) {
        const char border = border_at(content, tiles, i % box.width, i / box.width);
        const Role role = tiles[i].claim > 0 ? symbols_role(content, tiles[i].beam) : INK_FAINT;
        if (tiles[i].claim > 0 || border != ' ') {
            draw_char(box, i % box.width, i / box.width, role, (uint32_t)border);
        }
    }
    free(tiles);
    if (content->viewport->zoom < LEAST_HEXAGON_COLUMNS || content->viewport->stretched) {
        symbols_draw(content, content->viewport->zoom >= NAME_ZOOM && content->viewport->rows >= 1);
        return;
    }
    for (int beam = 0; beam < beams; beam++) {
        draw_label(content, beam);
    }
    draw_label(content, content->scene->selected);
}
