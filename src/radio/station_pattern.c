#include "beamplan/radio/station_pattern.h"

#include "beamplan/base/maths.h"

static const double parabola_db = 0.0025; /* for each (wavelength x degree) squared */

double station_efficiency(StationMask mask)
{
    if (mask == STATION_S465 || mask == STATION_S465_TRANSMIT) {
        return 0.65;
    }
    /* The others have 20 log(D/lambda) = Gmax - 7.7. */
    return mask == STATION_S580 ? 0.7 : from_db(7.7) / square(M_PI);
}

double dish_gain_dbi(double wavelengths, double efficiency)
{
    return to_db(efficiency * square(M_PI * wavelengths));
}

double dish_wavelengths(double gain_dbi, double efficiency)
{
    return sqrt(from_db(gain_dbi) / efficiency) / M_PI;
}

static double main_lobe_dbi(const StationPattern *pattern, double angle_deg)
{
    return pattern->peak_dbi - parabola_db * square(pattern->wavelengths * angle_deg);
}

static double side_lobe_dbi(const StationPattern *pattern, double angle_deg)
{
    return pattern->side_dbi - 25 * log10(angle_deg);
}

static double large_dish_side_deg(double wavelengths)
{
    return 15.85 * pow(wavelengths, -0.6);
}

/* The Bureau's pattern for such a dish has no plateau. */
static bool is_small_s465(const StationPattern *pattern)
{
    return (pattern->mask == STATION_S465 || pattern->mask == STATION_S465_TRANSMIT) &&
           pattern->wavelengths <= 54.5;
}

static void shape_s465(StationPattern *pattern)
{
    const double size = pattern->wavelengths;
    pattern->side_dbi = 32;
    pattern->back_dbi = -10;
    pattern->back_deg = pow(10, (32 + 10) / 25.0);
    if (!is_small_s465(pattern)) {
        pattern->side_deg = large_dish_side_deg(size);
    } else if (size < 33.3 && pattern->mask == STATION_S465) {
        pattern->side_deg = 2.5;
    } else {
        pattern->side_deg = size >= 50 ? fmax(1, 100 / size) : fmax(2, 114 * pow(size, -1.09));
    }
    pattern->plateau_dbi = side_lobe_dbi(pattern, pattern->side_deg);
}

static void shape_s580(StationPattern *pattern)
{
    const double size = pattern->wavelengths;
    pattern->plateau_dbi = size >= 100 ? -1 + 15 * log10(size) : -21 + 25 * log10(size);
    pattern->side_deg = size >= 100 ? large_dish_side_deg(size) : 100 / size;
    pattern->side_dbi = 29;
}

static void shape_appendix_8(StationPattern *pattern)
{
    const double size = pattern->wavelengths;
    pattern->plateau_dbi = 2 + 15 * log10(size);
    pattern->side_deg = size >= 100 ? large_dish_side_deg(size) : 100 / size;
    pattern->side_dbi = 52 - to_db(fmin(size, 100));
    pattern->back_deg = 48;
    pattern->back_dbi = 10 - to_db(fmin(size, 100));
}

static void shape_f1245(StationPattern *pattern)
{
    const double size = pattern->wavelengths;
    const bool high = pattern->mask == STATION_F1245_HIGH;
    pattern->plateau_dbi = 2 + 15 * log10(size);
    pattern->side_deg = size > 100 ? 12.02 * pow(size, -0.6) : 0;
    pattern->side_dbi = 39 - 5 * log10(fmin(size, 100));
    pattern->back_deg = high ? 120 : 48;
    pattern->back_dbi = (high ? -13 : -3) - 5 * log10(fmin(size, 100));
}

bool station_pattern_init(StationPattern *pattern, StationMask mask, double peak_dbi,
                          double wavelengths, Error *error)
{
    if (mask == STATION_S580 && wavelengths < S580_MIN_WAVELENGTHS) {
        mask = STATION_APPENDIX_8;
    }
    *pattern = (StationPattern){.mask = mask, .peak_dbi = peak_dbi, .wavelengths = wavelengths};
    if (!(peak_dbi >= STATION_MIN_GAIN_DBI)) {
        return FAIL(error, "the pattern is for dishes of %g dBi or more, not %.4g dBi",
                    STATION_MIN_GAIN_DBI, peak_dbi);
    }
    if (!(peak_dbi <= dish_gain_dbi(wavelengths, 1) + 1e-9)) {
        return FAIL(error, "a dish %.4g wavelengths across has at most %.1f dBi, not %g dBi",
                    wavelengths, dish_gain_dbi(wavelengths, 1), peak_dbi);
    }
    static void (*const shapes[])(StationPattern *) = {
        [STATION_S465] = shape_s465,   [STATION_S465_TRANSMIT] = shape_s465,
        [STATION_S580] = shape_s580,   [STATION_APPENDIX_8] = shape_appendix_8,
        [STATION_F1245] = shape_f1245, [STATION_F1245_HIGH] = shape_f1245,
    };
    shapes[mask](pattern);
    if (peak_dbi < pattern->plateau_dbi) {
        return FAIL(error,
                    "a peak of %.4g dBi is below the first side lobe of a dish %.4g wavelengths "
                    "across, %.1f dBi",
                    peak_dbi, wavelengths, pattern->plateau_dbi);
    }
    pattern->main_deg = is_small_s465(pattern)
                            ? fmin(pattern->side_deg, 0.9 * 114 * pow(wavelengths, -1.09))
                            : sqrt((peak_dbi - pattern->plateau_dbi) / parabola_db) / wavelengths;
    return true;
}

bool station_pattern_of_gain(StationPattern *pattern, StationMask mask, double peak_dbi,
                             Error *error)
{
    return station_pattern_init(pattern, mask, peak_dbi,
                                dish_wavelengths(peak_dbi, station_efficiency(mask)), error);
}

double station_gain_dbi(const StationPattern *pattern, double angle_deg)
{
    if (angle_deg < pattern->main_deg) {
        return main_lobe_dbi(pattern, angle_deg);
    }
    if (angle_deg < pattern->side_deg) {
        return is_small_s465(pattern)
                   ? fmax(main_lobe_dbi(pattern, angle_deg), side_lobe_dbi(pattern, angle_deg))
                   : pattern->plateau_dbi;
    }
    if (pattern->mask == STATION_S580) { /* joins S.465 by a shelf */
        return angle_deg <= 20     ? side_lobe_dbi(pattern, angle_deg)
               : angle_deg <= 26.3 ? -3.5
                                   : fmax(side_lobe_dbi(pattern, angle_deg) + 3, -10);
    }
    return angle_deg < pattern->back_deg ? side_lobe_dbi(pattern, angle_deg) : pattern->back_dbi;
}

double station_width_deg(const StationPattern *pattern)
{
    return 2 * sqrt(3 / parabola_db) / pattern->wavelengths;
}
