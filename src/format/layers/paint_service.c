/* The layers that look beyond a cell's worst corner in the planned weather: to all rain, and to all
 * the ground. */
#include "beamplan/base/memory.h"
#include "beamplan/geo/coverage.h"
#include "beamplan/network/climate.h"
#include "beamplan/study/availability.h"
#include "painter.h"

#include <stdlib.h>

/* The figures that services are sold at. */
static const double availability_steps[HEAT_TINTS - 1] = {95, 99, 99.5, 99.7, 99.9, 99.99};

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
    const double *steps = availability_steps;
    const int last = COUNT_OF(availability_steps);
    Error unused;
    WRITE(layer->title, "availability in rain");
    if (!climate_check_links(parameters, &unused)) {
        legend_name_blank(layer, "no rain model at this frequency");
        return true;
    }
    legend_add(layer, tint_heat(0, HEAT_TINTS), "a", "under %g %%", steps[0]);
    for (int i = 1; i <= last; i++) {
        const int entry = legend_add(
            layer, tint_heat(i, HEAT_TINTS), (char[]){(char)('a' + i), '\0'},
            i < last ? "%g to %g %%" : "%g %% or more", steps[i - 1], steps[int_min(i, last - 1)]);
        WRITE(layer->legend[entry].brief, i < last ? "%g" : "%g %%", steps[i - 1]);
    }
    for (int beam = 0; beam < request->scenario->beam_count; beam++) {
        if (request->figures[beam].carriers > 0) {
            const BeamAvailability own =
                availability_of_beam(request->model, beam, availability_percent_of(parameters));
            int entry = 0;
            while (entry < last && own.reached_percent >= steps[entry] &&
                   (own.reach == REACH_WITHIN || own.reach == REACH_ABOVE)) {
                entry++;
            }
            note_availability(paint_beam(layer, beam, entry, 100 - own.reached_percent), &own);
        }
    }
    return true;
}

/* The ground lies between the beams' worst corners and their middles, and the steps at either end
 * take in whatever does not. */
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
    const Ramp ramp = layer->ground =
        ramp_make(layer, low_db, fmax(high_db, low_db + 1), 0.5, ".:-=+*#", "dB");
    LegendEntry *first = &layer->legend[ramp.first_entry];
    LegendEntry *last = first + ramp.steps - 1;
    WRITE(first->text, "under %g dB", ramp.low + ramp.step);
    WRITE(first->lead, "under %g", ramp.low + ramp.step);
    WRITE(last->text, "%g dB or more", ramp.low + (ramp.steps - 1) * ramp.step);
    WRITE(last->brief, "%g dB or more", ramp.low + (ramp.steps - 1) * ramp.step);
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

bool layer_sample_ground(const Layer *layer, const Model *model, const Place *places, int count,
                         int *entries, const Job *job, Error *error)
{
    Place *on_earth = NEW_ARRAY(Place, count);
    double *sinr_db = NEW_ARRAY(double, count);
    int found = 0;
    for (int i = 0; on_earth && layer->ground.steps > 0 && i < count; i++) {
        on_earth[found] = places[i];
        found += !isnan(places[i].lat_deg);
    }
    const bool ok = on_earth && sinr_db
                        ? found == 0 || ground_sinr(model, on_earth, found, sinr_db, job, error)
                        : FAIL_MEMORY(error);
    for (int i = 0, next = 0; ok && i < count; i++) {
        const double own_db = found == 0 || isnan(places[i].lat_deg) ? NAN : sinr_db[next++];
        entries[i] = isnan(own_db) ? -1 : ramp_entry(&layer->ground, own_db);
    }
    free(on_earth);
    free(sinr_db);
    return ok;
}
