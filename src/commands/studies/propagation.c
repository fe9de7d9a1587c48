#include "beamplan/base/maths.h"
#include "beamplan/commands/groups.h"
#include "beamplan/radio/scintillation.h"
#include "gain.h"
#include "propagation_charts.h"
#include "study_options.h"

// clang-format off
#define PATH_OPTIONS                                                                               \
    {"beam", OPTION_TEXT,                                                                          \
     .help = "The beam whose centre gives the place. Default: the one at the lowest elevation."},  \
    {"lat", OPTION_LATITUDE, .help = "Latitude of the station. Default: the beam's."},             \
    {"lon", OPTION_LONGITUDE,                                                                      \
     .help = "Its longitude. Default: the beam's or, with lat=, the satellite's."},                \
    {"elevation", OPTION_NUMBER, {UNIT_DEG, 0, 90},                                                \
     .help = "Elevation of the path. Default: that of the scenario's satellite."},                 \
    {"frequency", OPTION_NUMBER, STUDY_FREQUENCY_RANGE,                                            \
     .help = BARE_GHZ_HELP "Default: band.up for an uplink plan, otherwise band.down."}

#define AIR_OPTIONS                                                                                \
    {"air", OPTION_CHOICE, .choices = "standard|driest",                                           \
     .help = "1013.25 hPa, 15 C and 7.5 g/m3, or the dry season at sea level in the station's "    \
             "latitude zone. Default standard."},                                                  \
    {"temperature", OPTION_NUMBER, {UNIT_CELSIUS, -60, 60},                                           \
     .help = "At the station, in Celsius. Default: that of air=."},                                \
    {"vapour", OPTION_NUMBER, {UNIT_G_M3, 0, 50},                                                  \
     .help = "Water vapour at the station, in g/m3. Default: that of air=."}
// clang-format on

static const Option rain_options[] = {
    PATH_OPTIONS,
    {"percent",
     OPTION_NUMBER,
     {UNIT_PERCENT, RAIN_MIN_PERCENT, RAIN_MAX_PERCENT},
     .help = "Share of an average year for which the fade is exceeded. Default 0.01."},
    {"r001",
     OPTION_NUMBER,
     {UNIT_MM_H, 0, 300},
     .help = "Rain rate exceeded for 0.01 % of the year, in mm/h. Default: the scenario's, there."},
    {"rain_height",
     OPTION_NUMBER,
     {UNIT_KM, 0, 10},
     .help = "The 0 C isotherm plus 0.36 km. Default: the scenario's, there."},
    {"height",
     OPTION_NUMBER,
     {UNIT_KM, -0.5, 20},
     .help = "Of the station. Default: the scenario's, there."},
    {"tilt",
     OPTION_NUMBER,
     {UNIT_DEG, -180, 180},
     .help = "Of the polarisation: 0 horizontal, 90 vertical. Default 45, which is also circular."},
    {0},
};

static const Option gas_options[] = {
    PATH_OPTIONS,
    AIR_OPTIONS,
    {"pressure",
     OPTION_NUMBER,
     {UNIT_HPA, 300, 1100},
     .help = "At the station, in hPa. Default: that of air=."},
    {0},
};

static const Option scintillation_options[] = {
    PATH_OPTIONS,
    {"percent",
     OPTION_NUMBER,
     {UNIT_PERCENT, SCINTILLATION_MIN_PERCENT, SCINTILLATION_MAX_PERCENT},
     .help = "Share of the time for which the fade is exceeded. Default 0.01."},
    {"diameter", OPTION_NUMBER, {UNIT_M, 0, 200}, .help = "Of the dish. Default 1."},
    {"efficiency", OPTION_NUMBER, {UNIT_NONE, 0.05, 1}, .help = "Of the dish. Default 0.5."},
    {"nwet",
     OPTION_NUMBER,
     {UNIT_NONE, 0, 300},
     .help = "The wet term of the refractivity. Default: from the temperature and the vapour."},
    AIR_OPTIONS,
    {0},
};

typedef struct {
    double lat_deg; /* NaN if neither the options nor the scenario give a place */
    double elevation_deg;
    double frequency_hz;
    BeamClimate climate;
} SlantPath;

