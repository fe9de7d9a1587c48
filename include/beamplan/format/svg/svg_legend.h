/* Sorts a network's beams into the classes that a map colours, and explains them. */
#ifndef BEAMPLAN_FORMAT_SVG_SVG_LEGEND_H
#define BEAMPLAN_FORMAT_SVG_SVG_LEGEND_H

#include "beamplan/model/model.h"

enum { MAX_LEGEND_COLOURS = 12, LEGEND_TEXT_SIZE = 48, LEGEND_NOTE_SIZE = 16 };

typedef enum { SHADE_GROUPS, SHADE_CHANNEL, SHADE_SINR, SHADE_LOAD } Shading;

#define SHADING_CHOICES "groups|channel|sinr|load"

typedef struct {
    const char *fill;
    char letter[2];
    char text[LEGEND_TEXT_SIZE];
    int beams; /* a class with none is not shown */
} LegendClass;

typedef struct {
    int class_index;
    char note[LEGEND_NOTE_SIZE]; /* written in the beam: it says all that the colour does */
} LegendBeam;

typedef struct {
    char heading[LEGEND_TEXT_SIZE];
    LegendClass classes[MAX_LEGEND_COLOURS + 1]; /* the last is for beams with no carrier */
    LegendBeam *beams;
} Legend;

/* `model` may be NULL if there are no carriers. `channel` is for SHADE_CHANNEL. Free `legend`
 * whether or not this succeeds. */
bool legend_init(Legend *legend, const Scenario *scenario, const Model *model, Shading shading,
                 int channel, Error *error);
void legend_free(Legend *legend);

#endif
