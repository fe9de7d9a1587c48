#include "beamplan/base/memory.h"
#include "beamplan/commands/groups.h"
#include "beamplan/geo/serving.h"
#include "beamplan/model/rules.h"
#include "beamplan/model/spot.h"
#include "beamplan/radio/rain.h"
#include "beamplan/shell/call.h"

static const Option link_options[] = {
    {"availability",
     OPTION_NUMBER,
     {UNIT_PERCENT, 100 - RAIN_MAX_PERCENT, 100 - RAIN_MIN_PERCENT},
     .help = "Add the rain fade (ITU-R P.618) that is not exceeded for this share of a year. Needs "
             "r001 and rain_height."},
    {"r001",
     OPTION_NUMBER,
     {UNIT_NONE, 0, 300},
     .help = "The rain rate exceeded for 0.01 % of the year, in mm/h."},
    {"rain_height",
     OPTION_NUMBER,
     {UNIT_KM, 0, 10},
     .help = "The top of the rain, above sea level."},
    {"height",
     OPTION_NUMBER,
     {UNIT_KM, -0.5, 9},
     .help = "The terminal's height above sea level; 0 by default."},
    {"tilt",
     OPTION_NUMBER,
     {UNIT_DEG, 0, 90},
     .help = "Polarisation tilt; 45, circular, by default."},
    {0},
};

/* The lines of a budget, which has a column for each link. */
typedef enum {
    LINE_FREQUENCY,
    LINE_RANGE,
    LINE_EIRP,
    LINE_PATH_LOSS,
    LINE_OTHER_LOSS,
    LINE_GAIN,
    LINE_CARRIER,
    LINE_NOISE,
    LINE_AXIS_SNR,
    LINE_EDGE,
    LINE_SNR,
    LINE_CI,
    LINE_SINR,
    LINE_MARGIN,
    LINE_RAIN,
    LINE_RAIN_SINR,
    LINE_RAIN_MARGIN,
    LINE_COUNT,
} Line;

static const char *const line_names[LINE_COUNT][2] = {
    [LINE_FREQUENCY] = {"frequency", "MHz"},
    [LINE_RANGE] = {"slant range", "km"},
    [LINE_EIRP] = {"EIRP", "dBW"},
    [LINE_PATH_LOSS] = {"free-space loss", "dB"},
    [LINE_OTHER_LOSS] = {"other losses", "dB"},
    [LINE_GAIN] = {"receive gain", "dBi"},
    [LINE_CARRIER] = {"carrier power", "dBW"},
    [LINE_NOISE] = {"noise power", "dBW"},
    [LINE_AXIS_SNR] = {"C/N on the axis", "dB"},
    [LINE_EDGE] = {"gain at the cell edge", "dB"},
    [LINE_SNR] = {"C/N at the edge", "dB"},
    [LINE_CI] = {"C/I", "dB"},
    [LINE_SINR] = {"SINR", "dB"},
    [LINE_MARGIN] = {"margin", "dB"},
    [LINE_RAIN] = {"rain fade", "dB"},
    [LINE_RAIN_SINR] = {"SINR in rain", "dB"},
    [LINE_RAIN_MARGIN] = {"margin in rain", "dB"},
};

static bool find_fade_db(const Call *call, int beam, double frequency_hz, double *fade_db)
{
    *fade_db = 0;
    if (!call_has(call, "availability")) {
        return !(call_has(call, "r001") || call_has(call, "rain_height")) ||
               FAIL(call->error, "rain needs availability=, such as 99.7");
    }
    if (!call_has(call, "r001") || !call_has(call, "rain_height")) {
        return FAIL(call->error,
                    "availability= needs the climate too: r001= in mm/h and rain_height= in km");
    }
    const Place place = call->scenario->beams[beam].place;
    const double percent = fmax(100 - call_number(call, "availability", 0), RAIN_MIN_PERCENT);
    const RainPath path = {
        .lat_deg = place.lat_deg,
        .height_km = call_number(call, "height", 0),
        .rain_height_km = call_number(call, "rain_height", 0),
        .frequency_hz = frequency_hz,
        .elevation_deg = look_from(&call->scenario->parameters.orbit, place).elevation_deg,
        .tilt_deg = call_number(call, "tilt", 45),
        .r001_mm_h = call_number(call, "r001", 0),
    };
    if (!rain_check(&path, percent, call->error)) {
        return false;
    }
    *fade_db = rain_attenuation_db(&path, percent);
    return true;
}

