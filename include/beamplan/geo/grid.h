/* Lays cells on the regular hexagonal lattice of the plane at nadir, with its rows running east. */
#ifndef BEAMPLAN_GEO_GRID_H
#define BEAMPLAN_GEO_GRID_H

#include "beamplan/base/job.h"
#include "beamplan/network/scenario.h"
#include "beamplan/radio/region.h"

/* What becomes of a cell that is needed, but whose centre is under terminal.min_elevation. */
typedef enum {
    RIM_DROP,
    RIM_PULL, /* moved towards nadir, off the lattice, which leaves none of the cell uncovered */
} Rim;

#define RIM_CHOICES "drop|pull"

typedef struct {
    const Scenario *scenario; /* a cell that holds one of its beams, as wide, gets no other */
    double width_deg;
    PlanePoint anchor; /* one site of the lattice */
    Rim rim;
} GridSpec;

/* Starts zeroed, and is freed whether or not it was made. */
typedef struct {
    Place *centres;
    int count;
    int capacity;
    int taken;    /* cells that already had a beam */
    int at_rim;   /* cells dropped or pulled */
    bool too_low; /* some of the region's outline is under terminal.min_elevation */
} Grid;

void grid_free(Grid *grid);

/* The anchor, then each ring round it, anticlockwise from east. */
bool grid_rings(Grid *grid, const GridSpec *spec, int rings, Error *error);

/* Every cell that holds any of `region` above terminal.min_elevation, in rows from the south-west.
 * NULL stands for the whole Earth. */
bool grid_cover(Grid *grid, const GridSpec *spec, const Region *region, const Job *job,
                Error *error);

/* The cells that hold a terminal which no beam covers, or the middle of a gap between cells, until
 * there are none. */
bool grid_fill(Grid *grid, const GridSpec *spec, const Job *job, Error *error);

/* The first beam of the same width, so that one lattice goes on; else the middle of what can be
 * seen of `region`; else nadir. */
PlanePoint grid_usual_anchor(const GridSpec *spec, const Region *region);

#endif
