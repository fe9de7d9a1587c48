/* The field and the ban matrix of the SINR pane: a row for each beam, a column for each channel. */
#ifndef BEAMPLAN_UI_PANES_MATRIX_H
#define BEAMPLAN_UI_PANES_MATRIX_H

#include "beamplan/ui/panes/panes.h"

void matrix_draw(Ui *ui, Box body, Title *title);
int matrix_channel_at(const Ui *ui, int x);

#endif