/* Rain at the terminal fades all that it receives, but on the uplink only its own carrier. */
static double faded_sinr_db(const Model *model, const Link *link, Carrier carrier, double fade_db)
{
    double worst = 0;
    for (int layer = link->first_layer; layer < link->first_layer + link->layers; layer++) {
        const double noise = model_layer_noise(model, carrier.beam, carrier.channel, layer);
        const double interference = field_at(&model->field, carrier.beam, carrier.channel)[layer];
        worst = fmax(worst, from_db(fade_db) * noise +
                                (link->direction == LINK_UP ? from_db(fade_db) : 1) * interference);
    }
    return -to_db(worst);
}

static bool work_out(const Call *call, const Model *model, const Link *link, Carrier carrier,
                     double lines[LINE_COUNT])
{
    const LinkBudget budget =
        payload_budget(&model->payload, carrier.beam, link->direction, carrier.channel);
    const double protection_db = call->scenario->parameters.link.protection_db;
    int layer = link->first_layer;
    for (int other = layer + 1; other < link->first_layer + link->layers; other++) {
        layer = model_layer_nsr(model, carrier.beam, carrier.channel, other) >
                        model_layer_nsr(model, carrier.beam, carrier.channel, layer)
                    ? other
                    : layer;
    }
    const double interference = field_at(&model->field, carrier.beam, carrier.channel)[layer];
    if (!find_fade_db(call, carrier.beam, budget.frequency_hz, &lines[LINE_RAIN])) {
        return false;
    }
    lines[LINE_FREQUENCY] = budget.frequency_hz / 1e6;
    lines[LINE_RANGE] = budget.range_km;
    lines[LINE_EIRP] = budget.eirp_dbw;
    lines[LINE_PATH_LOSS] = path_loss_db(budget.range_km, budget.frequency_hz);
    lines[LINE_OTHER_LOSS] = budget.loss_db;
    lines[LINE_GAIN] = budget.gain_dbi;
    lines[LINE_NOISE] = noise_power_dbw(budget.noise_k, budget.bandwidth_hz);
    lines[LINE_AXIS_SNR] = link_snr_db(&budget);
    lines[LINE_CARRIER] = lines[LINE_AXIS_SNR] + lines[LINE_NOISE];
    lines[LINE_EDGE] = to_db(model->payload.cells[carrier.beam].edge_gain[layer]);
    lines[LINE_SNR] = lines[LINE_AXIS_SNR] + lines[LINE_EDGE];
    lines[LINE_CI] = interference > 1e-14 ? -to_db(interference) : NAN; /* less is rounding */
    lines[LINE_SINR] = faded_sinr_db(model, link, carrier, 0);
    lines[LINE_MARGIN] = lines[LINE_SINR] - protection_db;
    lines[LINE_RAIN_SINR] = faded_sinr_db(model, link, carrier, lines[LINE_RAIN]);
    lines[LINE_RAIN_MARGIN] = lines[LINE_RAIN_SINR] - protection_db;
    return true;
}

/* `first` and `last` are the lines of the two links, or both of the only one. */
static void conclude(const Call *call, const Model *model, Carrier carrier, const double *first,
                     const double *last)
{
    const double *clear = first[LINE_SINR] <= last[LINE_SINR] ? first : last;
    const double *rainy = first[LINE_RAIN_SINR] <= last[LINE_RAIN_SINR] ? first : last;
    const Modcod *modcod = modcod_best(&model->ladder, clear[LINE_SINR]);
    const double rate_bps = modcod_rate_bps(&call->scenario->parameters, modcod);
    Result *result = call->result;
    result_integer(result, "channel", carrier.channel);
    result_real(result, "snr_db", clear[LINE_SNR]);
    result_real(result, "sinr_db", clear[LINE_SINR]);
    result_real(result, "margin_db", clear[LINE_MARGIN]);
    result_text(result, "modcod", modcod ? modcod->name : "");
    result_real(result, "rate_bps", rate_bps);
    result_say(result, "Beam %s, channel %d%s: SINR %.2f dB, margin %+.2f dB, %s, %s.",
               call->arguments[0], carrier.channel,
               model_holds(model, carrier.beam, carrier.channel) ? "" : " (not held)",
               clear[LINE_SINR], clear[LINE_MARGIN], modcod ? modcod->name : "no modcod",
               si_text(rate_bps, 4, "bit/s").text);
    if (call_has(call, "availability")) {
        const Modcod *faded = modcod_best(&model->ladder, rainy[LINE_RAIN_SINR]);
        result_real(result, "rain_db", rainy[LINE_RAIN]);
        result_real(result, "rain_margin_db", rainy[LINE_RAIN_MARGIN]);
        result_say(result, "For %g %% of the year the margin is %+.2f dB or more (%s).",
                   call_number(call, "availability", 0), rainy[LINE_RAIN_MARGIN],
                   faded ? faded->name : "no modcod");
    }
}

