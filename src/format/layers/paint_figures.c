/* The layers that show one figure of every beam. */
#include "painter.h"

static const char ramp_letters[] = "abcdefg";

bool paint_margin(Layer *layer, const LayerRequest *request)
{
    enum { STEPS = 5 };
    static const int steps[] = {0, 1, 2, 2, 3, 3, 4, 4, 4, 4};
    static const char *const digits[STEPS] = {"0", "1", "2-3", "4-5", "6-9"};
    static const char *const ranges[STEPS] = {"0 to 1 dB", "1 to 2 dB", "2 to 4 dB", "4 to 6 dB",
                                              "6 dB or more"};
    const int under = legend_add_exception(layer, TINT_ALARM, '-', "under");
    for (int step = 0; step < STEPS; step++) {
        legend_add(layer, tint_heat(step, STEPS), digits[step], "%s", ranges[step]);
    }
    WRITE(layer->legend[under + STEPS].brief, "whole dB to spare");
    for (int beam = 0; beam < request->scenario->beam_count; beam++) {
        const BeamFigures *figures = &request->figures[beam];
        const double margin_db =
            figures->min_sinr_db - request->scenario->parameters.link.protection_db;
        if (figures->carriers > 0) {
            const int digit = (int)fmin(fmax(margin_db, 0), 9);
            Paint *paint = paint_beam(layer, beam, margin_db < 0 ? under : under + 1 + steps[digit],
                                      -margin_db);
            paint->symbol = (char)(margin_db < 0 ? '-' : '0' + digit);
            WRITE(paint->value, "%+.2f dB", margin_db);
        }
    }
    WRITE(layer->title, "SINR margin%s", paint_weather(request->scenario).text);
    return true;
}

static double sinr_of(const BeamFigures *figures)
{
    return figures->carriers > 0 ? fmax(figures->min_sinr_db, -999) : NAN;
}

bool paint_sinr(Layer *layer, const LayerRequest *request)
{
    const int beams = request->scenario->beam_count;
    double low_db = INFINITY;
    double high_db = -INFINITY;
    for (int beam = 0; beam < beams; beam++) {
        low_db = fmin(low_db, sinr_of(&request->figures[beam]));
        high_db = fmax(high_db, sinr_of(&request->figures[beam]));
    }
    WRITE(layer->title, "worst SINR%s", paint_weather(request->scenario).text);
    if (low_db > high_db) {
        return true;
    }
    Ramp ramp = ramp_even(low_db, high_db, 0.1);
    ramp_explain(&ramp, layer, ramp_letters, "dB");
    for (int beam = 0; beam < beams; beam++) {
        const double sinr_db = sinr_of(&request->figures[beam]);
        if (!isnan(sinr_db)) {
            WRITE(paint_beam(layer, beam, ramp_entry(&ramp, sinr_db), -sinr_db)->value, "%.1f dB",
                  sinr_db);
        }
    }
    return true;
}

/* What a beam asks for or, if it states no demand, what it has. */
static int load_of(const LayerRequest *request, int beam, double carrier_rate_bps)
{
    const int held = request->figures[beam].carriers;
    return beam_is_open(&request->scenario->beams[beam])
               ? held
               : int_max(held, demand_carriers(request->scenario, beam, carrier_rate_bps));
}

