/* Cuts the beams that may change into compact tiles that can be searched at the same time. */
#ifndef BEAMPLAN_PLANNER_TRAFFIC_TILING_H
#define BEAMPLAN_PLANNER_TRAFFIC_TILING_H

#include "beamplan/base/random.h"
#include "beamplan/model/model.h"

enum { MOST_TILE_BEAMS = 64 };

/* No spacing rule ties a beam of one tile to a beam of another. */
typedef struct {
    int beams[MOST_TILE_BEAMS];
    int count;
} Tile;

typedef struct {
    int beam;
    double key;
} RankedBeam;

typedef struct {
    Tile *tiles;
    int count; /* it depends on the beams alone, and never on the threads */
    RankedBeam *order;
    int beam_count;
    int *tile_of; /* [beam of the model] */
} Tiling;

/* `movable` is [beam], or NULL for all. Free `tiling` whether or not this succeeds. */
bool tiling_init(Tiling *tiling, const Model *model, const bool *movable, Error *error);
void tiling_free(Tiling *tiling);

/* Cuts afresh, in a random direction, so that the seams left out fall elsewhere each time. */
void tiling_cut(Tiling *tiling, const Model *model, Random *random);

/* By rising key, then by beam. */
void ranked_beams_sort(RankedBeam *beams, int count);

#endif
