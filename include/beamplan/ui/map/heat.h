/* The colours of the ground, character by character, for LAYER_HEAT. */
#ifndef BEAMPLAN_UI_MAP_HEAT_H
#define BEAMPLAN_UI_MAP_HEAT_H

#include "beamplan/ui/map/symbols.h"

/* Starts zeroed. It is sampled again only when the scene or the viewport changes. */
typedef struct {
    int *entries; /* [row][column] of the box: of the legend, or -1 */
    long version;
    Viewport viewport;
} Heat;

/* The entries for this map; NULL if it has another layer, or if memory runs out. */
const int *heat_sample(Heat *heat, const MapContent *content, const Job *job);
void heat_free(Heat *heat);

void heat_draw(const MapContent *content);

#endif