static bool read_path(const Call *call, SlantPath *path)
{
    const Scenario *scenario = call->scenario;
    const Orbit *orbit = &scenario->parameters.orbit;
    int beam;
    if (!study_beam(call, &beam)) {
        return false;
    }
    Beam station;
    if (beam >= 0 && (call_has(call, "beam") || !call_has(call, "lat"))) {
        station = scenario->beams[beam];
    } else if (!beam_init(&station, "station", (Place){NAN, orbit->longitude_deg}, call->error)) {
        return false;
    }
    const Place place = {call_number(call, "lat", station.place.lat_deg),
                         call_number(call, "lon", station.place.lon_deg)};
    station.place = place;
    *path = (SlantPath){
        .lat_deg = place.lat_deg,
        .elevation_deg = call_number(call, "elevation", look_from(orbit, place).elevation_deg),
        .frequency_hz = call_number(call, "frequency", scenario_frequency_hz(scenario)),
    };
    if (!isnan(place.lat_deg)) {
        path->climate = climate_of_beam(&scenario->climate, &scenario->parameters, &station);
    }
    if (isnan(path->elevation_deg)) {
        return FAIL(call->error, "the scenario has no beams; give lat= or elevation=");
    }
    if (path->elevation_deg < 0) {
        return FAIL(call->error,
                    "the scenario's satellite is below the horizon at %s %s; give another place, "
                    "or elevation=",
                    coordinate_text(place.lat_deg, AXIS_LATITUDE).text,
                    coordinate_text(place.lon_deg, AXIS_LONGITUDE).text);
    }
    result_real(call->result, "frequency_hz", path->frequency_hz);
    result_real(call->result, "elevation_deg", path->elevation_deg);
    return frequency_check(path->frequency_hz, call->error);
}

static bool require_latitude(const Call *call, const SlantPath *path)
{
    return !isnan(path->lat_deg) || FAIL(call->error, "the scenario has no beams; give lat=");
}

static bool read_air(const Call *call, const SlantPath *path, Air *air)
{
    const bool driest = call_choice(call, "air", 0) == 1;
    *air = driest ? driest_air(latitude_zone(path->lat_deg)) : (Air){1013.25, 15, 7.5};
    air->pressure_hpa = call_number(call, "pressure", air->pressure_hpa);
    air->temperature_c = call_number(call, "temperature", air->temperature_c);
    air->vapour_g_m3 = call_number(call, "vapour", air->vapour_g_m3);
    return !driest || require_latitude(call, path);
}

static bool run_rain(Call *call)
{
    Result *result = call->result;
    const double percent = call_number(call, "percent", 0.01);
    SlantPath path;
    if (!read_path(call, &path) || !require_latitude(call, &path)) {
        return false;
    }
    const double *climate = path.climate.values;
    const RainPath rain = {.lat_deg = path.lat_deg,
                           .height_km = call_number(call, "height", climate[CLIMATE_HEIGHT]),
                           .rain_height_km =
                               call_number(call, "rain_height", climate[CLIMATE_RAIN_HEIGHT]),
                           .frequency_hz = path.frequency_hz,
                           .elevation_deg = path.elevation_deg,
                           .tilt_deg = call_number(call, "tilt", 45),
                           .r001_mm_h = call_number(call, "r001", climate[CLIMATE_R001])};
    if (!rain_check(&rain, percent, call->error)) {
        return false;
    }
    const double attenuation_db = rain_attenuation_db(&rain, percent);
    result_real(result, "attenuation_db", attenuation_db);
    result_real(result, "percent", percent);
    result_real(result, "specific_db_km", rain_specific_db_km(&rain));
    result_say(result,
               "Rain takes more than %.2f dB for %g %% of the year, at %g GHz and %.1f deg.",
               attenuation_db, percent, path.frequency_hz / 1e9, path.elevation_deg);
    result_say(result, "The station is at %s and %g km; the rain is %g mm/h and reaches %g km.",
               coordinate_text(path.lat_deg, AXIS_LATITUDE).text, rain.height_km, rain.r001_mm_h,
               rain.rain_height_km);
    if (path.climate.site_km > CLIMATE_FAR_KM &&
        !(call_has(call, "r001") && call_has(call, "rain_height"))) {
        result_warn(result, "the climate is that of a site %.0f km away", path.climate.site_km);
    }
    chart_rain(result, &rain, percent);
    return true;
}

