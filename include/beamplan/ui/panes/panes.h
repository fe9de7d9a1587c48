/* The panes: how each is drawn, and the actions of its keys. One file each. */
#ifndef BEAMPLAN_UI_PANES_PANES_H
#define BEAMPLAN_UI_PANES_PANES_H

#include "beamplan/ui/ui.h"

/* A pane fills in its subject, and an aside for the far end if there is room. */
typedef struct {
    const char *name;
    char subject[200];
    char aside[200];
} Title;

typedef struct {
    const char *name;
    bool needs_beams; /* and so the model: it is not drawn without them */
    void (*draw)(Ui *ui, Box body, Title *title);
    void (*click)(Ui *ui, Box body, int x, int y); /* may be NULL */
} PaneType;

extern const PaneType parameters_pane;
Action parameters_move, parameters_edit, parameters_step;

/* Such as "set link.loss ", for the parameter under the cursor. */
void parameters_command(const Ui *ui, Text *out);

extern const PaneType map_pane;
Action map_select, map_pan, map_zoom, map_fit, map_layer, map_projection;

extern const PaneType sinr_pane;
Action sinr_move, sinr_listing, sinr_sort, sinr_reverse, sinr_filter;

/* Fits the list of beams to so many lines; then the beam on each, or -1 past the last. */
void sinr_scroll(Ui *ui, int lines);
int sinr_beam_at(const Ui *ui, int line);

/* The field or the ban matrix, for the SINR pane. */
void matrix_draw(Ui *ui, Box body, Title *title);
int matrix_channel_at(const Ui *ui, int x);

extern const PaneType pattern_pane;
Action pattern_chart, pattern_clusters;

/* Brings up a plot that a command has returned, until the scenario changes. */
void pattern_follow(Ui *ui);

extern const PaneType history_pane;
Action history_move, history_scroll, history_checkout;

/* Asks for the log and the chosen revision's changes, if they are shown and out of date. */
void history_follow(Ui *ui);

extern const PaneType help_pane;
Action help_move;

extern const PaneType console_pane;
Action console_scroll, console_slide, console_cancel;

/* Gives the editor a key or a paste, and acts on the line if that ends it. */
void console_type(Ui *ui, const Event *event);

/* Gives the panes back their room, and scrolls to the end. */
void console_fold(Ui *ui);

/* Lends the editor to a pane, starting from `text`. */
void console_ask(Ui *ui, Asking asking, const char *text);
void console_end_asking(Ui *ui);

/* Draws the editor's line into one row, and puts the cursor there. */
void console_draw_line(Ui *ui, Box row, const char *prompt);
bool console_open(Ui *ui, bool keep_history, Error *error);

/* The selected beam and channel, from any pane that shows them. */
Action beam_nudge, beam_demand, beam_pin, beam_explain;
Action channel_step, channel_follow, channel_hold, channel_ban;

#endif
