/* Which pane has the keys, and which fills the screen. */
#ifndef BEAMPLAN_UI_FOCUS_H
#define BEAMPLAN_UI_FOCUS_H

#include "beamplan/ui/ui.h"

/* The same, or back again if it has them already. */
void focus_toggle(Ui *ui, Pane pane);

Action focus_next, focus_console, focus_zoom, focus_back, focus_quit;

#endif
