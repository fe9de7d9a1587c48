/* The legend under the map or the spectrum, in as many words as its rows hold. */
#ifndef BEAMPLAN_UI_PANES_LEGEND_H
#define BEAMPLAN_UI_PANES_LEGEND_H

#include "beamplan/format/layers/layer.h"
#include "beamplan/ui/terminal/draw.h"

/* Start as {box}. A copy that is `dry` draws nothing, and so finds whether something would fit. */
typedef struct {
    Box box;
    int x;
    int y;
    bool full; /* something has been left out */
    bool dry;
} LegendPen;

void legend_put(LegendPen *pen, Role role, const char *symbols, const char *text);
void legend_put_code(LegendPen *pen, Role role, uint32_t code, const char *text);

/* The same, unless it would not fit: for what matters too little to show that it is missing. */
void legend_offer(LegendPen *pen, Role role, const char *symbols, const char *text);

void legend_put_layer(LegendPen *pen, const Layer *layer);

#endif
