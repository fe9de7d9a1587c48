#include "gain.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/memory.h"
#include "beamplan/radio/station_pattern.h"
#include "study_options.h"

enum { CURVE_STEPS = 720 };

/* In the order of GAIN_PATTERN_CHOICES. */
typedef enum { GAIN_S465, GAIN_S580, GAIN_AP8, GAIN_F1245, GAIN_S672, GAIN_APERTURE } GainKind;

static const char *const titles[] = {"S.465-6",  "S.580-6", "Appendix 8",
                                     "F.1245-3", "S.672-4", "Evenly lit aperture"};

/* The 0.6 m dish at 21.7 GHz of the coordination study. */
static const double usual_dish_dbi = 40.5;

typedef struct {
    GainKind kind;
    double peak_dbi;
    double width_deg;
    double wavelengths; /* NaN for S.672 */
    double sidelobe_db;
    StationPattern station;
} Antenna;

const Option gain_options[] = {
    {"gain",
     OPTION_NUMBER,
     {UNIT_DBI, 0, 90},
     .help = "Peak gain. Default: from diameter= if that is given. Otherwise satellite.gain for "
             "s672 and aperture; for the rest terminal.gain if that is 20 dBi or more, or 40.5."},
    {"angle",
     OPTION_NUMBERS,
     {UNIT_DEG, -360, 360},
     .help = "Angles from the axis. Default: a table from 0 to 180."},
    {"diameter",
     OPTION_NUMBER,
     {UNIT_M, 0.01, 200},
     .help = "Diameter of the dish. Default: from the gain and the efficiency."},
    {"frequency", OPTION_NUMBER, STUDY_FREQUENCY_RANGE,
     .help = BARE_GHZ_HELP "Used with diameter=. Default: the scenario's."},
    {"efficiency",
     OPTION_NUMBER,
     {UNIT_NONE, 0.05, 1},
     .help = "Links gain and size. Default 0.65 for s465, 0.7 for s580, 1 for aperture, and "
             "otherwise 0.597, which is 20 log(D/lambda) = gain - 7.7."},
    {"use", OPTION_CHOICE, .choices = "receive|transmit",
     .help = "For s465, whose small dishes differ. Default receive."},
    {"width",
     OPTION_NUMBER,
     {UNIT_DEG, 0.01, 60},
     .help = "For s672: the full 3 dB width. Default beam.width."},
    {"sidelobe",
     OPTION_NUMBER,
     {UNIT_DB, -50, -10},
     .help = "For s672: the near side-lobe level Ls. Default antenna.sidelobe."},
    {0},
};

static bool refuse_option(const Call *call, const char *option)
{
    return !call_has(call, option) ||
           FAIL(call->error, "%s= does not apply to %s", option, call->arguments[0]);
}

static bool read_satellite_mask(const Call *call, Antenna *antenna)
{
    const Parameters *parameters = &call->scenario->parameters;
    antenna->peak_dbi = call_number(call, "gain", parameters->satellite.gain_dbi);
    antenna->width_deg = call_number(call, "width", parameters->beam_width_deg);
    antenna->sidelobe_db = call_number(call, "sidelobe", parameters->antenna.sidelobe_db);
    antenna->wavelengths = NAN;
    return refuse_option(call, "diameter") && refuse_option(call, "efficiency");
}

/* Either of the gain and the size follows from the other. */
static void read_size(const Call *call, double frequency_hz, double efficiency, double usual_dbi,
                      Antenna *antenna)
{
    efficiency = call_number(call, "efficiency", efficiency);
    if (call_has(call, "diameter")) {
        antenna->wavelengths = call_number(call, "diameter", 0) * frequency_hz / LIGHT_SPEED_M_S;
        antenna->peak_dbi =
            call_number(call, "gain", dish_gain_dbi(antenna->wavelengths, efficiency));
    } else {
        antenna->peak_dbi = call_number(call, "gain", usual_dbi);
        antenna->wavelengths = dish_wavelengths(antenna->peak_dbi, efficiency);
    }
}

static StationMask mask_of(const Call *call, GainKind kind, double frequency_hz)
{
    if (kind == GAIN_S465) {
        return call_choice(call, "use", 0) == 0 ? STATION_S465 : STATION_S465_TRANSMIT;
    }
    if (kind == GAIN_F1245) {
        return frequency_hz > 70e9 ? STATION_F1245_HIGH : STATION_F1245;
    }
    return kind == GAIN_S580 ? STATION_S580 : STATION_APPENDIX_8;
}

static void warn_of_range(const Call *call, const Antenna *antenna, double frequency_hz)
{
    const double ghz = frequency_hz / 1e9;
    const bool known = call_has(call, "frequency") || call_has(call, "diameter");
    if (known && antenna->kind == GAIN_S465 && (ghz < 2 || ghz > 31)) {
        result_warn(call->result, "S.465 is given for 2 to 31 GHz, not for %g GHz", ghz);
    }
    if (known && antenna->kind == GAIN_F1245 && (ghz < 1 || ghz > 86)) {
        result_warn(call->result, "F.1245 is given for 1 to 86 GHz, not for %g GHz", ghz);
    }
    if (antenna->kind == GAIN_S580 && antenna->wavelengths < S580_MIN_WAVELENGTHS) {
        result_warn(call->result,
                    "S.580 is given for dishes of %g wavelengths or more, not %.1f; this is the "
                    "Appendix 8 pattern",
                    S580_MIN_WAVELENGTHS, antenna->wavelengths);
    }
}

