/* Attenuation by oxygen and water vapour: ITU-R P.676-10, annex 2, up to 40 GHz. */
#ifndef BEAMPLAN_RADIO_GAS_H
#define BEAMPLAN_RADIO_GAS_H

#include "beamplan/base/error.h"

/* Allows for the bending of rays in the air. */
#define EFFECTIVE_EARTH_RADIUS_KM 8500.0

/* At the station. */
typedef struct {
    double pressure_hpa;
    double temperature_c;
    double vapour_g_m3;
} Air;

typedef enum { ZONE_LOW, ZONE_MID, ZONE_HIGH, ZONE_COUNT } LatitudeZone;

/* One gas, as an even layer of its equivalent height. */
typedef struct {
    double db_km;
    double height_km;
} GasLayer;

typedef struct {
    GasLayer oxygen;
    GasLayer vapour;
} Atmosphere;

/* The zones meet at 22.5 and 45 degrees. */
LatitudeZone latitude_zone(double lat_deg);

/* Dry-season air at sea level, which attenuates least. */
Air driest_air(LatitudeZone zone);

/* Fails, naming the limit, outside 1 to 40 GHz. */
bool atmosphere_init(Atmosphere *atmosphere, Air air, double frequency_hz, Error *error);

/* From the ground to space, at 0 to 90 degrees. Under 5 degrees, where the Recommendation's
 * cosecant law stops, the layer is curved with the Earth. */
double gas_layer_db(GasLayer layer, double elevation_deg);
double gas_attenuation_db(const Atmosphere *atmosphere, double elevation_deg);

#endif
