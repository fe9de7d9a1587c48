#include "service.h"

#include "beamplan/model/rules.h"
#include "beamplan/study/availability.h"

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
    LINE_POINTING,
    LINE_SNR,
    LINE_CI,
    LINE_SINR,
    LINE_MARGIN,
    LINE_RAIN,
    LINE_RAIN_NOISE,
    LINE_POWER_CONTROL,
    LINE_RAIN_SINR,
    LINE_RAIN_MARGIN,
    LINE_WATTS,
    LINE_TRIM,
    LINE_EIRP_DENSITY,
    LINE_G_T,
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
    [LINE_POINTING] = {"pointing loss", "dB"},
    [LINE_SNR] = {"C/N at the edge", "dB"},
    [LINE_CI] = {"C/I", "dB"},
    [LINE_SINR] = {"SINR", "dB"},
    [LINE_MARGIN] = {"margin", "dB"},
    [LINE_RAIN] = {"rain fade", "dB"},
    [LINE_RAIN_NOISE] = {"rise in noise", "dB"},
    [LINE_POWER_CONTROL] = {"power control", "dB"},
    [LINE_RAIN_SINR] = {"SINR in rain", "dB"},
    [LINE_RAIN_MARGIN] = {"margin in rain", "dB"},
    [LINE_WATTS] = {"RF power", "W"},
    [LINE_TRIM] = {"trim within the EIRP", "dB"},
    [LINE_EIRP_DENSITY] = {"EIRP density", "dBW/MHz"},
    [LINE_G_T] = {"G/T", "dB/K"},
};

/* A line is NaN where it does not apply. */
typedef struct {
    double lines[LINE_COUNT];
    LinkNsr planned; /* in the fade of link.availability */
    RainPath path;
} Budget;

/* Less interference than this is the rounding of the field's sums. */
static const double least_interference = 1e-14;

static double sinr_of_db(LinkNsr nsr)
{
    return -to_db(nsr.noise + nsr.interference);
}

/* NaN if no rain is asked for. */
static double asked_percent(const Call *call)
{
    return call_number(call, "availability", call->scenario->parameters.link.availability_percent);
}

static bool asks_for_other_rain(const Call *call)
{
    return call_has(call, "availability") || call_has(call, "r001") ||
           call_has(call, "rain_height") || call_has(call, "height") || call_has(call, "tilt");
}

static void add_clear_sky(double *lines, const Model *model, const Link *link, Carrier carrier)
{
    const Payload *payload = &model->payload;
    const Parameters *parameters = &payload->parameters;
    const LinkBudget budget =
        payload_budget(payload, carrier.beam, link->direction, carrier.channel);
    const LinkNsr nsr =
        availability_link_nsr(model, link, carrier.beam, carrier.channel, CLEAR_SKY);
    const double edge_db = to_db(payload->cells[carrier.beam].edge_gain[nsr.layer]);
    lines[LINE_FREQUENCY] = budget.frequency_hz / 1e6;
    lines[LINE_RANGE] = budget.range_km;
    lines[LINE_EIRP] = budget.eirp_dbw;
    lines[LINE_PATH_LOSS] = path_loss_db(budget.range_km, budget.frequency_hz);
    lines[LINE_OTHER_LOSS] = budget.loss_db;
    lines[LINE_GAIN] = budget.gain_dbi;
    lines[LINE_NOISE] = noise_power_dbw(budget.noise_k, budget.bandwidth_hz);
    lines[LINE_AXIS_SNR] = link_snr_db(&budget);
    lines[LINE_CARRIER] = lines[LINE_AXIS_SNR] + lines[LINE_NOISE];
    lines[LINE_EDGE] = edge_db;
    if (parameters->antenna.pointing_deg > 0) {
        lines[LINE_POINTING] = payload_pointing_loss_db(payload, link, carrier.beam, nsr.layer);
        lines[LINE_EDGE] += lines[LINE_POINTING];
    }
    lines[LINE_SNR] = lines[LINE_AXIS_SNR] + edge_db;
    lines[LINE_CI] = nsr.interference > least_interference ? -to_db(nsr.interference) : NAN;
    lines[LINE_SINR] = sinr_of_db(nsr);
    lines[LINE_MARGIN] = lines[LINE_SINR] - parameters->link.protection_db;
    lines[LINE_EIRP_DENSITY] = budget.eirp_dbw - to_db(parameters->carrier.symbol_rate_hz / 1e6);
    lines[LINE_G_T] = budget.gain_dbi - to_db(budget.noise_k);
    if (link->direction == LINK_DOWN) {
        lines[LINE_WATTS] = model_carrier_w(model, carrier.beam);
        lines[LINE_TRIM] = model->scenario.beams[carrier.beam].fields[BEAM_TRIM];
    }
}

/* The plan's own fade, which is that of channel 0; but with any option, this carrier's. */
static bool add_rain(Budget *budget, const Call *call, const Model *model, const Link *link,
                     Carrier carrier)
{
    const Parameters *parameters = &call->scenario->parameters;
    const double outage_percent = fade_outage_percent(asked_percent(call));
    RainPath *path = &budget->path;
    *path = fade_path(call->scenario, carrier.beam, link->direction);
    if (asks_for_other_rain(call)) {
        path->frequency_hz = channel_frequency_hz(parameters, link->direction, carrier.channel);
    }
    path->height_km = call_number(call, "height", path->height_km);
    path->rain_height_km = call_number(call, "rain_height", path->rain_height_km);
    path->tilt_deg = call_number(call, "tilt", path->tilt_deg);
    path->r001_mm_h = call_number(call, "r001", path->r001_mm_h);
    if (!rain_check(path, outage_percent, call->error)) {
        return false;
    }
    const Fade fade =
        fade_of_depth(parameters, link->direction, rain_attenuation_db(path, outage_percent));
    double *lines = budget->lines;
    lines[LINE_RAIN] = fade.depth_db;
    if (link->direction == LINK_DOWN) {
        lines[LINE_RAIN_NOISE] =
            to_db(rain_noise_factor(fade.depth_db, parameters->terminal.noise_k));
    } else if (parameters->power_control_db > 0) {
        lines[LINE_POWER_CONTROL] = fmin(fade.depth_db, parameters->power_control_db);
    }
    lines[LINE_RAIN_SINR] =
        sinr_of_db(availability_link_nsr(model, link, carrier.beam, carrier.channel, fade));
    lines[LINE_RAIN_MARGIN] = lines[LINE_RAIN_SINR] - parameters->link.protection_db;
    return true;
}

