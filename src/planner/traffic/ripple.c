#include "ripple.h"

#include "beamplan/base/memory.h"

#include <stdlib.h>

/* Rough costs, against one vector added to a sum. */
enum { WORK_OF_RATE = 3, WORK_OF_CHANNEL = 20 };

bool ripple_init(Ripple *ripple, const Patch *patch, int channels, bool vectors, Error *error)
{
    ripple->channels = NEW_ARRAY(ChannelRipple, channels);
    ripple->place_of = NEW_ARRAY(int, channels);
    ripple->rates = NEW_ARRAY(NewRate, channels * patch->size);
    ripple->vectors = vectors;
    return (ripple->channels && ripple->place_of && ripple->rates) || FAIL_MEMORY(error);
}

void ripple_free(Ripple *ripple)
{
    free(ripple->channels);
    free(ripple->place_of);
    free(ripple->rates);
}

/* False if the channel has too many sources already. */
static ALWAYS_INLINE bool add_source(Ripple *ripple, int channel, const RippleSource *source)
{
    int *place = &ripple->place_of[channel];
    if (*place >= ripple->channel_count || ripple->channels[*place].channel != channel) {
        *place = ripple->channel_count++;
        ripple->channels[*place].channel = channel;
        ripple->channels[*place].source_count = 0;
        ripple->channels[*place].reach = (MemberSet){0};
    }
    ChannelRipple *on = &ripple->channels[*place];
    if (on->source_count == MOST_SOURCES) {
        return false;
    }
    on->sources[on->source_count++] = *source;
    for (int word = 0; word < PATCH_WORDS; word++) {
        on->reach.words[word] |= source->reach->words[word];
    }
    return true;
}

/* A mover's carrier sends `downlink` and `uplink` more, against its loaded trim. */
static ALWAYS_INLINE bool radiate(Ripple *ripple, const Patch *patch, Flip at, float downlink,
                                  float uplink)
{
    const MemberSet *reach = patch->movers[at.mover].reach;
    RippleSource source = {downlink * patch->trimmed_layers + uplink * (1 - patch->trimmed_layers),
                           &patch->couplings[at.mover * patch->size], &reach[CO_POLAR]};
    if (!add_source(ripple, at.channel, &source)) {
        return false;
    }
    BitWord across = 0;
    for (int word = 0; word < PATCH_WORDS; word++) {
        across |= reach[CROSS_POLAR].words[word];
    }
    source.factor *= (float)patch->terms->model->cross_polar;
    source.reach = &reach[CROSS_POLAR];
    return !across || add_source(ripple, channel_twin(&patch->parameters, at.channel), &source);
}

/* The flips are made at the old trims, and then the trim changes on what the mover holds. */
static ALWAYS_INLINE bool gather(Ripple *ripple, const Patch *patch, const Shuffle *shuffle)
{
    bool fits = true;
    ripple->channel_count = 0;
    for (int i = 0; i < shuffle->flip_count; i++) {
        const Flip flip = shuffle->flips[i];
        const float sign = patch_holds(patch, flip.mover, flip.channel) ? 1 : -1;
        const double level = patch_trim_factor(patch, flip.mover, shuffle->before[flip.mover].trim);
        fits &= radiate(ripple, patch, flip, sign * (float)level, sign);
    }
    const int mover = shuffle->retrimmed;
    if (mover != NO_MOVER) {
        const double level = patch_trim_factor(patch, mover, patch->movers[mover].now.trim);
        const double rise = level - patch_trim_factor(patch, mover, shuffle->before[mover].trim);
        ripple->sensitivity =
            (float)(1 / level) * patch->trimmed_layers + (1 - patch->trimmed_layers);
        FOR_EACH_BIT (channel, patch_set(patch, patch->held, mover), patch->words) {
            fits &= radiate(ripple, patch, (Flip){mover, channel}, (float)rise, 0);
        }
    }
    return fits;
}

static ALWAYS_INLINE void swap_sensitivity(Ripple *ripple, Patch *patch, const Shuffle *shuffle)
{
    if (shuffle->retrimmed != NO_MOVER) {
        const Floats old = patch->sensitivities[shuffle->retrimmed];
        patch->sensitivities[shuffle->retrimmed] = ripple->sensitivity;
        ripple->sensitivity = old;
    }
}

/* Finds the new rates on one channel. False if a carrier that held would be lost. `source_count` is
 * a constant where it can be, so that the inner loop unrolls. */
