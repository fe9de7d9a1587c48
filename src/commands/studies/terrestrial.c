#include "beamplan/base/maths.h"
#include "beamplan/base/memory.h"
#include "beamplan/commands/groups.h"
#include "beamplan/radio/scintillation.h"
#include "beamplan/study/survey.h"
#include "horizon_report.h"
#include "sharing_table.h"
#include "study_options.h"

#include <stdlib.h>

// clang-format off
#define BAND_OPTIONS                                                                               \
    {"mask", OPTION_NUMBERS, {UNIT_DBW, -200, -50},                                                \
     .help = "Each satellite's power flux density, in dBW/m2/MHz, at each of mask_angles; or "     \
             "one level for all. Default -115,-105."},                                             \
    {"mask_angles", OPTION_NUMBERS, {UNIT_DEG, 0, 90},                                             \
     .help = "Up to 8 rising elevations, with straight lines between. Default 5,25."},             \
    {"limit", OPTION_NUMBER, {UNIT_DB, -40, 40},                                                   \
     .help = "The I/N allowed in the long term. Default -10."},                                    \
    {"frequency", OPTION_NUMBERS, STUDY_FREQUENCY_RANGE,                                           \
     .help = "The edges of the band, or one frequency. The gas is read at the edge that it "       \
             "attenuates less, and all else at the middle. " BARE_GHZ_HELP                         \
             "Default 21.4,22."}

#define RECEIVER_OPTIONS                                                                           \
    {"gain", OPTION_NUMBER, {UNIT_DBI, 10, 60}, .help = "Of the fixed link's dish. Default 39."},  \
    {"noise", OPTION_NUMBER, {UNIT_DBW, -170, -100},                                               \
     .help = "Of its receiver, in dBW/MHz. Default -142."},                                        \
    {"spacing", OPTION_NUMBER, {UNIT_DEG, SHARING_MIN_SPACING_DEG, 90},                            \
     .help = "Longitude between satellites. Default 4."},                                          \
    {"model", OPTION_CHOICE, .choices = "physical|published",                                      \
     .help = "Read the flux and the gas at each satellite's elevation, or at the antenna's, "      \
             "which comes nearest the paper. Default physical."}

#define SURVEY_OPTIONS                                                                             \
    {"hold", OPTION_NUMBER, {UNIT_DEG, 2, 5},                                                      \
     .help = "In the short term, lower paths scintillate as much as one at this elevation. "       \
             "Default 5, where P.618 stops."},                                                     \
    {"refine", OPTION_INTEGER, {UNIT_NONE, 1, MAX_SURVEY_REFINE},                                  \
     .help = "Divides every step of the integration, to show its error. Default 1."}
// clang-format on

static const Option share_options[] = {
    RECEIVER_OPTIONS,
    {"avoid",
     OPTION_NUMBER,
     {UNIT_DEG, 0, 10},
     .help = "Leave out stations aimed within this angle of the arc. Default 0."},
    BAND_OPTIONS,
    SURVEY_OPTIONS,
    {0},
};

static const Option table_options[] = {
    {"term", OPTION_CHOICE, .choices = "long|short",
     .help = "The paper's table 1 or its table 2. Default long."},
    BAND_OPTIONS,
    SURVEY_OPTIONS,
    {0},
};

static const Option station_options[] = {
    {"lat", OPTION_LATITUDE, .help = "Latitude of the station. Default 55."},
    {"elevation", OPTION_NUMBER, {UNIT_DEG, -10, 89}, .help = "Of its antenna. Default 0."},
    RECEIVER_OPTIONS,
    {"offset", OPTION_LONGITUDE,
     .help = "Longitude of one satellite, east of the station. Default: the worst for each "
             "azimuth."},
    {"avoid",
     OPTION_NUMBER,
     {UNIT_DEG, 0, 10},
     .help = "The angle to keep from the arc. Default 1.5."},
    {"table", OPTION_CHOICE, .choices = "sectors|curve",
     .help = "A row for each sector, or for each tenth of a degree. Default sectors."},
    BAND_OPTIONS,
    {0},
};

static const char *const model_names[] = {"physical", "published"};