static bool work_out(Budget *budget, const Call *call, const Model *model, const Link *link,
                     Carrier carrier)
{
    for (Line line = 0; line < LINE_COUNT; line++) {
        budget->lines[line] = NAN;
    }
    budget->planned =
        availability_link_nsr(model, link, carrier.beam, carrier.channel,
                              model->payload.cells[carrier.beam].fades[link->direction]);
    add_clear_sky(budget->lines, model, link, carrier);
    return isnan(asked_percent(call)) || add_rain(budget, call, model, link, carrier);
}

/* Here and below, `first` and `last` are the budgets of the two links, or both of the only one. */
static void fill_table(Table *table, const Payload *payload, const Budget *first,
                       const Budget *last)
{
    table_column(table, "item", 0);
    for (int i = 0; i < payload->link_count; i++) {
        table_column(table, payload->links[i].direction == LINK_UP ? "up" : "down", 2);
    }
    table_column(table, "unit", 0);
    for (Line line = 0; line < LINE_COUNT; line++) {
        if (line != LINE_CI && isnan(first->lines[line]) && isnan(last->lines[line])) {
            continue;
        }
        table_text(table, line_names[line][0]);
        table_real(table, first->lines[line]);
        if (last != first) {
            table_real(table, last->lines[line]);
        }
        table_text(table, line_names[line][1]);
    }
}

/* The carrier as the plan counts it. */
static void conclude(const Call *call, const Model *model, Carrier carrier, const Budget *first,
                     const Budget *last)
{
    const Parameters *parameters = &call->scenario->parameters;
    const LinkNsr nsr =
        sinr_of_db(first->planned) <= sinr_of_db(last->planned) ? first->planned : last->planned;
    const double sinr_db = sinr_of_db(nsr);
    const double margin_db = sinr_db - parameters->link.protection_db;
    const Modcod *modcod = modcod_best(&model->ladder, sinr_db);
    const double rate_bps = modcod_rate_bps(parameters, modcod);
    Result *result = call->result;
    result_integer(result, "channel", carrier.channel);
    result_real(result, "snr_db", -to_db(nsr.noise));
    result_real(result, "sinr_db", sinr_db);
    result_real(result, "margin_db", margin_db);
    result_text(result, "modcod", modcod ? modcod->name : "");
    result_real(result, "rate_bps", rate_bps);
    result_real(result, "clear_sinr_db", fmin(first->lines[LINE_SINR], last->lines[LINE_SINR]));
    result_real(result, "power_w", last->lines[LINE_WATTS]);
    result_say(result, "Beam %s, channel %d%s: SINR %.2f dB%s, margin %+.2f dB, %s, %s.",
               call->scenario->beams[carrier.beam].name, carrier.channel,
               model_holds(model, carrier.beam, carrier.channel) ? "" : " (not held)", sinr_db,
               payload_fade_text(&model->payload, carrier.beam).text, margin_db,
               modcod ? modcod->name : "no modcod", si_text(rate_bps, 4, "bit/s").text);
}

static void conclude_rain(const Call *call, const Model *model, const Budget *first,
                          const Budget *last)
{
    const Budget *worse =
        first->lines[LINE_RAIN_SINR] <= last->lines[LINE_RAIN_SINR] ? first : last;
    const Modcod *modcod = modcod_best(&model->ladder, worse->lines[LINE_RAIN_SINR]);
    result_real(call->result, "rain_db", worse->lines[LINE_RAIN]);
    result_real(call->result, "rain_margin_db", worse->lines[LINE_RAIN_MARGIN]);
    result_real(call->result, "r001_mm_h", worse->path.r001_mm_h);
    result_real(call->result, "rain_height_km", worse->path.rain_height_km);
    result_say(call->result,
               "For %g %% of the year the margin is %+.2f dB or more (%s). The fade is that at %s, "
               "in rain of %.3g mm/h up to %.3g km.",
               asked_percent(call), worse->lines[LINE_RAIN_MARGIN],
               modcod ? modcod->name : "no modcod", si_text(worse->path.frequency_hz, 5, "Hz").text,
               worse->path.r001_mm_h, worse->path.rain_height_km);
}

bool run_link(Call *call)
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
    if (isnan(asked_percent(call)) && asks_for_other_rain(call)) {
        return FAIL(call->error, "rain needs availability=, such as 99.7, or link.availability");
    }
    const Payload *payload = &model->payload;
    Budget budgets[2] = {0};
    for (int i = 0; i < payload->link_count; i++) {
        if (!work_out(&budgets[i], call, model, &payload->links[i], carrier)) {
            return false;
        }
    }
    const Budget *last = &budgets[payload->link_count > 1];
    fill_table(&call->result->table, payload, budgets, last);
    conclude(call, model, carrier, budgets, last);
    if (!isnan(asked_percent(call))) {
        conclude_rain(call, model, budgets, last);
    }
    return true;
}
