/* A geostationary satellite over a spherical Earth. Equation numbers are those of Geniatulin,
 * "Electromagnetic compatibility in frequency-territorial planning of satellite systems with
 * zonal service". */
#ifndef BEAMPLAN_RADIO_GEOMETRY_H
#define BEAMPLAN_RADIO_GEOMETRY_H

#include <stdbool.h>

enum { CELL_CORNERS = 6 };

typedef struct {
    double longitude_deg; /* east-positive */
    double radius_km;
    double earth_radius_km;
} Orbit;

typedef struct {
    double lat_deg;
    double lon_deg;
} Place;

/* A unit vector from the satellite: east, north, towards nadir. */
typedef struct {
    double u;
    double v;
    double w;
} Direction;

/* Coordinates on the plane that touches the Earth at nadir (2.26). Beam lattices live here. */
typedef struct {
    double x_km;
    double y_km;
} PlanePoint;

/* The satellite as seen from the ground. */
typedef struct {
    double elevation_deg; /* negative below the horizon */
    double azimuth_deg;   /* clockwise from north; 0 at the zenith */
    double range_km;
} Look;

Look look_from(const Orbit *orbit, Place place);
Direction direction_to_place(const Orbit *orbit, Place place);
Direction direction_to_plane(const Orbit *orbit, PlanePoint point);
PlanePoint plane_point(const Orbit *orbit, Direction direction);

/* Where a direction meets the ground; false if it misses the Earth. */
bool ground_place(const Orbit *orbit, Direction direction, Place *place);

double angle_between_rad(Direction a, Direction b);

/* `angle_rad` away from `axis`, at `bearing_rad` from local east towards local north. */
Direction direction_offset(Direction axis, double angle_rad, double bearing_rad);

/* Corner 0..5 of a hexagonal cell, at 30, 90, ... degrees from local east. */
Direction cell_corner(Direction axis, double radius_rad, int corner);

/* The angle from nadir at which the satellite stands `elevation_deg` high; 0 gives the limb. */
double nadir_angle_rad(const Orbit *orbit, double elevation_deg);

/* The distance on the plane between neighbours of a lattice of cells `width_deg` wide. */
double lattice_pitch_km(const Orbit *orbit, double width_deg);

#endif
