#include "beamplan/planner/repair/evict.h"

#include "rank.h"

typedef struct {
    Model *model;
    const BitWord *fixed;
} Evictor;

static Rank rank_in(const Evictor *evictor, Carrier carrier)
{
    return rank_of(evictor->model, evictor->fixed, carrier);
}

/* Between the planners' limit and the verifier's, so that rounding troubles neither. */
static double highest_nsr(const Model *model)
{
    return model->nsr_limit * (1 - NSR_MARGIN / 2);
}

/* Settles the clashes of one carrier with those of `other`, while it survives. */
static void settle(const Evictor *evictor, Carrier carrier, int other, int separation)
{
    Model *model = evictor->model;
    const ChannelRange range =
        channels_within(&model->scenario.parameters, carrier.channel, separation);
    for (int near = range.first;
         near <= range.last && model_holds(model, carrier.beam, carrier.channel); near++) {
        const Carrier rival = {other, near};
        if (!model_holds(model, other, near) ||
            (other == carrier.beam && near == carrier.channel)) {
            continue;
        }
        const int lead = (int)rank_in(evictor, carrier) - (int)rank_in(evictor, rival);
        const bool richer = scenario_carriers(&model->scenario, carrier.beam) >
                            scenario_carriers(&model->scenario, other);
        const Carrier loser = lead < 0 || (lead == 0 && richer) ? carrier : rival;
        if (rank_in(evictor, loser) != RANK_FIXED) {
            model_remove(model, loser.beam, loser.channel);
        }
    }
}

static void evict_clashes(const Evictor *evictor, int beam)
{
    Model *model = evictor->model;
    const NeighbourList *list = &model->neighbours.lists[beam];
    FOR_EACH_CARRIER (channel, &model->scenario, beam) {
        const Carrier carrier = {beam, channel};
        if (scenario_marked(&model->scenario, beam, MARK_BANNED, channel) &&
            rank_in(evictor, carrier) != RANK_FIXED) {
            model_remove(model, beam, channel);
        }
        settle(evictor, carrier, beam, model->scenario.parameters.plan.guard);
        for (int i = 0; i < list->count; i++) {
            settle(evictor, carrier, list->items[i].beam, list->items[i].separation);
        }
    }
}

/* The strongest interferer that may go, in a layer that is over. Its beam is -1 if the victim
 * holds, or would not hold even without any of them. */
static Carrier worst_interferer(const Evictor *evictor, Carrier victim)
{
    const Model *model = evictor->model;
    const Sharers sharers = sharers_of(model, victim.channel);
    Carrier strongest = {-1, -1};
    double most = 0;
    for (int layer = 0; layer < model->field.layers; layer++) {
        double nsr = model_layer_nsr(model, victim.beam, victim.channel, layer);
        const bool over = nsr > highest_nsr(model);
        for (int i = 0; over && i < sharers.count; i++) {
            const Carrier source = sharers_at(&sharers, i);
            const double added = rank_in(evictor, source) == RANK_FIXED
                                     ? 0
                                     : rules_coupling(model, victim, source, layer);
            nsr -= added;
            strongest = added > most ? source : strongest;
            most = fmax(most, added);
        }
        if (nsr > highest_nsr(model)) {
            return (Carrier){-1, -1};
        }
    }
    return strongest;
}

static void rescue_fixed(const Evictor *evictor, int channel)
{
    Model *model = evictor->model;
    for (int i = 0; i < model->field.holder_counts[channel]; i++) {
        const Carrier victim = {field_holders(&model->field, channel)[i], channel};
        const Carrier culprit = rank_in(evictor, victim) == RANK_FIXED
                                    ? worst_interferer(evictor, victim)
                                    : (Carrier){-1, -1};
        if (culprit.beam >= 0) {
            model_remove(model, culprit.beam, culprit.channel);
            i = -1; /* the list has changed */
        }
    }
}

/* Worst first, since the others may recover once it has gone. */
static void evict_failing(const Evictor *evictor, int channel, Rank highest_rank)
{
    Model *model = evictor->model;
    for (;;) {
        float highest = 0;
        int worst = -1;
        for (int i = 0; i < model->field.holder_counts[channel]; i++) {
            const int beam = field_holders(&model->field, channel)[i];
            if (model_nsr(model, beam, channel) > highest_nsr(model) &&
                rounded_nsr(model, beam, channel) > highest &&
                rank_in(evictor, (Carrier){beam, channel}) <= highest_rank) {
                highest = rounded_nsr(model, beam, channel);
                worst = beam;
            }
        }
        if (worst < 0) {
            return;
        }
        model_remove(model, worst, channel);
    }
}

static bool has_failing(const Model *model, int channel)
{
    const int *holders = field_holders(&model->field, channel);
    const int count = model->field.holder_counts[channel];
    bool failing = false;
    for (int i = 0; i < count; i++) {
        model_prefetch(model, holders[int_min(i + PREFETCH_STEPS, count - 1)], channel);
        failing |= model_nsr(model, holders[i], channel) > highest_nsr(model);
    }
    return failing;
}

static void evict_all_beam_faults(Model *model, const BitWord *fixed)
{
    for (int beam = 0; beam < model->scenario.beam_count; beam++) {
        evict_beam_faults(model, fixed, beam);
    }
}

void evict_faults(Model *model, const BitWord *fixed)
{
    const Evictor evictor = {model, fixed};
    for (int beam = 0; beam < model->scenario.beam_count; beam++) {
        if (rules_count_clashes(model, beam) > 0) {
            evict_clashes(&evictor, beam);
        }
    }
    evict_all_beam_faults(model, fixed); /* what must go anyway may save another carrier's SINR */
    for (int channel = 0; channel < model->field.channels; channel++) {
        if (has_failing(model, channel)) {
            evict_failing(&evictor, channel, RANK_PLANNED);
            rescue_fixed(&evictor, channel);
            evict_failing(&evictor, channel, RANK_MANUAL);
        }
    }
    evict_all_beam_faults(model, fixed); /* a block may have been split */
}
