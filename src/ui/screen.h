/* The whole screen: header, panes with their titles, prompt and function keys. */
#ifndef BEAMPLAN_UI_SCREEN_H
#define BEAMPLAN_UI_SCREEN_H

#include "beamplan/ui/panes/panes.h"

const PaneType *screen_pane(Pane pane);

/* True if the scene has what the pane needs. */
bool screen_can_show(const Ui *ui, Pane pane);

/* Brings the layout up to date with the terminal, the view and the console. */
void screen_arrange(Ui *ui);

/* Sends only what differs from the last frame. */
void screen_draw(Ui *ui);

/* Unless `whole`, the console and the progress alone, leaving the panes as they were. */
void screen_draw_progress(Ui *ui, bool whole);

/* The three single rows. */
void bars_draw_header(const Ui *ui);
void bars_draw_prompt(Ui *ui);
void bars_draw_keys(const Ui *ui);

/* The name of the function key at this place on the screen, or NULL. */
const char *bars_key_at(const Ui *ui, int x, int y);

#endif
