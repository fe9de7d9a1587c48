#include "blocks.h"

#include "pick.h"

#include <limits.h>
#include <stdlib.h>

/* First guesses, left as they were when they raised the plans of the benchmark with one block. */
enum {
    MOST_PLACES_TRIED = 8,
    MOST_KNOCK_ONS = 3,  /* further blocks moved */
    EDGE_PULL = 2,       /* a place this near the end of the band is taken at the end */
    CLOSED_CROWDING = 3, /* a closed channel counts as this many rivals */
    MOST_GROWTH = 4,     /* times its carriers, for a short beam that spreads */
};
static const float swap_chance = 0.5F;

static const ChannelRange no_channels = {0, -1};

static int length_of(ChannelRange range)
{
    return range.last - range.first + 1;
}

static ChannelRange band_of(const Patch *patch, int channel)
{
    return channels_within(&patch->parameters, channel, MAX_BAND_CHANNELS);
}

ChannelRange block_at(const Patch *patch, int mover, int channel)
{
    const ChannelRange band = band_of(patch, channel);
    ChannelRange block = {channel, channel};
    while (block.first > band.first && patch_holds(patch, mover, block.first - 1)) {
        block.first--;
    }
    while (block.last < band.last && patch_holds(patch, mover, block.last + 1)) {
        block.last++;
    }
    return block;
}

static ChannelRange pick_block(const Patch *patch, int mover, Random *random)
{
    const int channel = pick_held(patch, mover, random);
    return channel == NO_CHANNEL ? no_channels : block_at(patch, mover, channel);
}

static ChannelRange shortest_block(const Patch *patch, int mover)
{
    const BitWord *held = patch_set(patch, patch->held, mover);
    ChannelRange shortest = {0, MAX_BAND_CHANNELS};
    for (int channel = bits_next(held, patch->words, 0); channel >= 0;) {
        const ChannelRange block = block_at(patch, mover, channel);
        shortest = length_of(block) < length_of(shortest) ? block : shortest;
        channel = bits_next(held, patch->words, block.last + 1);
    }
    return shortest;
}

static void drop_range(Shuffle *shuffle, Patch *patch, int mover, ChannelRange range,
                       ChannelRange kept)
{
    for (int channel = range.first; channel <= range.last && !shuffle->failed; channel++) {
        if ((channel < kept.first || channel > kept.last) && patch_holds(patch, mover, channel)) {
            shuffle_flip(shuffle, patch, mover, channel);
        }
    }
}

static void give_range(Shuffle *shuffle, Patch *patch, int mover, ChannelRange range)
{
    for (int channel = range.first; channel <= range.last && !shuffle->failed; channel++) {
        if (!patch_holds(patch, mover, channel) &&
            bits_has(patch_set(patch, patch->open, mover), channel)) {
            shuffle_give(shuffle, patch, mover, channel);
        }
    }
}

void blocks_cut_back(Shuffle *shuffle, Patch *patch)
{
    for (BitWord rest = shuffle->touched; rest; rest &= rest - 1) {
        const int mover = __builtin_ctzll(rest);
        const int most = int_max(patch->parameters.plan.blocks, shuffle->before[mover].blocks);
        while (!shuffle->failed && patch->movers[mover].now.blocks > most) {
            drop_range(shuffle, patch, mover, shortest_block(patch, mover), no_channels);
        }
    }
}

/* The rivals' carriers in a range, up to three on each channel. */
static int crowding(const Patch *patch, int mover, ChannelRange range)
{
    int count = 0;
    for (int channel = range.first; channel <= range.last; channel++) {
        const BitWord rivals = patch->holders[channel].words[0] & patch->movers[mover].rival_set;
        const BitWord others = rivals & (rivals - 1);
        count += (rivals != 0) + (others != 0) + ((others & (others - 1)) != 0) +
                 CLOSED_CROWDING * !bits_has(patch_set(patch, patch->open, mover), channel);
    }
    return count;
}

/* Replaces `old` by the least crowded of a few places well away from it. */
static void relocate(Shuffle *shuffle, Patch *patch, int mover, ChannelRange old, int wanted,
                     Random *random)
{
    const int channels = patch->parameters.band.channels;
    const int length = int_min(int_max(wanted, 1), channels);
    const int room = channels - length;
    ChannelRange best = old;
    int least = INT_MAX;
    for (int tries = 1 + random_below(random, MOST_PLACES_TRIED); tries > 0; tries--) {
        const int start = random_below(random, room + 1 + 2 * EDGE_PULL) - EDGE_PULL;
        const int first = random_below(random, patch->parameters.band.polarisations) * channels +
                          int_min(int_max(start, 0), room);
        const ChannelRange place = {first, first + length - 1};
        const bool stays = length_of(old) > 0 && 2 * abs(first - old.first) < length;
        const int count = stays ? INT_MAX - 1 : crowding(patch, mover, place);
        best = count < least ? place : best;
        least = int_min(count, least);
    }
    drop_range(shuffle, patch, mover, old, best);
    give_range(shuffle, patch, mover, best);
    blocks_cut_back(shuffle, patch);
}

