/* Where everything goes on a screen of any size. */
#ifndef BEAMPLAN_UI_LAYOUT_H
#define BEAMPLAN_UI_LAYOUT_H

#include "beamplan/shell/view.h"
#include "beamplan/ui/terminal/draw.h"

/* How far the console may spread over the panes, for an answer longer than its usual rows. */
typedef enum {
    SPREAD_NONE,
    SPREAD_LITTLE,    /* every pane stays */
    SPREAD_WITH_PLOT, /* the pattern pane stays */
    SPREAD_FREELY,
    SPREAD_FULLY, /* whatever the answer, for reading back */
} ConsoleSpread;

typedef struct {
    int width;
    int height;
    Pane shown;
    Pane focus;
    ConsoleSpread spread;
    int console_rows; /* that it would like */
} LayoutRequest;

/* A pane's first row is its title. What is not shown has an empty box. */
typedef struct {
    Box header;
    Box panes[PANE_COUNT];
    Box prompt;
    Box key_bar;
    bool covered; /* the console has spread over a pane */
} Layout;

Layout layout_make(LayoutRequest request);

/* Under the title, with a blank column on either side of text. */
Box layout_body(const Layout *layout, Pane pane);

#endif
