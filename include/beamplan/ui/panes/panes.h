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

/* What a pane is not drawn without. */
typedef enum { NEEDS_NOTHING, NEEDS_BEAMS, NEEDS_BEAMS_AND_MODEL } Needs;

typedef struct {
    const char *name;
    Needs needs;
    void (*draw)(Ui *ui, Box body, Title *title);
    void (*click)(Ui *ui, Box body, int x, int y); /* may be NULL */
} PaneType;

extern const PaneType parameters_pane;
Action parameters_move, parameters_edit, parameters_step;

extern const PaneType map_pane;
Action map_select, map_pan, map_zoom, map_fit, map_layer, map_projection;

extern const PaneType sinr_pane;
Action sinr_move, sinr_listing;

extern const PaneType spectrum_pane;
Action spectrum_step, spectrum_pan, spectrum_zoom, spectrum_fit;

/* The list of beams that those two share. */
Action beam_list_move, beam_list_sort, beam_list_reverse, beam_list_filter;

extern const PaneType pattern_pane;
Action pattern_chart, pattern_clusters;

extern const PaneType history_pane;
Action history_move, history_scroll, history_checkout;

/* Asks for the log and the chosen revision's changes, if they are shown and out of date. */
void history_follow(Ui *ui);

extern const PaneType help_pane;

extern const PaneType console_pane;
Action console_scroll, console_slide, console_cancel;

/* Gives the editor a key or a paste, and acts on the line if that ends it. */
void console_type(Ui *ui, const Event *event);

bool console_open(Ui *ui, bool keep_history, Error *error);

/* The selected beam and channel, from any pane that shows them. */
Action beam_nudge, beam_demand, beam_pin, beam_explain;
Action channel_step, channel_follow, channel_hold, channel_ban;

#endif
