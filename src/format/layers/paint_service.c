/* The layers that look beyond a cell's worst corner in the planned weather: to all rain, and to all
 * the ground. */
#include "beamplan/base/memory.h"
#include "beamplan/geo/coverage.h"
#include "beamplan/network/climate.h"
#include "beamplan/study/availability.h"
#include "painter.h"

#include <stdlib.h>

/* The figures that services are sold at. */
static const Ramp availability_ramp = {0, HEAT_TINTS, {0, 95, 99, 99.5, 99.7, 99.9, 99.99, 100}};

/* For a ramp whose first and last steps have no end. */
static void open_ends(const Ramp *ramp, Layer *layer, const char *unit)
{
    LegendEntry *first = &layer->legend[ramp->first_entry];
    LegendEntry *last = first + ramp->steps - 1;
    WRITE(first->text, "under %g %s", ramp->bounds[1], unit);
    WRITE(last->text, "%g %s or more", ramp->bounds[ramp->steps - 1], unit);
    WRITE(last->brief, "%s", unit);
    first->lead[0] = '\0';
    ramp_show_bounds(ramp, layer);
}

/* A limit is said as one. The rest is rounded down, so that it never claims a step it lacks. */
static void note_availability(Paint *paint, const BeamAvailability *own)
{
    const double scale = own->reached_percent < 99.9 ? 100 : 1000;
    WRITE(paint->value, "%s%g %%",
          own->reach == REACH_WITHIN  ? ""
          : own->reach == REACH_ABOVE ? ">"
                                      : "<",
          floor(own->reached_percent * scale + 1e-6) / scale);
}

bool paint_availability(Layer *layer, const LayerRequest *request)
{
    const Parameters *parameters = &request->scenario->parameters;
    Ramp ramp = availability_ramp;
    Error unused;
    WRITE(layer->title, "availability in rain");
    if (!climate_check_links(parameters, &unused)) {
        legend_name_blank(layer, "no rain model at this frequency");
        return true;
    }
    ramp_explain(&ramp, layer, "abcdefg", "%");
    open_ends(&ramp, layer, "%");
    for (int beam = 0; beam < request->scenario->beam_count; beam++) {
        if (request->figures[beam].carriers > 0) {
            const BeamAvailability own =
                availability_of_beam(request->model, beam, availability_percent_of(parameters));
            const bool below = own.reach != REACH_WITHIN && own.reach != REACH_ABOVE;
            const int entry = ramp_entry(&ramp, below ? 0 : own.reached_percent);
            note_availability(paint_beam(layer, beam, entry, 100 - own.reached_percent), &own);
        }
    }
    return true;
}

/* The ground lies between the beams' worst corners and their middles, and the steps at either end
 * take in the little that is near either extreme. */
static void make_ground_ramp(Layer *layer, const LayerRequest *request, const double *middles_db)
{
    double low_db = INFINITY;
    double high_db = -INFINITY;
    for (int beam = 0; beam < request->scenario->beam_count; beam++) {
        if (request->figures[beam].carriers > 0) {
            low_db = fmin(low_db, fmax(request->figures[beam].min_sinr_db, LOWEST_LEVEL_DB));
            high_db = fmax(high_db, middles_db[beam]);
        }
    }
    if (isinf(low_db)) {
        return;
    }
    const double span_db = fmax(high_db - low_db, 2);
    layer->ground = ramp_even(low_db + 0.1 * span_db, low_db + 0.85 * span_db, 0.5);
    ramp_explain(&layer->ground, layer, ".:-=+*#", "dB");
    open_ends(&layer->ground, layer, "dB");
}

bool paint_heat(Layer *layer, const LayerRequest *request)
{
    const int beams = request->model ? request->scenario->beam_count : 0;
    Place *middles = NEW_ARRAY(Place, beams);
    double *middles_db = NEW_ARRAY(double, beams);
    Error unused;
    for (int beam = 0; middles && beam < beams; beam++) {
        middles[beam] = request->scenario->beams[beam].place;
    }
    const bool ok =
        middles && middles_db &&
        (beams == 0 || ground_sinr(request->model, middles, beams, middles_db, &(Job){0}, &unused));
    if (ok && beams > 0) {
        make_ground_ramp(layer, request, middles_db);
    }
    const int clear = legend_add_exception(layer, TINT_NONE, '\0', "");
    for (int beam = 0; beam < request->scenario->beam_count; beam++) {
        paint_beam(layer, beam, clear, 0);
    }
    WRITE(layer->title, "SINR on the ground%s", paint_weather(request->scenario).text);
    free(middles);
    free(middles_db);
    return ok;
}
