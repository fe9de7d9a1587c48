/* Shuffles of whole blocks, for plan.blocks. One channel at a time, a block could never pass
 * another. */
#ifndef BEAMPLAN_PLANNER_TRAFFIC_BLOCKS_H
#define BEAMPLAN_PLANNER_TRAFFIC_BLOCKS_H

#include "shuffle.h"

/* The run of the mover's carriers that holds `channel`. */
ChannelRange block_at(const Patch *patch, int mover, int channel);

/* Each beam that the shuffle has left with too many blocks gives up its shortest. */
void blocks_cut_back(Shuffle *shuffle, Patch *patch);

/* A block goes to another place in the band, or changes places with a rival's. Those that it crowds
 * out may move in turn, and the beams around spread into the gaps. */
void blocks_move(Shuffle *shuffle, Patch *patch, int mover, Random *random);

#endif
