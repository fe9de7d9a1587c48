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

Ramp ramp_make(Layer *layer, double low, double high, double least_step, const char *symbols,
               const char *unit)
{
    Ramp ramp = {.first_entry = layer->legend_count};
    ramp.step = plot_round_step(fmax((high - low) / (HEAT_TINTS - 1), least_step));
    ramp.low = floor(low / ramp.step) * ramp.step + 0.0; /* not -0 */
    ramp.steps = int_min((int)((high - ramp.low) / ramp.step) + 1, HEAT_TINTS);
    for (int i = 0; i < ramp.steps; i++) {
        const double from = round(ramp.low / ramp.step + i) * ramp.step + 0.0;
        legend_add(layer, tint_heat(i, ramp.steps), (char[]){symbols[i], '\0'}, "%g to %g %s", from,
                   round(from / ramp.step + 1) * ramp.step + 0.0, unit);
    }
    WRITE(layer->legend[ramp.first_entry].lead, "%g", ramp.low);
    WRITE(layer->legend[layer->legend_count - 1].brief, "%g %s",
          round(ramp.low / ramp.step + ramp.steps) * ramp.step + 0.0, unit);
    return ramp;
}

int ramp_entry(const Ramp *ramp, double value)
{
    return ramp->first_entry +
           (int)fmin(fmax((value - ramp->low) / ramp->step, 0), ramp->steps - 1);
}
