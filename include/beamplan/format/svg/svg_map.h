/* The map of a network as SVG, for a report. */
#ifndef BEAMPLAN_FORMAT_SVG_SVG_MAP_H
#define BEAMPLAN_FORMAT_SVG_SVG_MAP_H

#include "beamplan/format/svg/svg_legend.h"
#include "beamplan/geo/footprint.h"

typedef struct {
    const char *title;
    const char *subtitle;
    bool ground;     /* latitude and longitude, rather than the satellite's view */
    bool whole_disc; /* rather than just the beams */
    const Contour *contour;
    Shading shading;
    int channel; /* for SHADE_CHANNEL */
} SvgMapStyle;

/* `model` may be NULL if there are no carriers. */
bool svg_map(const Scenario *scenario, const Model *model, const SvgMapStyle *style, const Job *job,
             Text *out, Error *error);

#endif
