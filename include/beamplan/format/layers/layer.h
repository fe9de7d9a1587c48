/* The layers of the map: what each says about every beam, and its legend. One table of them colours
 * both the screen and the SVG, which only turn a Tint into a colour of their own. */
#ifndef BEAMPLAN_FORMAT_LAYERS_LAYER_H
#define BEAMPLAN_FORMAT_LAYERS_LAYER_H

#include "beamplan/format/layers/paint.h"

/* Replaces what `layer` held; on failure it is left empty. */
bool layer_make(Layer *layer, const LayerRequest *request, Error *error);
void layer_free(Layer *layer);

/* For LAYER_HEAT: the entry of the legend for each place, or -1 where there is no service. A place
 * whose latitude is NaN is off the Earth. */
bool layer_sample_ground(const Layer *layer, const Model *model, const Place *places, int count,
                         int *entries, const Job *job, Error *error);

/* Never LAYER_AUTO. */
MapLayer layer_in_use(MapLayer kind, const Scenario *scenario);

bool layer_needs_model(MapLayer kind);
bool layer_follows_beam(MapLayer kind);
bool layer_follows_channel(MapLayer kind);

#endif
