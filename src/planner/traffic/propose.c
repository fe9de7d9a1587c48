#include "propose.h"

#include <stdlib.h>

/* Any member of a set that is not empty; one after a long gap is the likelier. */
static int pick_even(BitWord set, Random *random)
{
    if (0.0F > 0) {
        for (int skip = random_below(random, __builtin_popcountll(set)); skip > 0; skip--) {
            set &= set - 1;
        }
        return __builtin_ctzll(set);
    }
    const int low = __builtin_ctzll(set);
    const int from = low - 1 + random_below(random, WORD_BITS - __builtin_clzll(set) - low + 1);
    return from < low ? low : from + __builtin_ctzll(set >> from);
}

static int pick_held(const Patch *patch, int mover, Random *random)
{
    const BitWord *held = patch_set(patch, patch->held, mover);
    const int first = random_below(random, patch->words);
    for (int i = 0; i < patch->words; i++) {
        const int word = (first + i) % patch->words;
        if (held[word]) {
            return word * WORD_BITS + pick_even(held[word], random);
        }
    }
    return NO_CHANNEL;
}

/* An open channel of one word that at most `most_rivals` hold. Under plan.blocks it adjoins one of
 * the mover's own, if no other would do. */
static int pick_opening(const Patch *patch, int mover, int word, int most_rivals, Random *random)
{
    const Mover *own = &patch->movers[mover];
    const BitWord held = patch_set(patch, patch->held, mover)[word];
    BitWord over[3] = {0}; /* held by more than 0, 1 and 2 rivals */
    for (int i = 0; i < own->rival_count; i++) {
        const BitWord theirs = patch_set(patch, patch->held, own->rivals[i].beam)[word];
        over[2] |= over[1] & theirs;
        over[1] |= over[0] & theirs;
        over[0] |= theirs;
    }
    BitWord open = patch_set(patch, patch->open, mover)[word] & ~held &
                   (most_rivals < 3 ? ~over[most_rivals] : ~(BitWord)0);
    const int most_blocks = patch->parameters.plan.blocks;
    if (most_blocks > 0 && own->now.blocks >= most_blocks) {
        const BitWord *all = patch_set(patch, patch->held, mover);
        open &= held << 1 | held >> 1 | (word > 0 ? all[word - 1] >> (WORD_BITS - 1) : 0) |
                (word + 1 < patch->words ? all[word + 1] << (WORD_BITS - 1) : 0);
    }
    return open ? word * WORD_BITS + pick_even(open, random) : NO_CHANNEL;
}

static bool chance(Random *random, float probability)
{
    return (float)random_below(random, 1 << 16) < probability * (1 << 16);
}

/* The run of the mover's carriers that holds `channel`. */
static ChannelRange block_at(const Patch *patch, int mover, int channel)
{
    const ChannelRange band = channels_within(&patch->parameters, channel, MAX_BAND_CHANNELS);
    ChannelRange block = {channel, channel};
    while (block.first > band.first && patch_holds(patch, mover, block.first - 1)) {
        block.first--;
    }
    while (block.last < band.last && patch_holds(patch, mover, block.last + 1)) {
        block.last++;
    }
    return block;
}

static void drop_one(Shuffle *shuffle, Patch *patch, int mover, Random *random)
{
    int channel = pick_held(patch, mover, random);
    if (channel == NO_CHANNEL) {
        return;
    }
    if (patch->parameters.plan.blocks > 0) {
        const ChannelRange block = block_at(patch, mover, channel);
        channel = chance(random, 0.5F) ? block.first : block.last;
    }
    shuffle_flip(shuffle, patch, mover, channel);
}

