/* The plot of a sweep's table. */
#ifndef BEAMPLAN_COMMANDS_PLAN_SWEEP_PLOT_H
#define BEAMPLAN_COMMANDS_PLAN_SWEEP_PLOT_H

#include "beamplan/shell/result.h"
#include "beamplan/study/sweep.h"

/* Draws the column `key` against the last axis that varies, with one line for each run of it. The
 * table's first row is point `first_point`. */
void sweep_plot(Result *result, const Sweep *sweep, int first_point, const char *key);

#endif
