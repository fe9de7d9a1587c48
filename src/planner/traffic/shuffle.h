/* A shuffle: some carriers of a patch given and taken away, and at most one trim changed.
 *
 * It is built in the patch's sets of channels, which is cheap to undo, and those keep the bans,
 * guards and spacing rules at every step. Sums and rates change only when it is kept. */
#ifndef BEAMPLAN_PLANNER_TRAFFIC_SHUFFLE_H
#define BEAMPLAN_PLANNER_TRAFFIC_SHUFFLE_H

#include "beamplan/model/rules.h"
#include "patch.h"

/* Enough for two beams to swap blocks of a 32-channel band and clear the way. */
enum { MOST_FLIPS = 96, NO_MOVER = -1, NO_CHANNEL = -1 };

typedef struct {
    int mover;
    int channel;
} Flip;

typedef struct {
    Flip flips[MOST_FLIPS]; /* no carrier twice */
    int flip_count;
    int retrimmed;                      /* a mover, or NO_MOVER */
    BitWord touched;                    /* movers */
    MoverState before[MOST_TILE_BEAMS]; /* of those */
    float rate_lost[MOST_TILE_BEAMS];   /* the same: by the carriers taken away */
    int gained[MOST_TILE_BEAMS];        /* the same: carriers given */
    bool failed;                        /* it needs what may not be done */
} Shuffle;

static ALWAYS_INLINE void shuffle_begin(Shuffle *shuffle, Patch *patch)
{
    for (int i = 0; i < shuffle->flip_count; i++) {
        patch->flipped[shuffle->flips[i].channel] = 0;
    }
    shuffle->flip_count = 0;
    shuffle->retrimmed = NO_MOVER;
    shuffle->touched = 0;
    shuffle->failed = false;
}

static ALWAYS_INLINE void shuffle_touch(Shuffle *shuffle, const Patch *patch, int mover)
{
    if (!bits_has(&shuffle->touched, mover)) {
        bits_put(&shuffle->touched, mover, true);
        shuffle->before[mover] = patch->movers[mover].now;
        shuffle->rate_lost[mover] = 0;
        shuffle->gained[mover] = 0;
    }
}

static ALWAYS_INLINE void toggle(Patch *patch, Flip flip)
{
    patch_set(patch, patch->held, flip.mover)[(unsigned)flip.channel / WORD_BITS] ^=
        (BitWord)1 << (unsigned)flip.channel % WORD_BITS;
    patch->holders[flip.channel].words[0] ^= (BitWord)1 << flip.mover;
}

/* Gives a carrier that is not held, or takes away one that is, whatever the other carriers. */
static inline void shuffle_flip(Shuffle *shuffle, Patch *patch, int mover, int channel)
{
    const bool gives = !patch_holds(patch, mover, channel);
    const int sign = gives ? 1 : -1;
    MoverState *now = &patch->movers[mover].now;
    shuffle->failed |=
        shuffle->flip_count == MOST_FLIPS ||
        bits_has(patch_set(patch, gives ? patch->open : patch->locked, mover), channel) != gives;
    if (shuffle->failed) {
        return;
    }
    shuffle_touch(shuffle, patch, mover);
    const bool undoes = bits_has(&patch->flipped[channel], mover);
    if (undoes) {
        int at = 0;
        while (shuffle->flips[at].mover != mover || shuffle->flips[at].channel != channel) {
            at++;
        }
        shuffle->flips[at] = shuffle->flips[--shuffle->flip_count];
    } else {
        shuffle->flips[shuffle->flip_count++] = (Flip){mover, channel};
    }
    if (gives == undoes) { /* it was held before the shuffle */
        shuffle->rate_lost[mover] -= (float)sign * patch->rates[channel * patch->size + mover];
    } else {
        shuffle->gained[mover] += sign;
    }
    toggle(patch, (Flip){mover, channel});
    bits_put(&patch->flipped[channel], mover, !undoes);
    now->carriers += sign;
    now->strayed += bits_has(patch_set(patch, patch->started, mover), channel) ? -sign : sign;
    if (patch->parameters.plan.blocks > 0) {
        const ChannelRange beside = channels_within(&patch->parameters, channel, 2);
        now->blocks +=
            sign * (1 - (beside.first < channel && patch_holds(patch, mover, beside.first)) -
                    (beside.last > channel && patch_holds(patch, mover, beside.last)));
    }
}

/* Takes away a mover's carriers that are less than `separation` from the channel. */
static ALWAYS_INLINE void shuffle_clear(Shuffle *shuffle, Patch *patch, int mover, int channel,
                                        int separation)
{
    const ChannelRange range = separation == 1
                                   ? (ChannelRange){channel, channel}
                                   : channels_within(&patch->parameters, channel, separation);
    for (int near = range.first; near <= range.last; near++) {
        if (patch_holds(patch, mover, near)) {
            shuffle_flip(shuffle, patch, mover, near);
        }
    }
}

/* Gives a carrier that is not held, and takes away those that clash with it. */
static inline void shuffle_give(Shuffle *shuffle, Patch *patch, int mover, int channel)
{
    const Mover *own = &patch->movers[mover];
    shuffle->failed |= !bits_has(patch_set(patch, patch->open, mover), channel);
    for (int i = 0; !shuffle->failed && i < own->rival_count; i++) {
        shuffle_clear(shuffle, patch, own->rivals[i].beam, channel, own->rivals[i].separation);
    }
    shuffle_clear(shuffle, patch, mover, channel, patch->parameters.plan.guard);
    shuffle_flip(shuffle, patch, mover, channel);
}

static ALWAYS_INLINE void shuffle_trim(Shuffle *shuffle, Patch *patch, int mover, int steps)
{
    Mover *own = &patch->movers[mover];
    const int trim = int_min(int_max(own->now.trim + steps, own->lowest_trim), own->highest_trim);
    if (trim != own->now.trim) {
        shuffle_touch(shuffle, patch, mover);
        shuffle->retrimmed = mover;
        own->now.trim = trim;
    }
}

static ALWAYS_INLINE void shuffle_undo(const Shuffle *shuffle, Patch *patch)
{
    for (int i = 0; i < shuffle->flip_count; i++) {
        toggle(patch, shuffle->flips[i]);
    }
    for (BitWord rest = shuffle->touched; rest; rest &= rest - 1) {
        patch->movers[__builtin_ctzll(rest)].now = shuffle->before[__builtin_ctzll(rest)];
    }
}

#endif
