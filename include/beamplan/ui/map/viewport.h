/* Where a place or a direction falls on the map. */
#ifndef BEAMPLAN_UI_MAP_VIEWPORT_H
#define BEAMPLAN_UI_MAP_VIEWPORT_H

#include "beamplan/shell/view.h"
#include "beamplan/ui/scene.h"
#include "beamplan/ui/terminal/canvas.h"

enum { LEAST_HEXAGON_COLUMNS = 4 };

/* The lattice that the characters are aligned with, so that its hexagons join exactly. */
typedef struct {
    double pitch_km;  /* on the satellite's plane */
    double width_deg; /* of a beam that fills one cell of it */
    Place anchor;     /* one of its sites */
    bool aligned;     /* most beams are on it */
    int beam_count;
} Mesh;

/* In pitches, east and north. */
typedef struct {
    double x;
    double y;
} MapPoint;

typedef struct {
    Box box;
    MapProjection projection;
    Orbit orbit;
    Mesh mesh;
    double squeeze; /* on the ground, a degree of longitude over one of latitude */
    double zoom;    /* columns to a pitch */
    double rows;    /* rows to a pitch */
    bool stretched; /* east to west, to fill the box */
    Spot origin;    /* where the MapPoint (0, 0) falls */
} Viewport;

/* The rows from one line of joined hexagons to the next, when each is this many columns wide. */
int hexagon_rows(int columns);

/* Leaves `mesh` as it is if it still suits, so that moving one beam shifts no other. */
void mesh_update(Mesh *mesh, const Scene *scene);

/* There must be a beam. A zoomed view with no centre is centred on the selected beam. */
Viewport viewport_make(Box box, const Scene *scene, const Mesh *mesh, const View *view);

/* True if a beam has only one character. */
bool viewport_is_crowded(const Viewport *viewport);

/* The zoom so many steps in from this one, or out if negative. */
double viewport_step_zoom(double zoom, int steps);

/* Whether or not the satellite can see the place. */
Spot viewport_place(const Viewport *viewport, Place place);

Spot viewport_beam(const Viewport *viewport, const Scene *scene, int beam);

/* False if the spot is off the Earth. */
bool viewport_locate(const Viewport *viewport, Spot spot, Place *place);

#endif
