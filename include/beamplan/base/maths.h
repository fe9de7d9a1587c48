/* Constants and conversions that every formula needs. */
#ifndef BEAMPLAN_BASE_MATHS_H
#define BEAMPLAN_BASE_MATHS_H

#include <math.h>

#define LIGHT_SPEED_M_S 299792458.0
#define BOLTZMANN_J_K 1.380649e-23
#define SQRT_3 1.7320508075688772

static inline double to_rad(double angle_deg)
{
    return angle_deg * (M_PI / 180);
}

static inline double to_deg(double angle_rad)
{
    return angle_rad * (180 / M_PI);
}

static inline double to_db(double power_ratio)
{
    return 10 * log10(power_ratio);
}

static inline double from_db(double level_db)
{
    return pow(10, level_db / 10);
}

static inline double square(double value)
{
    return value * value;
}

/* Into -180..180. */
static inline double wrap_deg(double angle_deg)
{
    return remainder(angle_deg, 360);
}

static inline int int_min(int a, int b)
{
    return a < b ? a : b;
}

static inline int int_max(int a, int b)
{
    return a > b ? a : b;
}

#endif