static bool run_link(Call *call)
{
    const Model *model = call_model(call);
    Carrier carrier;
    if (!model || !call_beam(call, 0, &carrier.beam)) {
        return false;
    }
    carrier.channel = int_max(model_worst_channel(model, carrier.beam), 0);
    if (call->count > 1 && !call_channel(call, 1, &carrier.channel)) {
        return false;
    }
    const Payload *payload = &model->payload;
    Table *table = &call->result->table;
    double lines[2][LINE_COUNT] = {{0}};
    table_column(table, "item", 0);
    for (int i = 0; i < payload->link_count; i++) {
        table_column(table, payload->links[i].direction == LINK_UP ? "up" : "down", 2);
        if (!work_out(call, model, &payload->links[i], carrier, lines[i])) {
            return false;
        }
    }
    table_column(table, "unit", 0);
    for (Line line = 0; line < (call_has(call, "availability") ? LINE_COUNT : LINE_RAIN); line++) {
        table_text(table, line_names[line][0]);
        for (int i = 0; i < payload->link_count; i++) {
            table_real(table, lines[i][line]);
        }
        table_text(table, line_names[line][1]);
    }
    conclude(call, model, carrier, lines[0], lines[payload->link_count > 1]);
    return true;
}

static void say_service(const Call *call, const Model *model, int beam, Place place)
{
    const Direction towards = direction_to_place(&call->scenario->parameters.orbit, place);
    const double off_axis_deg =
        to_deg(angle_between_rad(model->payload.cells[beam].points[CELL_CENTRE], towards));
    const double sinr_db = spot_sinr_db(model, beam, place);
    const char *name = call->scenario->beams[beam].name;
    result_text(call->result, "beam", name);
    result_real(call->result, "off_axis_deg", off_axis_deg);
    result_real(call->result, "sinr_db", sinr_db);
    if (isnan(sinr_db)) {
        result_say(call->result, "Beam %s covers it, %.3f deg off its axis, but has no carrier.",
                   name, off_axis_deg);
    } else {
        result_say(call->result,
                   "Beam %s serves it, %.3f deg off its axis; its worst carrier has %.2f dB there.",
                   name, off_axis_deg, sinr_db);
    }
}

static bool run_look(Call *call)
{
    const Parameters *parameters = &call->scenario->parameters;
    Place place;
    if (!call_place(call, 0, &place)) {
        return false;
    }
    const Look look = look_from(&parameters->orbit, place);
    const bool visible = look.elevation_deg >= 0;
    const bool usable = look.elevation_deg >= parameters->min_elevation_deg;
    result_real(call->result, "elevation_deg", look.elevation_deg);
    result_real(call->result, "azimuth_deg", look.azimuth_deg);
    result_real(call->result, "range_km", look.range_km);
    result_flag(call->result, "visible", visible);
    result_say(call->result, "Elevation %.2f deg, azimuth %.2f deg, range %.0f km%s.",
               look.elevation_deg, look.azimuth_deg, look.range_km,
               usable    ? ""
               : visible ? ": under terminal.min_elevation"
                         : ": below the horizon");
    Serving serving;
    const bool ok = serving_init(&serving, call->scenario, call->error);
    const int beam = ok ? serving_find(&serving, place) : SERVING_NO_BEAM;
    serving_free(&serving);
    result_flag(call->result, "covered", beam >= 0);
    if (beam < 0) {
        result_say(call->result, "No beam covers it.");
        return ok;
    }
    const Model *model = call_model(call);
    if (model) {
        say_service(call, model, beam, place);
    }
    return model != NULL;
}

const Command link_commands[] = {
    {
        .name = "link",
        .run = run_link,
        .arguments = {{"BEAM", .kind = ARGUMENT_BEAM}, {"CHANNEL", .optional = true}},
        .options = link_options,
        .summary = "show a carrier's link budget, line by line",
        .details = "With no CHANNEL it takes the beam's worst carrier. Rain falls at the wanted "
                   "terminal alone: it fades the interference too on the downlink, but not on the "
                   "uplink. The rise in sky noise is not included.",
        .example = "link 14; link 14 availability=99.9 r001=30 rain_height=3",
    },
    {
        .name = "look",
        .run = run_look,
        .arguments = {{.name = "LAT"}, {.name = "LON"}},
        .summary = "point at the satellite from a place, and find its beam and SINR",
        .details =
            "The place belongs to the nearest beam whose cell covers it. Its SINR is that of the "
            "beam's worst carrier for a terminal there, rather than at the edge of the cell.",
        .example = "look 55.03N 82.92E",
    },
    {0},
};
