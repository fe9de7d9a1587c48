#include "tiling.h"

#include "beamplan/base/memory.h"

#include <stdlib.h>

/* Under this many beams, a seam would cost more than a second thread gains. */
enum { LEAST_BEAMS_TO_CUT = 48, NO_TILE = -1 };

bool tiling_init(Tiling *tiling, const Model *model, const bool *movable, Error *error)
{
    const int beams = model->scenario.beam_count;
    *tiling = (Tiling){.order = NEW_ARRAY(RankedBeam, beams), .tile_of = NEW_ARRAY(int, beams)};
    for (int beam = 0; tiling->order && beam < beams; beam++) {
        if ((!movable || movable[beam]) && model->demand[beam] > 0) {
            tiling->order[tiling->beam_count++].beam = beam;
        }
    }
    const int pairs = (tiling->beam_count + 2 * MOST_TILE_BEAMS - 1) / (2 * MOST_TILE_BEAMS);
    tiling->count = tiling->beam_count < LEAST_BEAMS_TO_CUT ? 1 : 2 * pairs;
    tiling->tiles = NEW_ARRAY(Tile, tiling->count);
    return (tiling->order && tiling->tile_of && tiling->tiles) || FAIL_MEMORY(error);
}

void tiling_free(Tiling *tiling)
{
    free(tiling->tiles);
    free(tiling->order);
    free(tiling->tile_of);
    *tiling = (Tiling){0};
}

static int compare_ranked(const void *left, const void *right)
{
    const RankedBeam *a = left;
    const RankedBeam *b = right;
    return a->key != b->key ? (a->key > b->key) - (a->key < b->key) : a->beam - b->beam;
}

void ranked_beams_sort(RankedBeam *beams, int count)
{
    qsort(beams, (size_t)count, sizeof *beams, compare_ranked);
}

/* Keys the beams by their place along a direction, and returns how far they extend. */
static double project(const Model *model, RankedBeam *beams, int count, double angle_rad)
{
    const double east = cos(angle_rad);
    const double north = sin(angle_rad);
    double low = INFINITY;
    double high = -INFINITY;
    for (int i = 0; i < count; i++) {
        const Direction axis = model->payload.cells[beams[i].beam].points[CELL_CENTRE];
        beams[i].key = axis.u * east + axis.v * north;
        low = fmin(low, beams[i].key);
        high = fmax(high, beams[i].key);
    }
    return high - low;
}

/* Where a tile's share of `order` begins. */
static int tile_start(const Tiling *tiling, int tile)
{
    return tiling->beam_count * tile / tiling->count;
}

/* Leaves out the beams that are tied to an earlier tile. */
static void fill_tile(Tiling *tiling, const Model *model, int index)
{
    const RankedBeam *beams = &tiling->order[tile_start(tiling, index)];
    const int count = tile_start(tiling, index + 1) - tile_start(tiling, index);
    Tile *tile = &tiling->tiles[index];
    tile->count = 0;
    for (int i = 0; i < count; i++) {
        const NeighbourList *list = &model->neighbours.lists[beams[i].beam];
        bool tied = false;
        for (int next = 0; next < list->count; next++) {
            const int other = tiling->tile_of[list->items[next].beam];
            tied |= other != NO_TILE && other != index;
        }
        if (!tied) {
            tiling->tile_of[beams[i].beam] = index;
            tile->beams[tile->count++] = beams[i].beam;
        }
    }
}

/* Orders the beams for the tiles from `first` up to `end`, cutting across the longer side. */
static void bisect(Tiling *tiling, const Model *model, int first, int end, double angle_rad,
                   Random *random)
{
    RankedBeam *beams = &tiling->order[tile_start(tiling, first)];
    const int count = tile_start(tiling, end) - tile_start(tiling, first);
    if (end - first == 1) {
        return;
    }
    const double along = project(model, beams, count, angle_rad);
    if (project(model, beams, count, angle_rad + M_PI_2) < along * random_between(random, 0.5, 2)) {
        project(model, beams, count, angle_rad);
    }
    ranked_beams_sort(beams, count);
    /* Uneven cuts too, or every one would pass through the middle of the network. */
    const int middle = first + (end - first + 2) / 3 + random_below(random, (end - first) / 3 + 1);
    bisect(tiling, model, first, int_min(middle, end - 1), angle_rad, random);
    bisect(tiling, model, int_min(middle, end - 1), end, angle_rad, random);
}

/* Every straight cut in two would pass the middle, so the first tile is a disc round any beam. */
static void cut_disc(Tiling *tiling, const Model *model, Random *random)
{
    const Cell *cells = model->payload.cells;
    const Direction centre =
        cells[tiling->order[random_below(random, tiling->beam_count)].beam].points[CELL_CENTRE];
    for (int i = 0; i < tiling->beam_count; i++) {
        const Direction axis = cells[tiling->order[i].beam].points[CELL_CENTRE];
        tiling->order[i].key = square(axis.u - centre.u) + square(axis.v - centre.v);
    }
    ranked_beams_sort(tiling->order, tiling->beam_count);
}

void tiling_cut(Tiling *tiling, const Model *model, Random *random)
{
    for (int beam = 0; beam < model->scenario.beam_count; beam++) {
        tiling->tile_of[beam] = NO_TILE;
    }
    if (tiling->count == 2) {
        cut_disc(tiling, model, random);
    } else {
        bisect(tiling, model, 0, tiling->count, random_between(random, 0, 2 * M_PI), random);
    }
    const int first = random_below(random, tiling->count);
    for (int i = 0; i < tiling->count; i++) {
        fill_tile(tiling, model, (first + i) % tiling->count);
    }
}
