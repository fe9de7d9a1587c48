/* Rain attenuation on a slant path: ITU-R P.618-14, with the specific attenuation of P.838-3. */
#ifndef BEAMPLAN_RADIO_RAIN_H
#define BEAMPLAN_RADIO_RAIN_H

#include "beamplan/base/error.h"

#define RAIN_MIN_PERCENT 0.001
#define RAIN_MAX_PERCENT 5.0
#define RAIN_MIN_FREQUENCY_HZ 1e9
#define RAIN_MAX_FREQUENCY_HZ 55e9

/* The mean radiating temperature of rain (P.618, section 3). */
#define RAIN_TEMPERATURE_K 275.0

typedef struct {
    double lat_deg;
    double height_km;      /* of the station, above sea level */
    double rain_height_km; /* the 0 degC isotherm plus 0.36 km */
    double frequency_hz;
    double elevation_deg;
    double tilt_deg;  /* of the polarisation: 0 horizontal, 45 circular, 90 vertical */
    double r001_mm_h; /* the rain rate exceeded for 0.01 % of an average year */
} RainPath;

/* These fail, naming the limit, outside the range in which P.618 holds. */
bool rain_check_frequency(double frequency_hz, Error *error);
bool rain_check(const RainPath *path, double percent, Error *error);

/* P.838, at the rate `r001_mm_h`. */
double rain_specific_db_km(const RainPath *path);

/* Exceeded for `percent` of an average year, which is 100 less the availability. The arguments
 * must have passed rain_check. 0 with no rain, or for a station above the rain. */
double rain_attenuation_db(const RainPath *path, double percent);

/* The inverse: for how much of the year `fade_db` is exceeded. Outside the range of P.618 there is
 * no figure, and this gives 0 for less and 100 for more. */
double rain_percent_exceeded(const RainPath *path, double fade_db);

/* What absorbs also radiates: the factor by which a fade raises the noise of a receiver on the
 * ground, which is `noise_k` in clear sky. */
double rain_noise_factor(double fade_db, double noise_k);

#endif
