/* Beams as the satellite sees them: hexagons of ASCII characters, down to one character each. */
#ifndef BEAMPLAN_UI_HEXAGON_H
#define BEAMPLAN_UI_HEXAGON_H

#include "beamplan/ui/layers.h"
#include "beamplan/ui/viewport.h"

enum { LEAST_HEXAGON_COLUMNS = 4 };

/* The marks that stand beside a beam's symbol. */
enum { SIGN_RECOLOURED = '*', SIGN_FAULT = '!', SIGN_PINNED = '#' };

typedef struct {
    const Viewport *viewport;
    const Scene *scene;
    const Paint *paints;    /* [beam] */
    const bool *recoloured; /* [beam]; may be NULL */
} MapContent;

/* The rows from one line of joined hexagons to the next, when each is this many columns wide. */
int hexagon_rows(int columns);

void hexagons_draw(const MapContent *content);

/* A symbol for each beam, with its name if `named`, and no outline. */
void symbols_draw(const MapContent *content, bool named);

#endif
