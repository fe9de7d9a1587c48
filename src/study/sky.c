#include "beamplan/study/sky.h"

#include "beamplan/base/maths.h"

Sky sky_at(double lat_deg)
{
    return (Sky){sin(to_rad(lat_deg)), cos(to_rad(lat_deg))};
}

SkyVector sky_satellite_km(Sky sky, double longitude_deg)
{
    const double outward_km = GSO_RADIUS_KM * cos(to_rad(longitude_deg));
    return (SkyVector){.east = GSO_RADIUS_KM * sin(to_rad(longitude_deg)),
                       .north = -outward_km * sky.sin_lat,
                       .up = outward_km * sky.cos_lat - EARTH_RADIUS_KM};
}

double sky_horizon_longitude_deg(Sky sky)
{
    return to_deg(acos(fmin(EARTH_RADIUS_KM / (GSO_RADIUS_KM * sky.cos_lat), 1)));
}

double sky_sine_from_arc(Sky sky, SkyVector axis)
{
    /* The arc keeps nearly one declination, so its nearest point is at the axis's hour angle. */
    const double polar = axis.north * sky.cos_lat + axis.up * sky.sin_lat;
    const double outward = axis.up * sky.cos_lat - axis.north * sky.sin_lat;
    const double level = sqrt(square(outward) + square(axis.east));
    const double along_km = level > 0 ? EARTH_RADIUS_KM * sky.cos_lat * outward / level : 0;
    const double reach_km =
        sqrt(square(GSO_RADIUS_KM) - square(EARTH_RADIUS_KM * sky.cos_lat) + square(along_km)) -
        along_km;
    const double drop_km = EARTH_RADIUS_KM * sky.sin_lat;
    return (polar * reach_km + level * drop_km) / sqrt(square(reach_km) + square(drop_km));
}

SkyVector sky_unit(SkyVector vector)
{
    const double length = sqrt(sky_dot(vector, vector));
    return (SkyVector){vector.east / length, vector.north / length, vector.up / length};
}

double sky_elevation_deg(SkyVector vector)
{
    return to_deg(atan2(vector.up, sqrt(square(vector.east) + square(vector.north))));
}

double sky_angle_deg(SkyVector a, SkyVector b)
{
    const SkyVector cross = {a.north * b.up - a.up * b.north, a.up * b.east - a.east * b.up,
                             a.east * b.north - a.north * b.east};
    return to_deg(atan2(sqrt(sky_dot(cross, cross)), sky_dot(a, b)));
}
