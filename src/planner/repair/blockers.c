#include "beamplan/planner/repair/blockers.h"

enum { MOST_TRIES = 20000 };

typedef struct {
    Carrier victim;
    int layer;     /* the one that is most over the limit; -1 if none is */
    double excess; /* by how much */
} Overload;

static bool is_listed(const Blockers *blockers, Carrier carrier)
{
    for (int i = 0; i < blockers->count; i++) {
        if (carrier_equal(blockers->items[i], carrier)) {
            return true;
        }
    }
    return false;
}

static bool can_move(const Blockers *blockers, const Model *model, Carrier carrier)
{
    return (!blockers->movable || blockers->movable[carrier.beam]) &&
           !model_pinned(model, carrier.beam, carrier.channel);
}

static bool add(Blockers *blockers, const Model *model, Carrier carrier)
{
    if (blockers->count >= blockers->most || !can_move(blockers, model, carrier)) {
        return false;
    }
    blockers->items[blockers->count++] = carrier;
    return true;
}

static bool add_near(Blockers *blockers, const Model *model, int beam, int channel, int separation)
{
    const ChannelRange range = channels_within(&model->scenario.parameters, channel, separation);
    for (int near = range.first; near <= range.last; near++) {
        if (model_holds(model, beam, near) && !add(blockers, model, (Carrier){beam, near})) {
            return false;
        }
    }
    return true;
}

bool blockers_find_clashes(Blockers *blockers, const Model *model, Carrier wanted)
{
    const NeighbourList *list = &model->neighbours.lists[wanted.beam];
    blockers->count = 0;
    bool ok = !scenario_marked(&model->scenario, wanted.beam, MARK_BANNED, wanted.channel) &&
              add_near(blockers, model, wanted.beam, wanted.channel,
                       model->scenario.parameters.plan.guard);
    for (int i = 0; ok && i < list->count; i++) {
        ok = add_near(blockers, model, list->items[i].beam, wanted.channel,
                      list->items[i].separation);
    }
    return ok;
}

/* How `victim` stands with the blockers gone and `wanted` there. */
static Overload overload_of(const Blockers *blockers, const Model *model, Carrier victim,
                            Carrier wanted)
{
    const int twin = channel_twin(&model->scenario.parameters, victim.channel);
    double worst = model_safe_nsr(model);
    int found = -1;
    for (int layer = 0; layer < model->field.layers; layer++) {
        double nsr = model_layer_nsr(model, victim.beam, victim.channel, layer) +
                     rules_coupling(model, victim, wanted, layer);
        for (int i = 0; nsr > worst && i < blockers->count; i++) {
            const Carrier gone = blockers->items[i];
            nsr -= gone.channel == victim.channel || gone.channel == twin
                       ? rules_coupling(model, victim, gone, layer)
                       : 0;
        }
        if (nsr > worst) {
            worst = nsr;
            found = layer;
        }
    }
    return (Overload){victim, found, worst - model_safe_nsr(model)};
}

static bool add_strongest(Blockers *blockers, const Model *model, Carrier victim, int layer)
{
    const Sharers sharers = sharers_of(model, victim.channel);
    Carrier strongest = victim;
    double most = 0;
    for (int i = 0; i < sharers.count; i++) {
        const Carrier source = sharers_at(&sharers, i);
        if (can_move(blockers, model, source) &&
            rules_coupling(model, victim, source, layer) > most && !is_listed(blockers, source)) {
            most = rules_coupling(model, victim, source, layer);
            strongest = source;
        }
    }
    return most > 0 && add(blockers, model, strongest);
}

static bool relieve(Blockers *blockers, const Model *model, Carrier victim, Carrier wanted)
{
    for (int layer; (layer = overload_of(blockers, model, victim, wanted).layer) >= 0;) {
        if (blockers->count >= blockers->most || !add_strongest(blockers, model, victim, layer)) {
            return false;
        }
    }
    return true;
}

/* True for a carrier that `wanted` would push under, even with the blockers gone. */
static bool is_harmed(const Blockers *blockers, const Model *model, Carrier victim, Carrier wanted)
{
    return rules_harms(model, victim, wanted) && !is_listed(blockers, victim) &&
           overload_of(blockers, model, victim, wanted).layer >= 0;
}

bool blockers_find_interferers(Blockers *blockers, const Model *model, Carrier wanted)
{
    const int channels[] = {wanted.channel,
                            channel_twin(&model->scenario.parameters, wanted.channel)};
    if (!relieve(blockers, model, wanted, wanted)) {
        return false;
    }
    for (int side = 0; side < 2 && channels[side] >= 0; side++) {
        for (int i = 0; i < model->field.holder_counts[channels[side]]; i++) {
            const Carrier victim = {field_holders(&model->field, channels[side])[i],
                                    channels[side]};
            rules_prefetch(model, wanted.beam, channels[side], i);
            if (is_harmed(blockers, model, victim, wanted) &&
                !(can_move(blockers, model, victim) ? add(blockers, model, victim)
                                                    : relieve(blockers, model, victim, wanted))) {
                return false;
            }
        }
    }
    return true;
}

static Overload first_overload(const Blockers *blockers, const Model *model, Carrier wanted)
{
    const Sharers sharers = sharers_of(model, wanted.channel);
    const Overload own = overload_of(blockers, model, wanted, wanted);
    for (int i = 0; own.layer < 0 && i < sharers.count; i++) {
        const Carrier victim = sharers_at(&sharers, i);
        if (is_harmed(blockers, model, victim, wanted)) {
            return overload_of(blockers, model, victim, wanted);
        }
    }
    return own;
}

/* Tries every way to finish the list within `most`. Of n removals that save a victim, one is the
 * victim itself or takes away an nth of its excess, which leaves few to try. */
static bool complete(Blockers *blockers, const Model *model, Carrier wanted, int *tries_left)
{
    const Overload over = first_overload(blockers, model, wanted);
    if (over.layer < 0) {
        return true;
    }
    const int room = blockers->most - blockers->count;
    const Sharers sharers = sharers_of(model, wanted.channel);
    for (int i = 0; room > 0 && *tries_left > 0 && i < sharers.count; i++) {
        const Carrier source = sharers_at(&sharers, i);
        const bool helps =
            carrier_equal(source, over.victim) ||
            room * rules_coupling(model, over.victim, source, over.layer) >= over.excess;
        if (helps && !is_listed(blockers, source) && add(blockers, model, source)) {
            --*tries_left;
            if (complete(blockers, model, wanted, tries_left)) {
                return true;
            }
            blockers->count--;
        }
    }
    return false;
}

void blockers_minimise(Blockers *blockers, const Model *model, Carrier wanted)
{
    for (int tries_left = MOST_TRIES; blockers->count > 0;) {
        Blockers fewer = {.most = blockers->count - 1, .movable = blockers->movable};
        if (!blockers_find_clashes(&fewer, model, wanted) ||
            !complete(&fewer, model, wanted, &tries_left)) {
            return;
        }
        *blockers = fewer;
    }
}
