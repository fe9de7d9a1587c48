/* What is written on a beam in any view of the map: its symbol, its signs, its name and value. */
#ifndef BEAMPLAN_UI_MAP_SYMBOLS_H
#define BEAMPLAN_UI_MAP_SYMBOLS_H

#include "beamplan/ui/map/viewport.h"

enum { SIGN_RECOLOURED = '*', SIGN_FAULT = '!', SIGN_PINNED = '#' };

/* The fewest columns to a pitch at which a name fits beside a symbol. */
enum { NAME_ZOOM = 6 };

typedef struct {
    const Viewport *viewport;
    const Scene *scene;
    const Layer *layer;
    const bool *recoloured; /* [beam]; may be NULL */
    const int *heat;        /* see heat_sample */
} MapContent;

/* Room in the middle of a cell. `y` is its middle row, or the upper of two. */
typedef struct {
    int x;
    int y;
    int half_width; /* to where the brackets of a selected beam stand */
    int rows;
} LabelRoom;

static inline Role symbols_role(const MapContent *content, int beam)
{
    return theme_tint(content->layer->paints[beam].tint);
}

/* The beam's width over that of the mesh. */
double symbols_size(const MapContent *content, int beam);

/* The symbol between its signs; with two rows the name as well, with three the value, and with
 * four the beam's strip of the band. On the layer of groups the strip comes before the value. */
void symbols_label(const MapContent *content, int beam, LabelRoom room);

/* Of those in sight; above 1 where some hide others. */
double symbols_per_character(const MapContent *content);

/* For every beam, in one row: two characters, or one on a crowded map, and its name if `named`. */
void symbols_draw(const MapContent *content, bool named);

#endif
