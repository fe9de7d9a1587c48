/* The geostationary arc as a station at sea level sees it. */
#ifndef BEAMPLAN_STUDY_SKY_H
#define BEAMPLAN_STUDY_SKY_H

#define GSO_RADIUS_KM 42164.17
#define EARTH_RADIUS_KM 6378.137

typedef struct {
    double east;
    double north;
    double up;
} SkyVector;

/* A station's latitude. Longitudes are counted eastwards from the station. */
typedef struct {
    double sin_lat;
    double cos_lat;
} Sky;

Sky sky_at(double lat_deg);

/* From the station to a satellite. */
SkyVector sky_satellite_km(Sky sky, double longitude_deg);

/* Where the arc rises in the east; 0 if it is nowhere in sight. */
double sky_horizon_longitude_deg(Sky sky);

/* The sine of the angle from the arc to a unit vector, positive to the north. The arc goes on
 * below the horizon. Good to 0.05 % of the angle. */
double sky_sine_from_arc(Sky sky, SkyVector axis);

SkyVector sky_unit(SkyVector vector);
double sky_elevation_deg(SkyVector vector);

/* Of vectors of any length. */
double sky_angle_deg(SkyVector a, SkyVector b);

static inline double sky_dot(SkyVector a, SkyVector b)
{
    return a.east * b.east + a.north * b.north + a.up * b.up;
}

#endif