static bool read_sharing(const Call *call, Sharing *sharing)
{
    NumberList levels = {{-115, -105}, 2};
    NumberList angles = {{5, 25}, 2};
    NumberList band = {{21.4e9, 22e9}, 2};
    if (!study_list(call, "frequency", 2, &band) ||
        !study_list(call, "mask", MAX_MASK_POINTS, &levels) ||
        !study_list(call, "mask_angles", MAX_MASK_POINTS, &angles)) {
        return false;
    }
    if (levels.count != angles.count && (levels.count > 1 || call_has(call, "mask_angles"))) {
        return FAIL(call->error, "mask= has %d level%s for %d of mask_angles=; give one for each",
                    levels.count, plural(levels.count), angles.count);
    }
    *sharing = (Sharing){.model = (SharingModel)call_choice(call, "model", SHARING_PHYSICAL),
                         .term = (SharingTerm)call_choice(call, "term", TERM_LONG),
                         .band_hz = {band.values[0], band.values[band.count - 1]},
                         .spacing_deg = call_number(call, "spacing", 4),
                         .mask.count = levels.count,
                         .limit_db = call_number(call, "limit", -10),
                         .hold_deg = call_number(call, "hold", SCINTILLATION_MIN_ELEVATION_DEG)};
    for (int i = 0; i < levels.count; i++) {
        sharing->mask.elevations_deg[i] = angles.values[i];
        sharing->mask.levels_dbw_m2_mhz[i] = levels.values[i];
    }
    return frequency_check(fmin(sharing->band_hz[0], sharing->band_hz[1]), call->error) &&
           sharing_prepare(sharing, call->error);
}

static void say_extrapolation(Result *result, const Sharing *sharing)
{
    result_say(
        result,
        "The short term extrapolates P.618: to 0.0003 %% of the time, and level below %g deg.",
        sharing->hold_deg);
}

/* `terms` holds the long term, then the short. */
static void chart_latitudes(Result *result, const SurveyResult *terms)
{
    enum { BANDS_A_ROW = 4 };
    static const Column columns[] = {{"from_lat_deg", DECIMALS_EXACT},
                                     {"to_lat_deg", DECIMALS_EXACT},
                                     {"percent", DECIMALS_BRIEF},
                                     {"short_percent", DECIMALS_BRIEF}};
    const double band_deg = SURVEY_MAX_LAT_DEG / SURVEY_BANDS;
    table_columns(&result->table, columns, COUNT_OF(columns));
    for (int first = 0; first < SURVEY_BANDS; first += BANDS_A_ROW) {
        table_real(&result->table, first * band_deg);
        table_real(&result->table, (first + BANDS_A_ROW) * band_deg);
        for (SharingTerm term = TERM_LONG; term <= TERM_SHORT; term++) {
            Census row = {0};
            for (int band = first; band < first + BANDS_A_ROW; band++) {
                census_add(&row, &terms[term].bands[band]);
            }
            table_real(&result->table, census_percent(&row, STATIONS_AVOIDING, 0, 0));
        }
    }
    plot_begin(&result->plot, "latitude, deg", "receivers, %", "Fixed links over the limit");
    for (SharingTerm term = TERM_LONG; term <= TERM_SHORT; term++) {
        plot_series(&result->plot, SERIES_LINE, term == TERM_LONG ? "long term" : "short term");
        for (int band = 0; band < SURVEY_BANDS; band++) {
            plot_point(&result->plot, (band + 0.5) * band_deg,
                       census_percent(&terms[term].bands[band], STATIONS_AVOIDING, 0, 0));
        }
    }
}

