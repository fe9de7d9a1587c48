/* The colours of the ground under a map in SVG, for LAYER_HEAT. */
#ifndef BEAMPLAN_FORMAT_SVG_SVG_HEAT_H
#define BEAMPLAN_FORMAT_SVG_SVG_HEAT_H

#include "beamplan/format/layers/layer.h"
#include "svg_earth.h"

#define SVG_HEAT_OPACITY "0.85"

bool svg_heat_draw(const SvgEarth *earth, const Layer *layer, const Model *model, const Job *job,
                   Text *out, Error *error);

#endif
