/* Draws a shuffle at random. */
#ifndef BEAMPLAN_PLANNER_TRAFFIC_PROPOSE_H
#define BEAMPLAN_PLANNER_TRAFFIC_PROPOSE_H

#include "shuffle.h"

/* Builds it in the patch. Unless it has failed, it keeps every rule but those of SINR and power. */
void propose_shuffle(Shuffle *shuffle, Patch *patch, Random *random);

#endif
