/* Plots of the open network, which commands return and the plot pane follows. */
#ifndef BEAMPLAN_SHELL_PLOTS_H
#define BEAMPLAN_SHELL_PLOTS_H

#include "beamplan/base/plot.h"
#include "beamplan/model/model.h"

/* The beam's pattern with its envelope, its cell's edge and the beams that share a channel with it.
 * With `beam` -1, the antenna's own. */
void plot_pattern(Plot *plot, const Model *model, int beam);

/* The same out to `span_deg` from the axis. The plot has failed if `job` is interrupted. */
void plot_pattern_to(Plot *plot, const Model *model, int beam, double span_deg, const Job *job);

/* How many carriers have each SINR. */
void plot_histogram(Plot *plot, const Model *model);

/* The beam's SINR if one other beam shared its channel, against that beam's distance. */
void plot_zone(Plot *plot, const Model *model, int beam);

bool share_a_channel(const Scenario *scenario, int a, int b);

#endif
