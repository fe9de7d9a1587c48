/* Curves on the ground: where a beam's gain is so many dB down, its cell, and the horizon.
 * Work out a Contour once, then place it on each beam. */
#ifndef BEAMPLAN_GEO_FOOTPRINT_H
#define BEAMPLAN_GEO_FOOTPRINT_H

#include "beamplan/base/job.h"
#include "beamplan/network/scenario.h"

enum { CONTOUR_BEARINGS = 96, MAX_FOOTPRINT_POINTS = 768 };

/* A curve round the axis of a beam of the standard width, anticlockwise from east. */
typedef struct {
    double radius_rad[CONTOUR_BEARINGS];
    double down_db;   /* NaN for a cell */
    bool planar;      /* an array's pattern keeps its shape in u and v, not in angle */
    bool at_null;     /* somewhere the main lobe ends before it falls to the level */
    bool under_lobes; /* side lobes, which the curve leaves out, rise above the level */
} Contour;

/* A ring, anticlockwise on a map; the last point joins the first. Longitudes are in -180..180. It
 * holds no pole, and stays within 90 degrees of the satellite's longitude. */
typedef struct {
    Place points[MAX_FOOTPRINT_POINTS];
    bool cut[MAX_FOOTPRINT_POINTS]; /* the edge from this point to the next follows the cut */
    int count;                      /* 0 if all of it is cut away */
} Footprint;

/* Where the main lobe is `down_db` (positive) under its peak. */
void contour_of_pattern(Contour *contour, const Pattern *pattern, double down_db);

/* The same for the scenario's antenna on one link; LINK_BOTH means the uplink. */
bool contour_of_antenna(Contour *contour, const Scenario *scenario, LinkDirection direction,
                        double down_db, const Job *job, Error *error);

/* The hexagon of a cell. */
void contour_of_cell(Contour *contour, const Parameters *parameters);

/* For a beam that is `scale` times narrower than the standard, cut at `elevation_deg`. */
void footprint_place(Footprint *footprint, const Contour *contour, const Orbit *orbit, Place centre,
                     double scale, double elevation_deg);

/* With the beam's own width, cut at terminal.min_elevation. */
void footprint_of_beam(Footprint *footprint, const Contour *contour, const Scenario *scenario,
                       int beam);

/* Where the satellite stands `elevation_deg` high; 0 gives the horizon itself. */
void footprint_of_horizon(Footprint *footprint, const Orbit *orbit, double elevation_deg);

/* One point of that curve, at `bearing_rad` from east towards north as the satellite sees it. */
Place horizon_place(const Orbit *orbit, double elevation_deg, double bearing_rad);

/* True if any of it follows the cut. */
bool footprint_is_cut(const Footprint *footprint);

/* On the sphere. */
double footprint_area_km2(const Footprint *footprint, const Orbit *orbit);

#endif
