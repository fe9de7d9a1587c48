/* A proof of how much a plan can deliver.
 *
 * Put a price on a channel in each clique, and one on a watt. Let every beam, alone in the sky, buy
 * the carriers and the trim that leave it the most. What the beams then keep, plus the value of all
 * the channels and watts on sale, is at least what any valid plan delivers. That holds for any
 * prices; subgradient steps look for those that prove the most. The proof counts no summed
 * interference, so it is weak where that is the limit. */
#ifndef BEAMPLAN_PLANNER_TRAFFIC_CEILING_H
#define BEAMPLAN_PLANNER_TRAFFIC_CEILING_H

#include "beamplan/model/model.h"

/* No valid plan delivers more than `most_bps`, or has more than `most_carriers`. The model holds
 * its pins alone. */
bool ceiling_prove(const Model *model, double *most_bps, int *most_carriers, const Job *job,
                   Error *error);

#endif
