/* Simulated annealing within one window. */
#ifndef BEAMPLAN_PLANNER_WINDOW_MOVES_H
#define BEAMPLAN_PLANNER_WINDOW_MOVES_H

#include "beamplan/planner/window/schedule.h"
#include "beamplan/planner/window/window.h"

/* Makes moves until the window's work has reached `work`, or nothing is left to gain. */
void moves_run(Window *window, const Values *values, long work, Random *random);

#endif