static bool run_gas(Call *call)
{
    Result *result = call->result;
    SlantPath path;
    Air air;
    Atmosphere atmosphere;
    if (!read_path(call, &path) || !read_air(call, &path, &air) ||
        !atmosphere_init(&atmosphere, air, path.frequency_hz, call->error)) {
        return false;
    }
    const double attenuation_db = gas_attenuation_db(&atmosphere, path.elevation_deg);
    result_real(result, "attenuation_db", attenuation_db);
    result_real(result, "oxygen_db_km", atmosphere.oxygen.db_km);
    result_real(result, "vapour_db_km", atmosphere.vapour.db_km);
    result_say(result, "Gases take %.3f dB at %g GHz and %.1f deg, with %g hPa, %g C and %g g/m3.",
               attenuation_db, path.frequency_hz / 1e9, path.elevation_deg, air.pressure_hpa,
               air.temperature_c, air.vapour_g_m3);
    if (path.elevation_deg < 5) {
        result_warn(result, "P.676 gives the path to space from 5 deg up; this extends its "
                            "inclined path over a curved Earth");
    }
    chart_gas(result, &atmosphere, path.frequency_hz, path.elevation_deg);
    return true;
}

static bool run_scintillation(Call *call)
{
    Result *result = call->result;
    const double percent = call_number(call, "percent", 0.01);
    SlantPath path;
    Air air;
    if (!read_path(call, &path) || !read_air(call, &path, &air)) {
        return false;
    }
    const ScintillationPath ripple = {
        .frequency_hz = path.frequency_hz,
        .elevation_deg = path.elevation_deg,
        .diameter_m = call_number(call, "diameter", 1),
        .efficiency = call_number(call, "efficiency", 0.5),
        .wet_refractivity = call_number(call, "nwet", wet_refractivity(air)),
    };
    if (!scintillation_check(&ripple, percent, call->error)) {
        return false;
    }
    const double sigma_db = scintillation_sigma_db(&ripple);
    const double fade_db = scintillation_fade_db(sigma_db, percent);
    const double enhancement_db = scintillation_enhancement_db(sigma_db, percent);
    result_real(result, "attenuation_db", fade_db);
    result_real(result, "enhancement_db", enhancement_db);
    result_real(result, "sigma_db", sigma_db);
    result_real(result, "percent", percent);
    result_say(result,
               "For %g %% of the time the signal fades by more than %.2f dB, or rises by "
               "%.2f dB.",
               percent, fade_db, enhancement_db);
    result_say(result, "That is at %g GHz and %.1f deg, with a dish of %g m and Nwet %.1f.",
               path.frequency_hz / 1e9, path.elevation_deg, ripple.diameter_m,
               ripple.wet_refractivity);
    chart_scintillation(result, sigma_db, percent);
    return true;
}

const Command propagation_commands[] = {
    {
        .name = "gain",
        .run = run_gain,
        .arguments = {{"PATTERN", ARGUMENT_CHOICE, .choices = GAIN_PATTERN_CHOICES}},
        .options = gain_options,
        .summary = "evaluate a standard antenna pattern",
        .details = "s465 and s580 are the ITU-R patterns for earth stations, ap8 is that of "
                   "Appendix 8 to the Radio Regulations, f1245 is for fixed links, s672 is for a "
                   "satellite, and aperture is an evenly lit circle. The JSON field gain_dbi is "
                   "for the first angle.",
        .example = "gain s580 gain=54.4 angle=0.7; gain s465 diameter=1.2 frequency=11.7",
    },
    {
        .name = "rain",
        .run = run_rain,
        .options = rain_options,
        .summary = "find the rain fade on a path, by ITU-R P.618 and P.838",
        .details = "The model holds from 1 to 55 GHz. There are no climate maps: take r001 and "
                   "rain_height from P.837 and P.839, or from measurements.",
        .example = "rain lat=51.5 frequency=14.25 elevation=31 percent=0.1 r001=26.5 "
                   "rain_height=2.45",
    },
    {
        .name = "gas",
        .run = run_gas,
        .options = gas_options,
        .summary = "find the attenuation by oxygen and water vapour, by ITU-R P.676",
        .details = "This is the approximation of P.676-10, annex 2, from 1 to 40 GHz.",
        .example = "gas frequency=21.4 elevation=10 lat=55 air=driest",
    },
    {
        .name = "scintillation",
        .run = run_scintillation,
        .options = scintillation_options,
        .summary = "find the fade and the enhancement by scintillation, by ITU-R P.618",
        .details = "The model holds from 4 to 55 GHz, and from 5 degrees up. The enhancement is "
                   "that of P.619.",
        .example = "scintillation frequency=20 elevation=20 percent=0.1 nwet=60",
    },
    {0},
};
