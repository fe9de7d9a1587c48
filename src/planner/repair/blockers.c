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

bool blockers_add(Blockers *blockers, const Model *model, Carrier carrier)
{
    return !is_listed(blockers, carrier) && add(blockers, model, carrier);
}

static ALWAYS_INLINE bool add_near(Blockers *blockers, const Model *model, int beam, int channel,
                                   int separation)
{
    const ChannelRange range =
        separation == 1 ? (ChannelRange){channel, channel}
                        : channels_within(&model->scenario.parameters, channel, separation);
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

/* The place among the channel's holders, from `at` on, of the next that `wanted` would push under
 * as things stand. Most of a repair's time goes here. */
static ALWAYS_INLINE int scan_holders(const Model *model, int channel, Carrier wanted, int at,
                                      bool large)
{
    const int *holders = field_holders(&model->field, channel);
    for (; at < model->field.holder_counts[channel]; at++) {
        if (large) {
            rules_prefetch(model, wanted.beam, channel, at);
        }
        if (rules_harms(model, (Carrier){holders[at], channel}, wanted)) {
            break;
        }
    }
    return at;
}

/* The next holder of the channel that `wanted` would push under even with the blockers gone. Its
 * layer is -1 if there is none. */
static Overload next_harmed(const Blockers *blockers, const Model *model, int channel,
                            Carrier wanted, int *at)
{
    for (;;) {
        /* With one layer and one polarisation known, the compiler makes a far shorter loop. */
        *at = model->field.layers == 1 && channel == wanted.channel
                  ? scan_holders(model, wanted.channel, wanted, *at, false)
                  : scan_holders(model, channel, wanted, *at, true);
        if (*at == model->field.holder_counts[channel]) {
            return (Overload){.layer = -1};
        }
        const Carrier victim = {field_holders(&model->field, channel)[(*at)++], channel};
        if (!is_listed(blockers, victim)) {
            const Overload over = overload_of(blockers, model, victim, wanted);
            if (over.layer >= 0) {
                return over;
            }
        }
    }
}

bool blockers_find_interferers(Blockers *blockers, const Model *model, Carrier wanted)
{
    const int channels[] = {wanted.channel,
                            channel_twin(&model->scenario.parameters, wanted.channel)};
    bool ok = relieve(blockers, model, wanted, wanted);
    for (int side = 0; side < 2 && channels[side] >= 0; side++) {
        for (int at = 0; ok;) {
            const Overload over = next_harmed(blockers, model, channels[side], wanted, &at);
            if (over.layer < 0) {
                break;
            }
            ok = can_move(blockers, model, over.victim)
                     ? add(blockers, model, over.victim)
                     : relieve(blockers, model, over.victim, wanted);
        }
    }
    return ok;
}

double blockers_power_w(const Blockers *blockers, const Model *model, Carrier wanted)
{
    double power_w = model->power_w + model_carrier_w(model, wanted.beam);
    for (int i = 0; i < blockers->count; i++) {
        power_w -= model_carrier_w(model, blockers->items[i].beam);
    }
    return power_w;
}

static void set_held(Scenario *scenario, Carrier carrier, bool held)
{
    bits_put(scenario_marks(scenario, carrier.beam, MARK_HELD), carrier.channel, held);
}

bool blockers_keep_blocks(const Blockers *blockers, Scenario *scenario, Carrier wanted)
{
    if (scenario->parameters.plan.blocks == 0) {
        return true;
    }
    int gone = 0;
    while (gone < blockers->count && rules_blocks_allow(scenario, blockers->items[gone].beam,
                                                        blockers->items[gone].channel)) {
        set_held(scenario, blockers->items[gone++], false);
    }
    const bool kept =
        gone == blockers->count && rules_blocks_allow(scenario, wanted.beam, wanted.channel);
    while (gone > 0) {
        set_held(scenario, blockers->items[--gone], true);
    }
    return kept;
}

static Overload first_overload(const Blockers *blockers, const Model *model, Carrier wanted)
{
    const int channels[] = {wanted.channel,
                            channel_twin(&model->scenario.parameters, wanted.channel)};
    Overload over = overload_of(blockers, model, wanted, wanted);
    for (int side = 0; over.layer < 0 && side < 2 && channels[side] >= 0; side++) {
        over = next_harmed(blockers, model, channels[side], wanted, &(int){0});
    }
    return over;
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
        if (helps && blockers_add(blockers, model, source)) {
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
