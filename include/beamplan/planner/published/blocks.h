/* Giving a beam its carriers in blocks, each as rules_admit allows. */
#ifndef BEAMPLAN_PLANNER_PUBLISHED_BLOCKS_H
#define BEAMPLAN_PLANNER_PUBLISHED_BLOCKS_H

#include "beamplan/model/model.h"

/* Gives the beam channels of `offered` until it holds `most`. The blocks that it has grow first,
 * and a new one starts in the longest run that is free. `offered` is used up. */
void blocks_take(Model *model, int beam, BitWord *offered, int most);

/* Where a beam's pins make more blocks than plan.blocks, joins the nearest by filling the gaps
 * between them, if the rules and its demand allow. */
void blocks_join_pins(Model *model);

#endif
