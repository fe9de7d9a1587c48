/* A Plot in characters, with its axes and legend. */
#ifndef BEAMPLAN_UI_PANES_CHART_H
#define BEAMPLAN_UI_PANES_CHART_H

#include "beamplan/base/plot.h"
#include "beamplan/ui/terminal/draw.h"

void chart_draw(Box box, const Plot *plot);

#endif
