/* First plans for a search under plan.blocks.
 *
 * Moves of one carrier slide the ends of blocks well, but cannot carry one block past another. In a
 * band of only a few channels a block is a carrier or two, and moves freely. So the order of the
 * blocks is found there, and the plan is then stretched over the real band. */
#ifndef BEAMPLAN_PLANNER_SEARCH_COARSE_H
#define BEAMPLAN_PLANNER_SEARCH_COARSE_H

#include "anneal.h"

/* Spends `work`, and offers the annealer's incumbent a plan for each of several widths. The model
 * holds its pins alone, and its plan is left undefined. */
bool coarse_seed(Annealer *annealer, double work, Error *error);

#endif