static bool run_share(Call *call)
{
    Result *result = call->result;
    const Survey survey = {.gains_dbi = {call_number(call, "gain", 39)},
                           .gain_count = 1,
                           .noises_dbw_mhz = {call_number(call, "noise", -142)},
                           .noise_count = 1,
                           .avoid_deg = call_number(call, "avoid", 0),
                           .refine = call_integer(call, "refine", 1)};
    Sharing sharing;
    SurveyResult terms[2];
    if (!read_sharing(call, &sharing)) {
        return false;
    }
    for (sharing.term = TERM_LONG; sharing.term <= TERM_SHORT; sharing.term++) {
        if (!survey_run(&sharing, &survey, &call->session->job, &terms[sharing.term],
                        call->error)) {
            return false;
        }
    }
    const double percent = census_percent(&terms[TERM_LONG].all, STATIONS_AVOIDING, 0, 0);
    const double short_percent = census_percent(&terms[TERM_SHORT].all, STATIONS_AVOIDING, 0, 0);
    result_real(result, "percent", percent);
    result_real(result, "short_percent", short_percent);
    result_text(result, "model", model_names[sharing.model]);
    result_say(result,
               "%.3g %% of receivers have an I/N over %g dB, and %.3g %% break a short-term "
               "limit.",
               percent, sharing.limit_db, short_percent);
    result_say(result, "That is the %s model, for %g dBi, %g dBW/MHz and satellites every %g deg.",
               model_names[sharing.model], survey.gains_dbi[0], survey.noises_dbw_mhz[0],
               sharing.spacing_deg);
    if (survey.avoid_deg > 0) {
        const double *stations = terms[TERM_LONG].all.stations;
        result_say(result, "It leaves out the %.3g %% that aim within %g deg of the arc.",
                   100 * (1 - stations[STATIONS_AVOIDING] / stations[STATIONS_ALL]),
                   survey.avoid_deg);
    }
    say_extrapolation(result, &sharing);
    chart_latitudes(result, terms);
    return true;
}

static bool run_table(Call *call)
{
    Sharing sharing;
    if (!read_sharing(call, &sharing) || !report_sharing_table(call, sharing)) {
        return false;
    }
    if (sharing.term == TERM_SHORT) {
        say_extrapolation(call->result, &sharing);
    }
    return true;
}

static bool run_station(Call *call)
{
    const FixedStation station = {.lat_deg = call_number(call, "lat", 55),
                                  .elevation_deg = call_number(call, "elevation", 0),
                                  .gain_dbi = call_number(call, "gain", 39),
                                  .noise_dbw_mhz = call_number(call, "noise", -142),
                                  .offset_deg = call_number(call, "offset", NAN)};
    Sharing sharing;
    Horizon *horizon = NEW_ARRAY(Horizon, 1);
    const bool ok = (horizon || FAIL_MEMORY(call->error)) && read_sharing(call, &sharing) &&
                    horizon_scan(horizon, &sharing, &station, &call->session->job, call->error);
    if (ok) {
        plot_begin(&call->result->plot, "azimuth, deg", "I/N, dB", "%g dBi at %s, %g deg up",
                   station.gain_dbi, coordinate_text(station.lat_deg, AXIS_LATITUDE).text,
                   station.elevation_deg);
        report_horizon(call, horizon, sharing.limit_db);
    }
    free(horizon);
    return ok;
}

const Command terrestrial_commands[] = {
    {
        .name = "terrestrial",
        .run = run_share,
        .options = share_options,
        .summary = "find the share of fixed links that broadcasting satellites interfere with",
        .details = "Stations lie evenly within 66 degrees of the equator and face any way, mostly "
                   "level. The four satellites nearest a station's axis count. The JSON field "
                   "percent is the share over the long-term limit; short_percent is the share "
                   "that scintillation takes over an I/N of 14 dB for 0.01 % of the time, or 18 "
                   "dB for 0.0003 %.",
        .example = "terrestrial gain=42 noise=-135 spacing=10 avoid=1.5",
    },
    {
        .name = "terrestrial table",
        .run = run_table,
        .options = table_options,
        .summary = "work out the whole table of Kantor and Beregovsky, by both models",
        .details = "The column 'paper' holds the printed percentages, whatever the options; "
                   "'published' and 'physical' are computed.",
        .example = "terrestrial table",
    },
    {
        .name = "terrestrial station",
        .run = run_station,
        .options = station_options,
        .summary = "show one fixed station's I/N against azimuth, and the sectors to avoid",
        .details = "Sectors run clockwise. The arc is taken to go on below the horizon.",
        .example = "terrestrial station lat=55 gain=42 offset=1",
    },
    {0},
};
