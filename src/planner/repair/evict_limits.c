/* The part of evict.h that enforces what is counted: carriers, blocks and watts. */
#include "beamplan/planner/repair/evict.h"

#include "rank.h"

/* A run of adjacent carriers. */
typedef struct {
    ChannelRange channels;
    Rank rank; /* the highest in it */
} HeldBlock;

/* A beam that might give up a carrier to save power. */
typedef struct {
    Carrier carrier;
    Rank rank;
    bool last; /* it has no other */
    double saving_w;
    double share; /* of its demand, afterwards */
} Donor;

/* The carrier that the beam would miss least, or -1. With `may_split`, plan.blocks has no say. */
static int least_missed(const Model *model, const BitWord *fixed, int beam, bool may_split)
{
    Rank lowest = RANK_FIXED;
    float highest = INFINITY;
    int worst = -1;
    FOR_EACH_CARRIER (channel, &model->scenario, beam) {
        const Rank rank = rank_of(model, fixed, (Carrier){beam, channel});
        const float nsr = rounded_nsr(model, beam, channel);
        if ((rank < lowest || (rank == lowest && nsr >= highest)) &&
            (may_split || rules_blocks_allow(&model->scenario, beam, channel))) {
            lowest = rank;
            highest = nsr;
            worst = channel;
        }
    }
    return worst;
}

/* A block is split only if fixed carriers stand at both ends, and the fault is then theirs. */
static bool shed_one(Model *model, const BitWord *fixed, int beam)
{
    int channel = least_missed(model, fixed, beam, false);
    channel = channel >= 0 ? channel : least_missed(model, fixed, beam, true);
    if (channel >= 0) {
        model_remove(model, beam, channel);
    }
    return channel >= 0;
}

void evict_surplus(Model *model, const BitWord *fixed, int beam, int keep)
{
    while (scenario_carriers(&model->scenario, beam) > keep && shed_one(model, fixed, beam)) {
    }
}

void evict_beam_overspend(Model *model, const BitWord *fixed, int beam)
{
    while (rules_budget(model, beam, 0) == RULE_BEAM_POWER && shed_one(model, fixed, beam)) {
    }
}

static HeldBlock block_from(const Model *model, const BitWord *fixed, int beam, int first)
{
    const Parameters *parameters = &model->scenario.parameters;
    const int end = channels_within(parameters, first, parameters->band.channels).last;
    HeldBlock block = {{first, first}, RANK_PLANNED};
    for (int channel = first; channel <= end && model_holds(model, beam, channel); channel++) {
        const Rank rank = rank_of(model, fixed, (Carrier){beam, channel});
        block.rank = rank > block.rank ? rank : block.rank;
        block.channels.last = channel;
    }
    return block;
}

/* Its rank is RANK_FIXED if none may go. */
static HeldBlock smallest_block(const Model *model, const BitWord *fixed, int beam)
{
    const BitWord *held = scenario_marks(&model->scenario, beam, MARK_HELD);
    HeldBlock smallest = {.rank = RANK_FIXED};
    for (int first = bits_next(held, model->scenario.words, 0); first >= 0;) {
        const HeldBlock block = block_from(model, fixed, beam, first);
        if (block.rank < smallest.rank ||
            (block.rank == smallest.rank &&
             block.channels.last - first <= smallest.channels.last - smallest.channels.first)) {
            smallest = block;
        }
        first = bits_next(held, model->scenario.words, block.channels.last + 1);
    }
    return smallest;
}

void evict_blocks(Model *model, const BitWord *fixed, int beam, int keep)
{
    for (int blocks = rules_count_blocks(&model->scenario, beam); blocks > keep; blocks--) {
        const HeldBlock block = smallest_block(model, fixed, beam);
        if (block.rank == RANK_FIXED) {
            return;
        }
        for (int channel = block.channels.first; channel <= block.channels.last; channel++) {
            model_remove(model, beam, channel);
        }
    }
}

void evict_beam_faults(Model *model, const BitWord *fixed, int beam)
{
    if (model->scenario.parameters.plan.blocks > 0) {
        evict_blocks(model, fixed, beam, model->scenario.parameters.plan.blocks);
    }
    evict_beam_overspend(model, fixed, beam);
}

static bool gives_first(const Donor *a, const Donor *b)
{
    if (a->rank != b->rank) {
        return a->rank < b->rank;
    }
    if (a->last != b->last) {
        return b->last;
    }
    return a->saving_w != b->saving_w ? a->saving_w > b->saving_w : a->share > b->share;
}

/* Its rank is RANK_FIXED if there is none. */
static Donor best_donor(const Model *model, const BitWord *fixed, const bool *donors, int keep,
                        bool may_split)
{
    Donor best = {.rank = RANK_FIXED};
    for (int beam = 0; beam < model->scenario.beam_count; beam++) {
        const int carriers =
            !donors || donors[beam] ? scenario_carriers(&model->scenario, beam) : 0;
        Donor donor = {.rank =
                           RANK_PLANNED, /* at best; finding out costs a pass over its carriers */
                       .last = carriers == 1,
                       .saving_w = model_carrier_w(model, beam),
                       .share = share_with(model, beam, carriers - 1)};
        if (carriers <= keep || !gives_first(&donor, &best)) {
            continue;
        }
        donor.carrier = (Carrier){beam, least_missed(model, fixed, beam, may_split)};
        if (donor.carrier.channel >= 0) {
            donor.rank = rank_of(model, fixed, donor.carrier);
            best = gives_first(&donor, &best) ? donor : best;
        }
    }
    return best;
}

static bool save_watts(Model *model, const BitWord *fixed, const bool *donors, int keep,
                       double limit_w, bool may_split)
{
    while (!budget_admits(limit_w, model->power_w)) {
        const Donor donor = best_donor(model, fixed, donors, keep, may_split);
        if (donor.rank == RANK_FIXED) {
            return false;
        }
        model_remove(model, donor.carrier.beam, donor.carrier.channel);
    }
    return true;
}

bool evict_watts(Model *model, const BitWord *fixed, const bool *donors, int keep, double limit_w)
{
    return save_watts(model, fixed, donors, keep, limit_w, false);
}

void evict_overspend(Model *model, const BitWord *fixed)
{
    const double budget_w = model->scenario.parameters.payload.power_w;
    if (!save_watts(model, fixed, NULL, 0, budget_w, false)) {
        save_watts(model, fixed, NULL, 0, budget_w, true);
    }
}
