#include "beamplan/base/maths.h"
#include "beamplan/commands/groups.h"
#include "null_report.h"
#include "study_options.h"

// clang-format off
#define SPACING_RANGE {UNIT_M, 1e-4, 1000}

#define STATION_OPTIONS                                                                            \
    {"lat", OPTION_LATITUDE, .help = "Latitude of the station. Default 60."},                      \
    {"wanted", OPTION_LONGITUDE,                                                                   \
     .help = "Longitude of the wanted satellite, east of the station. Default 0."},                \
    {"others", OPTION_NUMBERS, {UNIT_DEG, -180, 180},                                              \
     .help = "Longitudes of up to 15 satellites to protect, east of the station. Default: 1.25 "   \
             "each side of the wanted one."},                                                      \
    {"drift", OPTION_NUMBER, {UNIT_DEG, 0, 5},                                                     \
     .help = "How far a satellite strays in longitude. Default 0.1."},                             \
    {"frequency", OPTION_NUMBER, STUDY_FREQUENCY_RANGE,                                            \
     .help = BARE_GHZ_HELP "Default: a wavelength of 2.5 cm."},                                    \
    {"diameter", OPTION_NUMBER, {UNIT_M, 0.01, 200}, .help = "Of each dish. Default 7."},          \
    {"floor", OPTION_NUMBER, {UNIT_DB, 10, 120},                                                   \
     .help = "How far under its peak a dish's pattern levels off. Default 50."},                   \
    {"plot", OPTION_CHOICE, .choices = NULL_PLOT_CHOICES,                                          \
     .help = "What the levels are plotted against. Default angle."},                               \
    {"table", OPTION_CHOICE, .choices = NULL_TABLE_CHOICES,                                        \
     .help = "A row for each satellite, dish or point of the plot. Default levels."}
// clang-format on

static const Option null_options[] = {
    {"spacing", OPTION_NUMBER, SPACING_RANGE, .help = "From one dish to the next. Default 0.53."},
    {"azimuth",
     OPTION_NUMBER,
     {UNIT_DEG, -360, 360},
     .help = "Of the line of dishes, clockwise from north. Default 90."},
    STATION_OPTIONS,
    {0},
};

static const Option search_options[] = {
    {"spacing", OPTION_NUMBERS, SPACING_RANGE,
     .help = "The least and the greatest spacing, or one to hold fixed. Default: up to eight "
             "times the spacing that sets the nearest neighbour half a cycle away, from the "
             "diameter if that is under half as much."},
    {"azimuth",
     OPTION_NUMBERS,
     {UNIT_DEG, 0, 180},
     .help = "The least and the greatest azimuth, or one to hold fixed. Default 0,180."},
    {"passive", OPTION_CHOICE, .choices = "off|on",
     .help = "Admit only arrays with no weight above 1. Default on."},
    STATION_OPTIONS,
    {0},
};

/* Leaves the spacing and the azimuth unset. */
static bool read_setup(const Call *call, NullSetup *setup)
{
    const double wanted_deg = call_number(call, "wanted", 0);
    const double frequency_hz = call_number(call, "frequency", LIGHT_SPEED_M_S / 0.025);
    NumberList others = {{wanted_deg - 1.25, wanted_deg + 1.25}, 2};
    if (!study_list(call, "others", MAX_DISHES - 1, &others)) {
        return false;
    }
    *setup = (NullSetup){.lat_deg = call_number(call, "lat", 60),
                         .satellites_deg = {wanted_deg},
                         .count = others.count + 1,
                         .drift_deg = call_number(call, "drift", 0.1),
                         .wavelength_m = LIGHT_SPEED_M_S / frequency_hz,
                         .diameter_m = call_number(call, "diameter", 7),
                         .floor_db = call_number(call, "floor", 50)};
    for (int i = 0; i < others.count; i++) {
        setup->satellites_deg[i + 1] = others.values[i];
    }
    return frequency_check(frequency_hz, call->error) && null_check(setup, call->error);
}

static bool run_null(Call *call)
{
    NullSetup setup;
    NullArray array;
    if (!read_setup(call, &setup)) {
        return false;
    }
    setup.spacing_m = call_number(call, "spacing", 0.53);
    setup.azimuth_deg = call_number(call, "azimuth", 90);
    if (!null_solve(&setup, &array, call->error)) {
        return false;
    }
    report_null_array(call, &array);
    return true;
}

static bool run_search(Call *call)
{
    NullSetup setup;
    NullArray array;
    if (!read_setup(call, &setup)) {
        return false;
    }
    if (setup.drift_deg == 0) {
        return FAIL(call->error, "with no drift every array has perfect nulls; give some drift");
    }
    const double widest_m = 8 * null_natural_spacing_m(&setup);
    NumberList spacings = {
        {setup.diameter_m < widest_m / 2 ? setup.diameter_m : widest_m / 80, widest_m}, 2};
    NumberList azimuths = {{0, 180}, 2};
    if (!study_list(call, "spacing", 2, &spacings) || !study_list(call, "azimuth", 2, &azimuths)) {
        return false;
    }
    const double *spacing_m = spacings.values;
    const double *azimuth_deg = azimuths.values;
    const NullBounds bounds = {
        .min_spacing_m = fmin(spacing_m[0], spacing_m[spacings.count - 1]),
        .max_spacing_m = fmax(spacing_m[0], spacing_m[spacings.count - 1]),
        .min_azimuth_deg = fmin(azimuth_deg[0], azimuth_deg[azimuths.count - 1]),
        .max_azimuth_deg = fmax(azimuth_deg[0], azimuth_deg[azimuths.count - 1]),
        .passive = call_choice(call, "passive", SWITCH_ON) == SWITCH_ON,
    };
    if (!null_search(&setup, &bounds, &call->session->job, &array, call->error)) {
        return false;
    }
    result_say(call->result, "Searched spacings of %.3g to %.3g m and azimuths of %g to %g deg.",
               bounds.min_spacing_m, bounds.max_spacing_m, bounds.min_azimuth_deg,
               bounds.max_azimuth_deg);
    report_null_array(call, &array);
    return true;
}

const Command null_commands[] = {
    {
        .name = "null",
        .run = run_null,
        .options = null_options,
        .summary = "steer an earth station's nulls onto neighbouring satellites",
        .details = "There is a dish for each satellite, on a level line, and all aim at the "
                   "wanted one. The JSON fields array_db and total_db, without and with the "
                   "dish's own pattern, are for the worse of the two nearest neighbours, drifted "
                   "towards the wanted satellite; worst_db is for any neighbour anywhere within "
                   "its drift.",
        .example = "null others=-1.25,1.25,4 plot=spacing",
    },
    {
        .name = "null search",
        .run = run_search,
        .options = search_options,
        .summary = "find the spacing and azimuth that give the deepest nulls",
        .details = "It seeks the least worst_db over wanted_db: the highest level at any "
                   "neighbour, against the lowest at the wanted satellite, as each drifts.",
        .example = "null search others=-2,2 diameter=0.6",
    },
    {0},
};