/* A beam takes the free channels beside a block, until it holds `wanted`. */
static void spread(Shuffle *shuffle, Patch *patch, int mover, int wanted, Random *random)
{
    const MoverState *now = &patch->movers[mover].now;
    const ChannelRange block =
        now->carriers < wanted ? pick_block(patch, mover, random) : no_channels;
    const ChannelRange band = band_of(patch, block.first);
    for (int way = -1; length_of(block) > 0 && way <= 1; way += 2) {
        int channel = (way < 0 ? block.first : block.last) + way;
        while (channel >= band.first && channel <= band.last && !shuffle->failed &&
               now->carriers < wanted && !patch_holds(patch, mover, channel) &&
               crowding(patch, mover, (ChannelRange){channel, channel}) == 0) {
            shuffle_give(shuffle, patch, mover, channel);
            channel += way;
        }
    }
}

/* Of the beams not yet moved, the one that has lost most, and a third at least, moves too. Returns
 * its bit, or 0. */
static BitWord knock_on(Shuffle *shuffle, Patch *patch, BitWord moved, Random *random)
{
    int worst = NO_MOVER;
    int most = 0;
    for (BitWord rest = shuffle->touched & ~moved; rest; rest &= rest - 1) {
        const int mover = __builtin_ctzll(rest);
        const int before = shuffle->before[mover].carriers;
        spread(shuffle, patch, mover, before, random);
        const int lost = before - patch->movers[mover].now.carriers;
        if (lost > most && 3 * lost >= before) {
            worst = mover;
            most = lost;
        }
    }
    if (worst == NO_MOVER) {
        return 0;
    }
    const ChannelRange old = pick_block(patch, worst, random);
    relocate(shuffle, patch, worst, old, length_of(old) + most - random_below(random, 2), random);
    return (BitWord)1 << worst;
}

/* Each beam wants what it had, or enough for its traffic at its present rates. */
static void fill_gaps(Shuffle *shuffle, Patch *patch, BitWord moved, Random *random)
{
    BitWord near = shuffle->touched;
    for (; moved; moved &= moved - 1) {
        near |= patch->movers[__builtin_ctzll(moved)].rival_set;
    }
    for (; near && !shuffle->failed; near &= near - 1) {
        const int mover = __builtin_ctzll(near);
        const Mover *own = &patch->movers[mover];
        const Account *account = &patch->accounts[mover];
        const int before = bits_has(&shuffle->touched, mover) ? shuffle->before[mover].carriers
                                                              : own->now.carriers;
        const double growth = account->offered > 0 ? account->useful / account->offered : 1;
        const int wanted = growth > 1 ? (int)(before * fmin(growth, MOST_GROWTH) + 0.7) : before;
        spread(shuffle, patch, mover, int_min(wanted, own->most_carriers), random);
    }
}

void blocks_move(Shuffle *shuffle, Patch *patch, int mover, Random *random)
{
    const Mover *own = &patch->movers[mover];
    const ChannelRange block = pick_block(patch, mover, random);
    const bool swaps = own->rival_count > 0 && pick_chance(random, swap_chance);
    const int rival = swaps ? own->rivals[random_below(random, own->rival_count)].beam : NO_MOVER;
    const ChannelRange other = swaps ? pick_block(patch, rival, random) : no_channels;
    if (length_of(other) > 0) {
        give_range(shuffle, patch, mover, other);
        give_range(shuffle, patch, rival, block);
        drop_range(shuffle, patch, mover, block, other);
        blocks_cut_back(shuffle, patch);
    } else {
        relocate(shuffle, patch, mover, block, length_of(block) - 1 + random_below(random, 3),
                 random);
    }
    BitWord moved = (BitWord)1 << mover;
    for (int left = random_below(random, MOST_KNOCK_ONS + 1); left > 0 && !shuffle->failed;
         left--) {
        const BitWord next = knock_on(shuffle, patch, moved, random);
        if (!next) {
            break;
        }
        moved |= next;
    }
    fill_gaps(shuffle, patch, moved, random);
}
