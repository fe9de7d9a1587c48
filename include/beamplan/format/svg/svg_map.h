/* The map of a network as SVG, for a report. */
#ifndef BEAMPLAN_FORMAT_SVG_SVG_MAP_H
#define BEAMPLAN_FORMAT_SVG_SVG_MAP_H

#include "beamplan/format/layers/layer.h"
#include "beamplan/geo/footprint.h"

typedef struct {
    const char *title;
    const char *subtitle;
    bool ground;     /* latitude and longitude, rather than the satellite's view */
    bool whole_disc; /* rather than just the beams */
    const Contour *contour;
    MapLayer layer;
    int beam; /* these four as in a LayerRequest */
    int channel;
    const bool *chosen;
    const char *selection;
    const char *id; /* see svg_begin */
} SvgMapStyle;

/* `model` may be NULL if there are no carriers, unless the layer needs it. */
bool svg_map(const Scenario *scenario, const Model *model, const SvgMapStyle *style, const Job *job,
             Text *out, Error *error);

#endif
