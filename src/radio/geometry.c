#include "beamplan/radio/geometry.h"

#include "beamplan/base/maths.h"

static double altitude_km(const Orbit *orbit)
{
    return orbit->radius_km - orbit->earth_radius_km;
}

static Direction normalised(double u, double v, double w)
{
    const double length = sqrt(u * u + v * v + w * w);
    return (Direction){u / length, v / length, w / length};
}

static Direction cross(Direction a, Direction b)
{
    return (Direction){a.v * b.w - a.w * b.v, a.w * b.u - a.u * b.w, a.u * b.v - a.v * b.u};
}

Look look_from(const Orbit *orbit, Place place)
{
    const double lat = to_rad(place.lat_deg);
    const double offset = to_rad(wrap_deg(orbit->longitude_deg - place.lon_deg));
    const double east_km = orbit->radius_km * sin(offset);
    const double north_km = -orbit->radius_km * cos(offset) * sin(lat);
    const double up_km = orbit->radius_km * cos(offset) * cos(lat) - orbit->earth_radius_km;
    const double level_km = hypot(east_km, north_km);
    return (Look){
        .elevation_deg = to_deg(atan2(up_km, level_km)),
        .azimuth_deg = level_km > 0 ? fmod(to_deg(atan2(east_km, north_km)) + 360, 360) : 0,
        .range_km = hypot(level_km, up_km),
    };
}

Direction direction_to_place(const Orbit *orbit, Place place)
{
    const double lat = to_rad(place.lat_deg);
    const double offset = to_rad(wrap_deg(place.lon_deg - orbit->longitude_deg));
    const double earth_km = orbit->earth_radius_km;
    return normalised(earth_km * cos(lat) * sin(offset), earth_km * sin(lat),
                      orbit->radius_km - earth_km * cos(lat) * cos(offset));
}

Direction direction_to_plane(const Orbit *orbit, PlanePoint point)
{
    const double east = atan(point.x_km / altitude_km(orbit));
    const double north = atan(point.y_km / altitude_km(orbit));
    return (Direction){cos(north) * sin(east), sin(north), cos(north) * cos(east)};
}

PlanePoint plane_point(const Orbit *orbit, Direction direction)
{
    return (PlanePoint){altitude_km(orbit) * direction.u / direction.w,
                        altitude_km(orbit) * direction.v / hypot(direction.u, direction.w)};
}

bool ground_place(const Orbit *orbit, Direction direction, Place *place)
{
    const double along_km = orbit->radius_km * direction.w;
    const double radicand =
        square(along_km) - square(orbit->radius_km) + square(orbit->earth_radius_km);
    if (!(radicand >= 0 && along_km > 0)) {
        return false;
    }
    const double range_km = along_km - sqrt(radicand);
    const double east_km = range_km * direction.u;
    const double out_km = orbit->radius_km - range_km * direction.w;
    place->lat_deg = to_deg(atan2(range_km * direction.v, hypot(east_km, out_km)));
    place->lon_deg = wrap_deg(orbit->longitude_deg + to_deg(atan2(east_km, out_km)));
    return true;
}

double angle_between_rad(Direction a, Direction b)
{
    /* From the chord: unlike acos of the dot product, exact at small angles. */
    const double chord = sqrt(square(a.u - b.u) + square(a.v - b.v) + square(a.w - b.w));
    return 2 * asin(fmin(chord / 2, 1));
}

Direction direction_offset(Direction axis, double angle_rad, double bearing_rad)
{
    const Direction east = normalised(axis.w, 0, -axis.u); /* (0, 1, 0) x axis */
    const Direction north = cross(axis, east);
    const double along = cos(angle_rad);
    const double eastward = sin(angle_rad) * cos(bearing_rad);
    const double northward = sin(angle_rad) * sin(bearing_rad);
    return (Direction){along * axis.u + eastward * east.u + northward * north.u,
                       along * axis.v + eastward * east.v + northward * north.v,
                       along * axis.w + eastward * east.w + northward * north.w};
}

Direction cell_corner(Direction axis, double radius_rad, int corner)
{
    return direction_offset(axis, radius_rad, to_rad(30 + 60.0 * corner));
}

double nadir_angle_rad(const Orbit *orbit, double elevation_deg)
{
    return asin(orbit->earth_radius_km / orbit->radius_km * cos(to_rad(elevation_deg)));
}

double lattice_pitch_km(const Orbit *orbit, double width_deg)
{
    return SQRT_3 * altitude_km(orbit) * tan(to_rad(width_deg / 2));
}