static ALWAYS_INLINE bool survey(Ripple *ripple, const Patch *patch, const ChannelRipple *on,
                                 int source_count)
{
    const int twin = channel_twin(&patch->parameters, on->channel);
    const int row = on->channel * patch->size;
    const RateCurve *curve = &patch->terms->rates;
    const Floats *sums = &patch->sums[row];
    const Floats *sensitivities = patch->sensitivities;
    const Floats *own_twins = patch->own_twins;
    const float *rates = &patch->rates[row];
    NewRate *out = &ripple->rates[ripple->rate_count];
    bool lost = false;
    for (int word = 0; word < PATCH_WORDS; word++) {
        const BitWord victims = patch->holders[on->channel].words[word] & on->reach.words[word];
        const BitWord twinned = twin < 0 ? 0 : patch->holders[twin].words[word];
        ripple->heard.words[word] |= victims;
        for (BitWord rest = victims; rest; rest &= rest - 1) {
            const int bit = __builtin_ctzll(rest);
            const int victim = word * WORD_BITS + bit;
            Floats nsr = sums[victim];
            for (int i = 0; i < source_count; i++) {
                nsr += on->sources[i].factor * on->sources[i].couplings[victim];
            }
            nsr = nsr * sensitivities[victim] + own_twins[2 * victim + (int)(twinned >> bit & 1)];
            const float rate = rate_curve_at(curve, floats_peak(&nsr));
            lost |= (rate < 0) & (rate < rates[victim]);
            ripple->changes[victim] += (double)rate - rates[victim];
            *out++ = (NewRate){row + victim, rate};
        }
    }
    ripple->rate_count = (int)(out - ripple->rates);
    return !lost;
}

static ALWAYS_INLINE float weigh(Ripple *ripple, Patch *patch, const Shuffle *shuffle)
{
    if (!gather(ripple, patch, shuffle)) {
        return -INFINITY;
    }
    bool holds = true;
    ripple->rate_count = 0;
    ripple->heard = (MemberSet){{shuffle->touched}};
    swap_sensitivity(ripple, patch, shuffle);
    for (int i = 0; holds && i < ripple->channel_count; i++) {
        const ChannelRipple *on = &ripple->channels[i];
        holds = on->source_count == 1   ? survey(ripple, patch, on, 1)
                : on->source_count == 2 ? survey(ripple, patch, on, 2)
                                        : survey(ripple, patch, on, on->source_count);
    }
    swap_sensitivity(ripple, patch, shuffle);
    for (int i = 0; i < shuffle->flip_count; i++) {
        const Flip flip = shuffle->flips[i];
        const int at = flip.channel * patch->size + flip.mover;
        if (!patch_holds(patch, flip.mover, flip.channel)) {
            ripple->changes[flip.mover] -= patch->rates[at];
            ripple->rates[ripple->rate_count++] = (NewRate){at, 0};
        }
    }
    float gain = 0;
    for (int word = 0; word < PATCH_WORDS; word++) {
        for (BitWord rest = ripple->heard.words[word]; rest; rest &= rest - 1) {
            const int member = word * WORD_BITS + __builtin_ctzll(rest);
            const Account *account = &patch->accounts[member];
            ripple->offered[member] = account->offered + ripple->changes[member];
            ripple->changes[member] = 0;
            ripple->worths[member] =
                account_worth(account, patch->terms->floor_worth, (float)ripple->offered[member]);
            gain += ripple->worths[member] - account->worth;
        }
    }
    ripple->work += WORK_OF_RATE * ripple->rate_count + WORK_OF_CHANNEL * ripple->channel_count;
    return holds ? gain : -INFINITY;
}

static ALWAYS_INLINE void keep(Ripple *ripple, Patch *patch, const Shuffle *shuffle)
{
    swap_sensitivity(ripple, patch, shuffle);
    for (int i = 0; i < ripple->channel_count; i++) {
        const ChannelRipple *on = &ripple->channels[i];
        Floats *sums = &patch->sums[on->channel * patch->size];
        for (int next = 0; next < on->source_count; next++) {
            const RippleSource source = on->sources[next];
            for (int word = 0; word < PATCH_WORDS; word++) {
                /* The halo gains no carriers, so only its present ones need their sums. */
                const BitWord needed =
                    word == 0 ? ~(BitWord)0 : patch->holders[on->channel].words[word];
                for (BitWord rest = source.reach->words[word] & needed; rest; rest &= rest - 1) {
                    const int victim = word * WORD_BITS + __builtin_ctzll(rest);
                    sums[victim] += source.factor * source.couplings[victim];
                    ripple->work++;
                }
            }
        }
    }
    for (int i = 0; i < ripple->rate_count; i++) {
        patch->rates[ripple->rates[i].at] = ripple->rates[i].rate;
    }
    for (int word = 0; word < PATCH_WORDS; word++) {
        for (BitWord rest = ripple->heard.words[word]; rest; rest &= rest - 1) {
            const int member = word * WORD_BITS + __builtin_ctzll(rest);
            patch->accounts[member].offered = ripple->offered[member];
            patch->accounts[member].worth = ripple->worths[member];
        }
    }
}

static WITH_AVX2 float weigh_avx2(Ripple *ripple, Patch *patch, const Shuffle *shuffle)
{
    return weigh(ripple, patch, shuffle);
}

static WITH_AVX2 void keep_avx2(Ripple *ripple, Patch *patch, const Shuffle *shuffle)
{
    keep(ripple, patch, shuffle);
}

float ripple_weigh(Ripple *ripple, Patch *patch, const Shuffle *shuffle)
{
    return ripple->vectors ? weigh_avx2(ripple, patch, shuffle) : weigh(ripple, patch, shuffle);
}

void ripple_keep(Ripple *ripple, Patch *patch, const Shuffle *shuffle)
{
    if (ripple->vectors) {
        keep_avx2(ripple, patch, shuffle);
    } else {
        keep(ripple, patch, shuffle);
    }
}
