/* The sorted, filtered beams on the lines of a pane, which the tables and the spectrum share. */
#ifndef BEAMPLAN_UI_PANES_BEAM_LIST_H
#define BEAMPLAN_UI_PANES_BEAM_LIST_H

#include "beamplan/ui/panes/panes.h"

/* Fits the list to so many lines of `pane`; then the beam on each, or -1 past the last. */
void beam_list_scroll(Ui *ui, Pane pane, int lines);
int beam_list_at(const Ui *ui, int line);

/* Adds the filter and the place in the list to a title. */
void beam_list_title(const Ui *ui, Title *title);

#endif
