/* Beams against frequency as SVG, for a report. */
#ifndef BEAMPLAN_FORMAT_SVG_SVG_SPECTRUM_H
#define BEAMPLAN_FORMAT_SVG_SVG_SPECTRUM_H

#include "beamplan/model/model.h"

/* All but the title may be NULL. */
typedef struct {
    const char *title;
    const char *subtitle;
    const char *id;           /* see svg_begin */
    const bool *chosen;       /* [beam]: only these have a row */
    const Scenario *previous; /* before the step whose changes are marked */
} SvgSpectrumStyle;

/* `model` may be NULL if there are no carriers. */
bool svg_spectrum(const Scenario *scenario, const Model *model, const SvgSpectrumStyle *style,
                  Text *out, Error *error);

#endif
