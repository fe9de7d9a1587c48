#include "beamplan/radio/scintillation.h"

#include "beamplan/base/maths.h"

static const double turbulence_height_m = 1000;

double wet_refractivity(Air air)
{
    const double kelvin = air.temperature_c + 273.15;
    const double vapour_hpa = air.vapour_g_m3 * kelvin / 216.7;
    return 72 * vapour_hpa / kelvin + 3.75e5 * vapour_hpa / square(kelvin);
}

bool scintillation_check(const ScintillationPath *path, double percent, Error *error)
{
    if (!(path->frequency_hz >= 4e9 && path->frequency_hz <= 55e9)) {
        return FAIL(error, "the scintillation model (P.618) holds from 4 to 55 GHz, not at %g GHz",
                    path->frequency_hz / 1e9);
    }
    if (!(path->elevation_deg >= SCINTILLATION_MIN_ELEVATION_DEG && path->elevation_deg <= 90)) {
        return FAIL(error,
                    "the scintillation model (P.618) holds from %g to 90 deg of elevation, not at "
                    "%.4g deg",
                    SCINTILLATION_MIN_ELEVATION_DEG, path->elevation_deg);
    }
    if (!(percent >= SCINTILLATION_MIN_PERCENT && percent <= SCINTILLATION_MAX_PERCENT)) {
        return FAIL(error,
                    "the scintillation model (P.618) holds for %g to %g %% of the time, not for "
                    "%g %%",
                    SCINTILLATION_MIN_PERCENT, SCINTILLATION_MAX_PERCENT, percent);
    }
    return true;
}

/* A large dish averages the ripples in the wave front. */
static double averaging_factor(const ScintillationPath *path, double sine)
{
    const double length_m = 2 * turbulence_height_m / (sqrt(square(sine) + 2.35e-4) + sine);
    const double x =
        1.22 * path->efficiency * square(path->diameter_m) * path->frequency_hz / 1e9 / length_m;
    const double radicand =
        3.86 * pow(x * x + 1, 11.0 / 12) * sin(11.0 / 6 * atan2(1, x)) - 7.08 * pow(x, 5.0 / 6);
    return x < 7 && radicand > 0 ? sqrt(radicand) : 0;
}

double scintillation_sigma_db(const ScintillationPath *path)
{
    const double sine = sin(to_rad(path->elevation_deg));
    const double reference_db = 3.6e-3 + 1e-4 * path->wet_refractivity;
    return reference_db * pow(path->frequency_hz / 1e9, 7.0 / 12) * averaging_factor(path, sine) /
           pow(sine, 1.2);
}

double scintillation_fade_db(double sigma_db, double percent)
{
    const double y = log10(percent);
    return sigma_db * (3 + y * (-1.71 + y * (0.072 - 0.061 * y)));
}

double scintillation_enhancement_db(double sigma_db, double percent)
{
    const double y = log10(percent);
    return sigma_db * (2.672 + y * (-1.258 + y * (-0.0835 - 0.0597 * y)));
}
