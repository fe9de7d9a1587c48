#include "beamplan/radio/rain.h"

#include "beamplan/base/maths.h"
#include "beamplan/radio/gas.h"

enum { FIT_TERMS = 5 };

/* Of the range of the percentage's logarithm; they leave it good to a part in a hundred million. */
enum { HALVINGS = 30 };

/* A sum of Gaussians in log frequency, and a line (P.838-3, tables 1-4). */
typedef struct {
    int terms;
    double a[FIT_TERMS];
    double b[FIT_TERMS];
    double c[FIT_TERMS];
    double slope;
    double offset;
} Fit;

static const Fit log_k_horizontal = {4,
                                     {-5.33980, -0.35351, -0.23789, -0.94158},
                                     {-0.10008, 1.26970, 0.86036, 0.64552},
                                     {1.13098, 0.45400, 0.15354, 0.16817},
                                     -0.18961,
                                     0.71147};
static const Fit log_k_vertical = {4,
                                   {-3.80595, -3.44965, -0.39902, 0.50167},
                                   {0.56934, -0.22911, 0.73042, 1.07319},
                                   {0.81061, 0.51059, 0.11899, 0.27195},
                                   -0.16398,
                                   0.63297};
static const Fit alpha_horizontal = {5,
                                     {-0.14318, 0.29591, 0.32177, -5.37610, 16.1721},
                                     {1.82442, 0.77564, 0.63773, -0.96230, -3.29980},
                                     {-0.55187, 0.19822, 0.13164, 1.47828, 3.43990},
                                     0.67849,
                                     -1.95537};
static const Fit alpha_vertical = {5,
                                   {-0.07771, 0.56727, -0.20238, -48.2991, 48.5833},
                                   {2.33840, 0.95545, 1.14520, 0.791669, 0.791459},
                                   {-0.76284, 0.54039, 0.26809, 0.116226, 0.116479},
                                   -0.053739,
                                   0.83433};

static double fit_at(const Fit *fit, double log_ghz)
{
    double sum = fit->slope * log_ghz + fit->offset;
    for (int j = 0; j < fit->terms; j++) {
        sum += fit->a[j] * exp(-square((log_ghz - fit->b[j]) / fit->c[j]));
    }
    return sum;
}

bool rain_check_frequency(double frequency_hz, Error *error)
{
    return (frequency_hz >= RAIN_MIN_FREQUENCY_HZ && frequency_hz <= RAIN_MAX_FREQUENCY_HZ) ||
           FAIL(error, "the rain model (P.618) holds from %g to %g GHz, not at %g GHz",
                RAIN_MIN_FREQUENCY_HZ / 1e9, RAIN_MAX_FREQUENCY_HZ / 1e9, frequency_hz / 1e9);
}

bool rain_check(const RainPath *path, double percent, Error *error)
{
    if (!rain_check_frequency(path->frequency_hz, error)) {
        return false;
    }
    /* The slack admits 100 - 99.999, which falls just short of 0.001 in binary. */
    if (!(percent >= RAIN_MIN_PERCENT * (1 - 1e-9) && percent <= RAIN_MAX_PERCENT)) {
        return FAIL(error,
                    "the rain model (P.618) holds for %g to %g %% of the time (availability %g to "
                    "%g %%), not for %g %%",
                    RAIN_MIN_PERCENT, RAIN_MAX_PERCENT, 100 - RAIN_MAX_PERCENT,
                    100 - RAIN_MIN_PERCENT, percent);
    }
    if (!(path->elevation_deg >= 0 && path->elevation_deg <= 90)) {
        return FAIL(error, "the rain model (P.618) needs an elevation from 0 to 90 deg, not %g",
                    path->elevation_deg);
    }
    if (!(path->r001_mm_h >= 0)) {
        return FAIL(error, "a rain rate must be 0 mm/h or more, not %g", path->r001_mm_h);
    }
    return true;
}