static bool read_antenna(const Call *call, Antenna *antenna)
{
    const Scenario *scenario = call->scenario;
    const double frequency_hz = call_number(call, "frequency", scenario_frequency_hz(scenario));
    *antenna = (Antenna){.kind = (GainKind)call_argument_choice(call, 0)};
    if (!frequency_check(frequency_hz, call->error) ||
        (antenna->kind != GAIN_S465 && !refuse_option(call, "use"))) {
        return false;
    }
    if (antenna->kind == GAIN_S672) {
        return read_satellite_mask(call, antenna);
    }
    if (!refuse_option(call, "width") || !refuse_option(call, "sidelobe")) {
        return false;
    }
    if (antenna->kind == GAIN_APERTURE) {
        const double half_power_x = 1.6163;
        read_size(call, frequency_hz, 1, scenario->parameters.satellite.gain_dbi, antenna);
        antenna->width_deg = 2 * to_deg(asin(fmin(half_power_x / M_PI / antenna->wavelengths, 1)));
        return true;
    }
    const StationMask mask = mask_of(call, antenna->kind, frequency_hz);
    read_size(call, frequency_hz, station_efficiency(mask),
              scenario_has_dish(scenario) ? scenario->parameters.terminal.gain_dbi : usual_dish_dbi,
              antenna);
    if (!station_pattern_init(&antenna->station, mask, antenna->peak_dbi, antenna->wavelengths,
                              call->error)) {
        return false;
    }
    antenna->width_deg = station_width_deg(&antenna->station);
    warn_of_range(call, antenna, frequency_hz);
    return true;
}

/* The aperture is 3GPP TR 38.811, section 6.4.1, and NaN behind. */
static double gain_at_dbi(const Antenna *antenna, double angle_deg)
{
    angle_deg = fabs(wrap_deg(angle_deg));
    if (antenna->kind == GAIN_S672) {
        return s672_gain_dbi(antenna->peak_dbi, antenna->width_deg, antenna->sidelobe_db,
                             angle_deg);
    }
    if (antenna->kind == GAIN_APERTURE) {
        const double x = M_PI * antenna->wavelengths * sin(to_rad(angle_deg));
        return angle_deg > 90 ? NAN
                              : antenna->peak_dbi + (x < 1e-6 ? 0 : to_db(square(2 * j1(x) / x)));
    }
    return station_gain_dbi(&antenna->station, angle_deg);
}

static void plot_antenna(const Call *call, const Antenna *antenna, const NumberList *angles)
{
    Plot *plot = &call->result->plot;
    double span_deg = 10 * antenna->width_deg;
    plot_begin(plot, "angle from the axis, deg", "gain, dBi", "%s, %.1f dBi", titles[antenna->kind],
               antenna->peak_dbi);
    if (call_has(call, "angle")) {
        plot_series(plot, SERIES_POINTS, "given");
        for (int i = 0; i < angles->count; i++) {
            const double angle_deg = fabs(wrap_deg(angles->values[i]));
            span_deg = fmax(span_deg, 1.25 * angle_deg);
            plot_point(plot, angle_deg, gain_at_dbi(antenna, angle_deg));
        }
    }
    plot_series(plot, SERIES_LINE, "pattern");
    for (int step = 0; step <= CURVE_STEPS; step++) {
        const double angle_deg = fmin(span_deg, 180) * step / CURVE_STEPS;
        plot_point(plot, angle_deg, gain_at_dbi(antenna, angle_deg));
    }
}

bool run_gain(Call *call)
{
    static const Column columns[] = {
        {"angle_deg", DECIMALS_EXACT}, {"gain_dbi", 2}, {"relative_db", 2}};
    Result *result = call->result;
    NumberList angles = {{0, 0.2, 0.5, 1, 1.5, 2, 3, 5, 10, 20, 30, 48, 90, 180}, 14};
    Antenna antenna;
    if (!read_antenna(call, &antenna) || !study_list(call, "angle", MAX_LISTED, &angles)) {
        return false;
    }
    table_columns(&result->table, columns, COUNT_OF(columns));
    for (int i = 0; i < angles.count; i++) {
        const double gain_dbi = gain_at_dbi(&antenna, angles.values[i]);
        if (isnan(gain_dbi) && call_has(call, "angle")) {
            return FAIL(call->error, "the aperture's pattern ends at 90 deg, before %g deg",
                        angles.values[i]);
        }
        const double row[] = {angles.values[i], gain_dbi, gain_dbi - antenna.peak_dbi};
        study_reals(&result->table, row, COUNT_OF(row));
    }
    result_real(result, "gain_dbi", gain_at_dbi(&antenna, angles.values[0]));
    result_real(result, "peak_dbi", antenna.peak_dbi);
    result_real(result, "width_deg", antenna.width_deg);
    result_real(result, "diameter_wavelengths", antenna.wavelengths);
    if (antenna.kind == GAIN_S672) {
        result_say(result, "%s: peak %.2f dBi, 3 dB width %.3g deg, near side lobes %g dB.",
                   titles[antenna.kind], antenna.peak_dbi, antenna.width_deg, antenna.sidelobe_db);
    } else {
        result_say(result, "%s: peak %.2f dBi, 3 dB width %.3g deg, %.1f wavelengths across.",
                   titles[antenna.kind], antenna.peak_dbi, antenna.width_deg, antenna.wavelengths);
    }
    plot_antenna(call, &antenna, &angles);
    return true;
}
