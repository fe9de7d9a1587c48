#include "beamplan/format/layers/layer.h"

#include "beamplan/base/memory.h"
#include "beamplan/geo/coverage.h"
#include "painter.h"

#include <stdlib.h>
#include <string.h>

static const struct {
    Painter *paint;
    bool needs_model; /* even with no carriers */
    bool follows_beam;
    bool follows_channel;
} layers[LAYER_COUNT] = {
    [LAYER_GROUPS] = {.paint = paint_groups},
    [LAYER_CHANNEL] = {paint_channel, .needs_model = true, .follows_channel = true},
    [LAYER_MARGIN] = {.paint = paint_margin},
    [LAYER_SINR] = {.paint = paint_sinr},
    [LAYER_LOAD] = {.paint = paint_load},
    [LAYER_DELIVERED] = {paint_delivered, .needs_model = true},
    [LAYER_POWER] = {.paint = paint_power},
    [LAYER_AVAILABILITY] = {.paint = paint_availability},
    [LAYER_HEAT] = {.paint = paint_heat},
    [LAYER_RING] = {paint_ring, .needs_model = true, .follows_beam = true},
    [LAYER_INTERFERERS] = {paint_interferers, .needs_model = true, .follows_beam = true,
                           .follows_channel = true},
};

bool layer_needs_model(MapLayer kind)
{
    return layers[kind].needs_model;
}

bool layer_follows_beam(MapLayer kind)
{
    return layers[kind].follows_beam;
}

bool layer_follows_channel(MapLayer kind)
{
    return layers[kind].follows_channel;
}

/* An irregular plan makes no pattern, and hundreds of its letters are only confetti. */
MapLayer layer_in_use(MapLayer kind, const Scenario *scenario)
{
    enum { MOST_BEAMS_FOR_LETTERS = 200 };
    if (kind != LAYER_AUTO) {
        return kind;
    }
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        if (demand_is_traffic(&scenario->beams[beam])) {
            return LAYER_DELIVERED;
        }
    }
    return strcmp(scenario->method, "regular") == 0 ||
                   scenario->beam_count <= MOST_BEAMS_FOR_LETTERS
               ? LAYER_GROUPS
               : LAYER_LOAD;
}

/* What every layer says alike. */
static void paint_exceptions(Layer *layer, const LayerRequest *request)
{
    char text[sizeof layer->legend[0].brief];
    WRITE(text, "not %s", request->chosen ? request->selection : "");
    const int off = legend_add_exception(layer, TINT_QUIET, SYMBOL_OFF, "off");
    const int outside = legend_add_exception(layer, TINT_NONE, SYMBOL_OUTSIDE, text);
    for (int beam = 0; beam < request->scenario->beam_count; beam++) {
        if (request->chosen && !request->chosen[beam]) {
            paint_beam(layer, beam, outside, -2e5);
        } else if (beam_is_off(&request->scenario->beams[beam])) {
            WRITE(paint_beam(layer, beam, off, 2e5)->value, "off");
        }
    }
}

/* Moves the blank entry up to follow the others, and counts the beams of each. */
static void close_legend(Layer *layer, int beams)
{
    const int blank = layer->legend_count++;
    layer->legend[blank] = layer->legend[BLANK_ENTRY];
    for (int beam = 0; beam < beams; beam++) {
        Paint *paint = &layer->paints[beam];
        paint->entry = paint->entry == BLANK_ENTRY ? blank : paint->entry;
        layer->legend[paint->entry].beams++;
    }
}

static bool paint(Layer *layer, const LayerRequest *request)
{
    const int beams = request->scenario->beam_count;
    legend_name_blank(layer, "no carrier");
    for (int beam = 0; beam < beams; beam++) {
        paint_beam(layer, beam, BLANK_ENTRY, -1e5);
    }
    if ((beams > 0 || !layer_follows_beam(layer->kind)) &&
        !layers[layer->kind].paint(layer, request)) {
        return false;
    }
    paint_exceptions(layer, request);
    close_legend(layer, beams);
    return true;
}

bool layer_make(Layer *layer, const LayerRequest *request, Error *error)
{
    const int beams = request->scenario->beam_count;
    LayerRequest whole = *request;
    BeamFigures *figures = request->figures ? NULL : NEW_ARRAY(BeamFigures, beams);
    for (int beam = 0; figures && request->model && beam < beams; beam++) {
        figures[beam] = figures_of_beam(request->model, beam);
    }
    whole.figures = figures ? figures : request->figures;
    layer_free(layer);
    layer->kind = layer_in_use(request->kind, request->scenario);
    layer->paints = NEW_ARRAY(Paint, beams);
    const bool ok = whole.figures && layer->paints && paint(layer, &whole);
    free(figures);
    if (!ok) {
        layer_free(layer);
    }
    return ok || FAIL_MEMORY(error);
}

void layer_free(Layer *layer)
{
    free(layer->paints);
    *layer = (Layer){0};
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