/* The mover takes a channel from up to three rivals, and each of those may look for another. */
static void take_one(Shuffle *shuffle, Patch *patch, int mover, Random *random)
{
    const int word = shuffle->flip_count > 0 && chance(random, 0.5F)
                         ? shuffle->flips[0].channel / WORD_BITS
                         : random_below(random, patch->words);
    const int rivals = chance(random, 0.2F)   ? 0
                       : chance(random, 0.6F) ? 1
                       : chance(random, 0.8F) ? 2
                                              : 3;
    const int channel = pick_opening(patch, mover, word, rivals, random);
    if (channel == NO_CHANNEL) {
        shuffle->failed = true;
        return;
    }
    int next = shuffle->flip_count;
    shuffle_give(shuffle, patch, mover, channel);
    if (!chance(random, 0.7F)) {
        return;
    }
    for (int depth = 0; next < shuffle->flip_count && !shuffle->failed; next++) {
        const Flip flip = shuffle->flips[next];
        if (patch_holds(patch, flip.mover, flip.channel)) {
            continue;
        }
        int other = pick_opening(patch, flip.mover, word, 0, random);
        if (other == NO_CHANNEL && depth < 2.0F && chance(random, 0.5F)) {
            depth++;
            other = pick_opening(patch, flip.mover, word, 1, random);
        }
        if (other != NO_CHANNEL && other != flip.channel) {
            shuffle_give(shuffle, patch, flip.mover, other);
        }
    }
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

static ChannelRange shortest_block(const Patch *patch, int mover);

/* How many of its rivals' carriers stand in a range; a closed channel counts as several. */
static int crowding(const Patch *patch, int mover, ChannelRange range)
{
    int count = 0;
    for (int channel = range.first; channel <= range.last; channel++) {
        const BitWord rivals = patch->holders[channel].words[0] & patch->movers[mover].rival_set;
        const BitWord second = rivals & (rivals - 1);
        count += (rivals != 0) + (second != 0) + ((second & (second - 1)) != 0) +
                 3 * !bits_has(patch_set(patch, patch->open, mover), channel);
    }
    return count;
}

/* The least crowded of a few places that do not overlap `old` by more than half. */
static ChannelRange find_place(const Patch *patch, int mover, int length, ChannelRange old,
                               Random *random)
{
    const Parameters *parameters = &patch->parameters;
    ChannelRange best = old;
    int least = 1 << 30;
    for (int tries = 1 + random_below(random, (int)8.0F); tries > 0; tries--) {
        const int room = parameters->band.channels - length;
        const int start = int_min(int_max(random_below(random, room + 5) - 2, 0), room);
        const int first =
            random_below(random, parameters->band.polarisations) * parameters->band.channels +
            start;
        const ChannelRange place = {first, first + length - 1};
        const int count =
            2 * abs(first - old.first) < length ? 1 << 29 : crowding(patch, mover, place);
        best = count < least ? place : best;
        least = int_min(count, least);
    }
    return best;
}

static void cut_blocks(Shuffle *shuffle, Patch *patch)
{
    for (BitWord rest = shuffle->touched; rest; rest &= rest - 1) {
        const int mover = __builtin_ctzll(rest);
        while (!shuffle->failed &&
               patch->movers[mover].now.blocks >
                   int_max(patch->parameters.plan.blocks, shuffle->before[mover].blocks)) {
            drop_range(shuffle, patch, mover, shortest_block(patch, mover), (ChannelRange){0, -1});
        }
    }
}

/* A beam takes the free channels beside a block, up to `wanted` in all. */
static void spread(Shuffle *shuffle, Patch *patch, int mover, int wanted, Random *random)
{
    const Mover *own = &patch->movers[mover];
    const int held = own->now.carriers < wanted ? pick_held(patch, mover, random) : NO_CHANNEL;
    if (held == NO_CHANNEL) {
        return;
    }
    const ChannelRange band = channels_within(&patch->parameters, held, MAX_BAND_CHANNELS);
    const ChannelRange block = block_at(patch, mover, held);
    for (int way = -1; way <= 1; way += 2) {
        for (int channel = (way < 0 ? block.first : block.last) + way;
             channel >= band.first && channel <= band.last && !shuffle->failed &&
             own->now.carriers < wanted && !patch_holds(patch, mover, channel) &&
             crowding(patch, mover, (ChannelRange){channel, channel}) == 0;
             channel += way) {
            shuffle_give(shuffle, patch, mover, channel);
        }
    }
}

static void regrow(Shuffle *shuffle, Patch *patch, int first, Random *random)
{
    BitWord moved = (BitWord)1 << first;
    cut_blocks(shuffle, patch);
    for (int depth = random_below(random, (int)4.0F); depth > 0 && !shuffle->failed; depth--) {
        int worst = NO_MOVER;
        int most = 0;
        for (BitWord rest = shuffle->touched & ~moved; rest; rest &= rest - 1) {
            const int mover = __builtin_ctzll(rest);
            spread(shuffle, patch, mover, shuffle->before[mover].carriers, random);
            const int lost = shuffle->before[mover].carriers - patch->movers[mover].now.carriers;
            if (lost > most && 3 * lost >= shuffle->before[mover].carriers) {
                worst = mover;
                most = lost;
            }
        }
        if (worst == NO_MOVER) {
            break;
        }
        moved |= (BitWord)1 << worst;
        const int held = pick_held(patch, worst, random);
        const ChannelRange old =
            held == NO_CHANNEL ? (ChannelRange){-999, -1000} : block_at(patch, worst, held);
        const int length =
            int_min(int_max(old.last - old.first + 1 + most - random_below(random, 2), 1),
                    patch->parameters.band.channels);
        const ChannelRange place = find_place(patch, worst, length, old, random);
        drop_range(shuffle, patch, worst, old, place);
        give_range(shuffle, patch, worst, place);
        cut_blocks(shuffle, patch);
    }
    BitWord near = shuffle->touched;
    for (BitWord rest = moved; rest; rest &= rest - 1) {
        near |= patch->movers[__builtin_ctzll(rest)].rival_set;
    }
    for (; near && !shuffle->failed; near &= near - 1) {
        const int mover = __builtin_ctzll(near);
        const Account *account = &patch->accounts[mover];
        const int before = bits_has(&shuffle->touched, mover) ? shuffle->before[mover].carriers
                                                              : patch->movers[mover].now.carriers;
        const double wanted = account->offered > 0
                                  ? before * fmin(account->useful / account->offered, 4) + 0.7
                                  : before;
        spread(shuffle, patch, mover,
               int_min(int_max((int)wanted, before), patch->movers[mover].most_carriers), random);
    }
}

/* A whole block goes to another place in the band, or changes places with a rival's. */
static void move_block(Shuffle *shuffle, Patch *patch, int mover, Random *random)
{
    const Parameters *parameters = &patch->parameters;
    const Mover *own = &patch->movers[mover];
    const int channel = pick_held(patch, mover, random);
    if (channel == NO_CHANNEL) {
        return;
    }
    const ChannelRange block = block_at(patch, mover, channel);
    const int rival = own->rival_count > 0 && chance(random, 0.5F)
                          ? own->rivals[random_below(random, own->rival_count)].beam
                          : NO_MOVER;
    const int theirs = rival == NO_MOVER ? NO_CHANNEL : pick_held(patch, rival, random);
    if (theirs != NO_CHANNEL) {
        const ChannelRange other = block_at(patch, rival, theirs);
        give_range(shuffle, patch, mover, other);
        give_range(shuffle, patch, rival, block);
        drop_range(shuffle, patch, mover, block, other);
        if (chance(random, 1.0F)) {
            regrow(shuffle, patch, mover, random);
        }
        return;
    }
    const int length = int_min(int_max(block.last - block.first + random_below(random, 3), 1),
                               parameters->band.channels);
    const ChannelRange place = find_place(patch, mover, length, block, random);
    drop_range(shuffle, patch, mover, block, place);
    give_range(shuffle, patch, mover, place);
    if (chance(random, 1.0F)) {
        regrow(shuffle, patch, mover, random);
    }
}

static ChannelRange shortest_block(const Patch *patch, int mover)
{
    const BitWord *held = patch_set(patch, patch->held, mover);
    ChannelRange shortest = {0, MAX_BAND_CHANNELS};
    for (int channel = bits_next(held, patch->words, 0); channel >= 0;) {
        const ChannelRange block = block_at(patch, mover, channel);
        shortest = block.last - block.first < shortest.last - shortest.first ? block : shortest;
        channel = bits_next(held, patch->words, block.last + 1);
    }
    return shortest;
}

/* A beam whose block has been cut in two gives up its shortest. None may pass its demand. */
static void keep_counts(Shuffle *shuffle, Patch *patch)
{
    const int most_blocks = patch->parameters.plan.blocks;
    for (BitWord rest = shuffle->touched; rest; rest &= rest - 1) {
        const int mover = __builtin_ctzll(rest);
        const Mover *own = &patch->movers[mover];
        while (most_blocks > 0 && !shuffle->failed &&
               own->now.blocks > int_max(most_blocks, shuffle->before[mover].blocks)) {
            drop_range(shuffle, patch, mover, shortest_block(patch, mover), (ChannelRange){0, -1});
        }
        shuffle->failed |=
            own->now.carriers > int_max(own->most_carriers, shuffle->before[mover].carriers);
    }
}

void propose_shuffle(Shuffle *shuffle, Patch *patch, Random *random)
{
    const int mover = random_below(random, patch->tile_size);
    const Mover *own = &patch->movers[mover];
    const int carriers = own->now.carriers;
    const float rarity = 8.0F / (float)(8 + carriers);
    const bool trims = own->lowest_trim < own->highest_trim && chance(random, 0.2F * rarity);
    shuffle_begin(shuffle, patch);
    if (trims && carriers > 0 && chance(random, 0.5F)) {
        shuffle_trim(shuffle, patch, mover, chance(random, 0.5F) ? 1 : -1);
    } else if (patch->parameters.plan.blocks > 0 && chance(random, 0.2F * rarity)) {
        move_block(shuffle, patch, mover, random);
    } else if (chance(random, trims ? 0.5F : 0.1F)) {
        drop_one(shuffle, patch, mover, random);
    } else {
        if (carriers >= own->most_carriers || (!trims && chance(random, 0.5F))) {
            drop_one(shuffle, patch, mover, random);
        }
        take_one(shuffle, patch, mover, random);
    }
    keep_counts(shuffle, patch);
    if (trims && shuffle->retrimmed == NO_MOVER) {
        /* Fewer carriers need more power for the same traffic, and the fewer there are, the more.
         */
        const int size = 1 + random_below(random, 1 + (int)24.0F / (carriers + 1));
        const int way = own->now.carriers < carriers                   ? 1
                        : own->now.carriers > carriers && carriers > 0 ? -1
                        : chance(random, 0.5F)                         ? 1
                                                                       : -1;
        shuffle_trim(shuffle, patch, mover, way * size);
    }
    shuffle->failed |= shuffle->touched == 0;
}