bool paint_load(Layer *layer, const LayerRequest *request)
{
    enum { MOST_STEPS = 5 };
    const int beams = request->scenario->beam_count;
    const double carrier_rate_bps = demand_carrier_rate_bps(request->scenario);
    int most = 1;
    for (int beam = 0; beam < beams; beam++) {
        most = int_max(most, load_of(request, beam, carrier_rate_bps));
    }
    const int stride = (most + MOST_STEPS - 1) / MOST_STEPS;
    const int steps = (most + stride - 1) / stride;
    for (int step = 0; step < steps; step++) {
        legend_add(layer, tint_heat(step, steps), (char[]){ramp_letters[step], '\0'},
                   stride == 1 ? "%d" : "%d-%d", step * stride + 1, (step + 1) * stride);
    }
    WRITE(layer->legend[0].lead, "1");
    WRITE(layer->legend[steps - 1].brief, "%d", steps * stride);
    for (int beam = 0; beam < beams; beam++) {
        const int load = load_of(request, beam, carrier_rate_bps);
        const int step = (load - 1) / stride;
        if (load > 0) {
            paint_beam(layer, beam, step, load)->symbol =
                (char)((load > request->figures[beam].carriers ? 'A' : 'a') + step);
        }
    }
    paint_note_held(layer, request);
    legend_name_blank(layer, "none");
    WRITE(layer->title, "load in carriers, capital if unmet");
    return true;
}

/* The digit is the tens of per cent. */
bool paint_delivered(Layer *layer, const LayerRequest *request)
{
    enum { STEPS = 5, ALL = STEPS - 1 };
    static const int steps[] = {0, 0, 0, 1, 1, 1, 2, 2, 3, 3};
    static const char *const digits[STEPS] = {"0-2", "3-5", "6-7", "8-9", "="};
    static const char *const ranges[STEPS] = {"under 30 %", "30 to 60 %", "60 to 80 %",
                                              "80 % or more", "all"};
    for (int step = 0; step < STEPS; step++) {
        legend_add(layer, tint_heat(step, STEPS), digits[step], "%s", ranges[step]);
    }
    WRITE(layer->legend[ALL - 1].brief, "tenths");
    WRITE(layer->legend[ALL].brief, "all");
    for (int beam = 0; beam < request->scenario->beam_count; beam++) {
        const BeamFigures *figures = &request->figures[beam];
        if (figures->asked_bps > 0) {
            const bool all = figures->delivered_bps >= figures->asked_bps;
            const double share = figures->delivered_bps / figures->asked_bps;
            const int percent = all ? 100 : int_min((int)(100 * share), 99);
            Paint *paint = paint_beam(layer, beam, all ? ALL : steps[percent / 10], -share);
            paint->symbol = (char)(all ? '=' : '0' + percent / 10);
            WRITE(paint->value, "%d %%", percent);
        }
    }
    legend_name_blank(layer, "no demand");
    WRITE(layer->title, "share of demand delivered%s", paint_weather(request->scenario).text);
    return true;
}

bool paint_power(Layer *layer, const LayerRequest *request)
{
    const Scenario *scenario = request->scenario;
    double least_w = INFINITY;
    double most_w = 0;
    if (scenario->parameters.link.direction == LINK_UP) {
        legend_name_blank(layer, "the uplink takes no watts");
        WRITE(layer->title, "power");
        return true;
    }
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        if (request->figures[beam].carriers > 0) {
            least_w = fmin(least_w, request->figures[beam].power_w);
            most_w = fmax(most_w, request->figures[beam].power_w);
        }
    }
    const bool trimmed =
        scenario->parameters.plan.trim.low_db < scenario->parameters.plan.trim.high_db;
    WRITE(layer->title, "power%s", trimmed ? ", and trim in dB" : "");
    if (!(most_w > 0)) {
        return true;
    }
    const bool skewed = most_w > 10 * least_w;
    Ramp ramp = skewed ? ramp_rising(most_w) : ramp_even(least_w, most_w, most_w / 100);
    ramp_explain(&ramp, layer, ramp_letters, "W");
    if (skewed) {
        ramp_show_bounds(&ramp, layer);
    }
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        const double power_w = request->figures[beam].power_w;
        if (request->figures[beam].carriers > 0) {
            WRITE(paint_beam(layer, beam, ramp_entry(&ramp, power_w), power_w / most_w)->value,
                  trimmed ? "%.*f W %+.1f" : "%.*f W", power_w < 0.995 ? 2 : power_w < 9.95,
                  power_w, beam_value(&scenario->beams[beam], BEAM_TRIM));
        }
    }
    return true;
}
