/* The random choices that proposals share. */
#ifndef BEAMPLAN_PLANNER_TRAFFIC_PICK_H
#define BEAMPLAN_PLANNER_TRAFFIC_PICK_H

#include "shuffle.h"

static inline bool pick_chance(Random *random, float probability)
{
    return (float)random_below(random, 1 << 16) < probability * (1 << 16);
}

/* Any member of a set that is not empty. One after a gap is the likelier, which did no harm in
 * trials and needs no loop. */
static inline int pick_bit(BitWord set, Random *random)
{
    const int low = __builtin_ctzll(set);
    const int from = low + random_below(random, WORD_BITS - __builtin_clzll(set) - low);
    return from + __builtin_ctzll(set >> from);
}

/* One of the mover's channels, or NO_CHANNEL. */
static inline int pick_held(const Patch *patch, int mover, Random *random)
{
    const BitWord *held = patch_set(patch, patch->held, mover);
    int word = random_below(random, patch->words);
    for (int tries = 0; tries < patch->words; tries++) {
        if (held[word]) {
            return word * WORD_BITS + pick_bit(held[word], random);
        }
        word = word + 1 < patch->words ? word + 1 : 0;
    }
    return NO_CHANNEL;
}

#endif