double rain_specific_db_km(const RainPath *path)
{
    const double log_ghz = log10(path->frequency_hz / 1e9);
    const double k_h = pow(10, fit_at(&log_k_horizontal, log_ghz));
    const double k_v = pow(10, fit_at(&log_k_vertical, log_ghz));
    const double k_alpha_h = k_h * fit_at(&alpha_horizontal, log_ghz);
    const double k_alpha_v = k_v * fit_at(&alpha_vertical, log_ghz);
    const double lean = square(cos(to_rad(path->elevation_deg))) * cos(to_rad(2 * path->tilt_deg));
    const double k = (k_h + k_v + (k_h - k_v) * lean) / 2;
    const double alpha = (k_alpha_h + k_alpha_v + (k_alpha_h - k_alpha_v) * lean) / (2 * k);
    return k * pow(path->r001_mm_h, alpha);
}

/* Degrees of latitude inside the tropical belt. */
static double tropical_deg(const RainPath *path)
{
    return fmax(0, 36 - fabs(path->lat_deg));
}

/* P.618-14, section 2.2.1.1, steps 2-9. */
static double attenuation_001_db(const RainPath *path)
{
    const double depth_km = path->rain_height_km - path->height_km;
    if (!(depth_km > 0)) {
        return 0;
    }
    const double ghz = path->frequency_hz / 1e9;
    const double elevation_rad = to_rad(path->elevation_deg);
    const double sine = sin(elevation_rad);
    const double slant_km =
        path->elevation_deg >= 5
            ? depth_km / sine
            : 2 * depth_km / (sqrt(square(sine) + 2 * depth_km / EFFECTIVE_EARTH_RADIUS_KM) + sine);
    const double ground_km = slant_km * cos(elevation_rad);
    const double gamma_db_km = rain_specific_db_km(path);
    const double horizontal =
        1 / (1 + 0.78 * sqrt(ground_km * gamma_db_km / ghz) - 0.38 * (1 - exp(-2 * ground_km)));
    const bool leaves_by_side = atan2(depth_km, ground_km * horizontal) > elevation_rad;
    const double wet_km = leaves_by_side ? slant_km * horizontal : depth_km / sine;
    const double steepness = 1 - exp(-path->elevation_deg / (1 + tropical_deg(path)));
    const double vertical =
        1 / (1 + sqrt(sine) * (31 * steepness * sqrt(wet_km * gamma_db_km) / square(ghz) - 0.45));
    return gamma_db_km * wet_km * vertical;
}

/* Step 10: from the attenuation at 0.01 % to that at `percent`. */
static double scaled_db(const RainPath *path, double reference_db, double percent)
{
    if (reference_db == 0) {
        return 0;
    }
    const double sine = sin(to_rad(path->elevation_deg));
    double beta = 0;
    if (percent < 1 && tropical_deg(path) > 0) {
        beta = 0.005 * tropical_deg(path) + (path->elevation_deg >= 25 ? 0 : 1.8 - 4.25 * sine);
    }
    const double exponent =
        0.655 + 0.033 * log(percent) - 0.045 * log(reference_db) - beta * (1 - percent) * sine;
    return reference_db * pow(percent / 0.01, -exponent);
}

double rain_attenuation_db(const RainPath *path, double percent)
{
    return scaled_db(path, attenuation_001_db(path), percent);
}

double rain_percent_exceeded(const RainPath *path, double fade_db)
{
    const double reference_db = attenuation_001_db(path);
    double low = RAIN_MIN_PERCENT;
    double high = RAIN_MAX_PERCENT;
    if (scaled_db(path, reference_db, high) > fade_db) {
        return 100;
    }
    if (scaled_db(path, reference_db, low) <= fade_db) {
        return 0;
    }
    for (int i = 0; i < HALVINGS; i++) {
        const double middle = sqrt(low * high);
        *(scaled_db(path, reference_db, middle) > fade_db ? &low : &high) = middle;
    }
    return high;
}

double rain_noise_factor(double fade_db, double noise_k)
{
    return 1 + RAIN_TEMPERATURE_K * (1 - from_db(-fade_db)) / noise_k;
}
