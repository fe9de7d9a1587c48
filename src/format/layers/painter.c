#include "painter.h"

#include "beamplan/base/plot.h"
#include "beamplan/base/utf8.h"

#include <assert.h>

void painter_write(char *field, size_t size, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(field, size, format, arguments);
    va_end(arguments);
    utf8_mend(field);
}

int legend_add(Layer *layer, Tint tint, const char *symbols, const char *format, ...)
{
    assert(layer->legend_count < BLANK_ENTRY);
    LegendEntry *entry = &layer->legend[layer->legend_count];
    va_list arguments;
    va_start(arguments, format);
    entry->tint = tint;
    WRITE(entry->symbols, "%s", symbols);
    vsnprintf(entry->text, sizeof entry->text, format, arguments);
    va_end(arguments);
    return layer->legend_count++;
}

int legend_add_exception(Layer *layer, Tint tint, char symbol, const char *text)
{
    const int index = legend_add(layer, tint, (char[]){symbol, '\0'}, "%s", text);
    WRITE(layer->legend[index].brief, "%s", text);
    layer->legend[index].exceptional = true;
    return index;
}

void legend_name_blank(Layer *layer, const char *text)
{
    LegendEntry *entry = &layer->legend[BLANK_ENTRY];
    *entry = (LegendEntry){TINT_NONE, ".", .exceptional = true};
    WRITE(entry->text, "%s", text);
    WRITE(entry->brief, "%s", text);
}

Paint *paint_beam(Layer *layer, int beam, int entry, double importance)
{
    const LegendEntry *meaning = &layer->legend[entry];
    layer->paints[beam] = (Paint){entry, meaning->tint, meaning->symbols[0], "", (float)importance};
    return &layer->paints[beam];
}

NumberText paint_weather(const Scenario *scenario)
{
    NumberText text = {""};
    if (!isnan(scenario->parameters.link.availability_percent)) {
        WRITE(text.text, " in the %g %% fade", scenario->parameters.link.availability_percent);
    }
    return text;
}

void paint_note_held(Layer *layer, const LayerRequest *request)
{
    const Scenario *scenario = request->scenario;
    const double carrier_rate_bps = demand_carrier_rate_bps(scenario);
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        WRITE(layer->paints[beam].value, beam_is_open(&scenario->beams[beam]) ? "%d" : "%d/%d",
              request->figures[beam].carriers, demand_carriers(scenario, beam, carrier_rate_bps));
    }
}

Ramp ramp_even(double low, double high, double least_step)
{
    double step = plot_round_step(fmax((high - low) / HEAT_TINTS, least_step));
    while (floor(high / step) - floor(low / step) >= HEAT_TINTS) {
        step = plot_round_step(1.5 * step);
    }
    Ramp ramp = {.steps = (int)(floor(high / step) - floor(low / step)) + 1};
    for (int i = 0; i <= ramp.steps; i++) {
        ramp.bounds[i] = (floor(low / step) + i) * step + 0.0; /* not -0 */
    }
    return ramp;
}

Ramp ramp_rising(double high)
{
    Ramp ramp = {.steps = HEAT_TINTS, .bounds[HEAT_TINTS] = plot_round_step(high)};
    for (int i = HEAT_TINTS - 1; i > 0; i--) {
        ramp.bounds[i] = plot_round_step(0.3 * ramp.bounds[i + 1]);
    }
    return ramp;
}

void ramp_explain(Ramp *ramp, Layer *layer, const char *symbols, const char *unit)
{
    const double *bounds = ramp->bounds;
    ramp->first_entry = layer->legend_count;
    for (int i = 0; i < ramp->steps; i++) {
        legend_add(layer, tint_heat(i, ramp->steps), (char[]){symbols[i], '\0'}, "%g to %g %s",
                   bounds[i], bounds[i + 1], unit);
    }
    WRITE(layer->legend[ramp->first_entry].lead, "%g", bounds[0]);
    WRITE(layer->legend[layer->legend_count - 1].brief, "%g %s", bounds[ramp->steps], unit);
}

void ramp_show_bounds(const Ramp *ramp, Layer *layer)
{
    for (int i = 0; i + 1 < ramp->steps; i++) {
        LegendEntry *entry = &layer->legend[ramp->first_entry + i];
        WRITE(entry->brief, "%g", ramp->bounds[i + 1]);
        entry->brief_is_bound = true;
    }
}

int ramp_entry(const Ramp *ramp, double value)
{
    int step = 0;
    while (step + 1 < ramp->steps && value >= ramp->bounds[step + 1]) {
        step++;
    }
    return ramp->first_entry + step;
}
