/* What each layer of the map says about each beam, and its legend. */
#ifndef BEAMPLAN_UI_MAP_LAYERS_H
#define BEAMPLAN_UI_MAP_LAYERS_H

#include "beamplan/ui/scene.h"
#include "beamplan/ui/terminal/theme.h"

enum { MAX_LEGEND_ENTRIES = 26 };

/* The symbol says all that the colour does. */
typedef struct {
    Role role;
    char symbol;
    char value[15];   /* for a cell with room for it */
    float importance; /* decides which of the beams in one character shows */
} Paint;

typedef struct {
    Role role;
    char symbols[4];
    char text[40];
} LegendEntry;

/* Starts zeroed. */
typedef struct {
    Stamp stamp;
    Paint *paints; /* [beam] */
    char title[160];
    LegendEntry legend[MAX_LEGEND_ENTRIES];
    int legend_count;
} Layer;

/* Never LAYER_AUTO. */
MapLayer layer_in_use(const Scene *scene, const View *view);

/* False if memory runs out. There must be a beam. */
bool layer_update(Layer *layer, const Scene *scene, MapLayer kind);
void layer_free(Layer *layer);

#endif
