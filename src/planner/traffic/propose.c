#include "propose.h"

#include "blocks.h"
#include "pick.h"

/* How often each kind of shuffle is drawn. The first two were raised by trials on the benchmark.
 * Varying the next three changed its plans by no more than the seed does. */
static const float trim_chance = 0.3F;     /* for a beam with no carriers; see rarity */
static const float block_chance = 0.3F;    /* the same */
static const float drop_chance = 0.1F;     /* a carrier goes, and none comes */
static const float exchange_chance = 0.5F; /* one goes before another comes */
static const float chain_chance = 0.7F;    /* the beams that lose one look for another */
static const float rival_chances[] = {
    0.2F, 0.6F, 0.8F}; /* that a channel may cost no more than 0, 1, 2 rivals */
enum { MOST_RIVALS_OUSTED = 3, MOST_CHAIN_OUSTINGS = 2, TYPICAL_CARRIERS = 8 };

/* One carrier in n is made up by about 24 / n steps of trim, at the SINRs of broadband links. */
enum { TRIM_STEPS_PER_SHARE = 24 };

/* An open channel of one word that at most `most_rivals` hold, or NO_CHANNEL. It adjoins one of the
 * mover's own if that has all the blocks it may. */
static int pick_opening(const Patch *patch, int mover, int word, int most_rivals, Random *random)
{
    const Mover *own = &patch->movers[mover];
    const BitWord *held = patch_set(patch, patch->held, mover);
    BitWord over[MOST_RIVALS_OUSTED + 1] = {0}; /* held by more than 0, 1 and 2 rivals; and none */
    for (int i = 0; i < own->rival_count; i++) {
        const BitWord theirs = patch_set(patch, patch->held, own->rivals[i].beam)[word];
        over[2] |= over[1] & theirs;
        over[1] |= over[0] & theirs;
        over[0] |= theirs;
    }
    BitWord open = patch_set(patch, patch->open, mover)[word] & ~held[word] & ~over[most_rivals];
    if (patch->parameters.plan.blocks > 0 && own->now.blocks >= patch->parameters.plan.blocks) {
        const BitWord below = word > 0 ? held[word - 1] >> (WORD_BITS - 1) : 0;
        const BitWord above = word + 1 < patch->words ? held[word + 1] << (WORD_BITS - 1) : 0;
        open &= held[word] << 1 | held[word] >> 1 | below | above;
    }
    return open ? word * WORD_BITS + pick_bit(open, random) : NO_CHANNEL;
}

static void drop_one(Shuffle *shuffle, Patch *patch, int mover, Random *random)
{
    int channel = pick_held(patch, mover, random);
    if (channel == NO_CHANNEL) {
        return;
    }
    if (patch->parameters.plan.blocks > 0) {
        const ChannelRange block = block_at(patch, mover, channel);
        channel = random_below(random, 2) ? block.first : block.last;
    }
    shuffle_flip(shuffle, patch, mover, channel);
}

/* Each carrier ousted since flip `next` looks for another channel, and may oust one more. */
static void rehouse(Shuffle *shuffle, Patch *patch, int next, int word, Random *random)
{
    for (int oustings = 0; next < shuffle->flip_count && !shuffle->failed; next++) {
        const Flip flip = shuffle->flips[next];
        if (patch_holds(patch, flip.mover, flip.channel)) {
            continue;
        }
        int other = pick_opening(patch, flip.mover, word, 0, random);
        if (other == NO_CHANNEL && oustings < MOST_CHAIN_OUSTINGS && random_below(random, 2)) {
            oustings++;
            other = pick_opening(patch, flip.mover, word, 1, random);
        }
        if (other != NO_CHANNEL && other != flip.channel) {
            shuffle_give(shuffle, patch, flip.mover, other);
        }
    }
}

static void take_one(Shuffle *shuffle, Patch *patch, int mover, Random *random)
{
    /* Near the channel just dropped, a rival that is ousted can find that one. */
    const bool nearby = shuffle->flip_count > 0 && random_below(random, 2);
    const int word =
        nearby ? shuffle->flips[0].channel / WORD_BITS : random_below(random, patch->words);
    int rivals = 0;
    while (rivals < MOST_RIVALS_OUSTED && !pick_chance(random, rival_chances[rivals])) {
        rivals++;
    }
    const int channel = pick_opening(patch, mover, word, rivals, random);
    const int first = shuffle->flip_count;
    if (channel == NO_CHANNEL) {
        shuffle->failed = true;
        return;
    }
    shuffle_give(shuffle, patch, mover, channel);
    if (pick_chance(random, chain_chance)) {
        rehouse(shuffle, patch, first, word, random);
    }
}

static void keep_counts(Shuffle *shuffle, Patch *patch)
{
    if (patch->parameters.plan.blocks > 0) {
        blocks_cut_back(shuffle, patch);
    }
    for (BitWord rest = shuffle->touched; rest; rest &= rest - 1) {
        const int mover = __builtin_ctzll(rest);
        const Mover *own = &patch->movers[mover];
        shuffle->failed |=
            own->now.carriers > int_max(own->most_carriers, shuffle->before[mover].carriers);
    }
}

/* Fewer carriers need more power for the same traffic, and the reverse. */
static void make_up(Shuffle *shuffle, Patch *patch, int mover, int carriers_before, Random *random)
{
    const int gained =
        carriers_before > 0 ? patch->movers[mover].now.carriers - carriers_before : 0;
    const int steps = 1 + random_below(random, 1 + TRIM_STEPS_PER_SHARE / (carriers_before + 1));
    const bool rises = gained == 0 ? random_below(random, 2) : gained < 0;
    shuffle_trim(shuffle, patch, mover, rises ? steps : -steps);
}

void propose_shuffle(Shuffle *shuffle, Patch *patch, Random *random)
{
    const int mover = random_below(random, patch->tile_size);
    const Mover *own = &patch->movers[mover];
    const int carriers = own->now.carriers;
    /* A trim or a block costs work for each carrier, so a beam with many tries them less often. */
    const float rarity = (float)TYPICAL_CARRIERS / (float)(TYPICAL_CARRIERS + carriers);
    const bool trims =
        own->lowest_trim < own->highest_trim && pick_chance(random, trim_chance * rarity);
    shuffle_begin(shuffle, patch);
    if (trims && carriers > 0 && random_below(random, 2)) {
        shuffle_trim(shuffle, patch, mover, random_below(random, 2) ? 1 : -1);
    } else if (patch->parameters.plan.blocks > 0 && pick_chance(random, block_chance * rarity)) {
        blocks_move(shuffle, patch, mover, random);
    } else if (trims ? random_below(random, 2) : pick_chance(random, drop_chance)) {
        drop_one(shuffle, patch, mover, random);
    } else {
        if (carriers >= own->most_carriers || (!trims && pick_chance(random, exchange_chance))) {
            drop_one(shuffle, patch, mover, random);
        }
        take_one(shuffle, patch, mover, random);
    }
    keep_counts(shuffle, patch);
    if (trims && shuffle->retrimmed == NO_MOVER) {
        make_up(shuffle, patch, mover, carriers, random);
    }
    shuffle->failed |= shuffle->touched == 0;
}
