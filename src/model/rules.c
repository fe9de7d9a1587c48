#include "beamplan/model/rules.h"

const char *rule_name(Rule rule)
{
    static const char *const names[] = {"none", "ban",    "guard", "spacing",
                                        "sinr", "victim", "demand"};
    return names[rule];
}

/* The first channel in the range that `beam` holds, other than `except`; or -1. */
static int held_within(const Scenario *scenario, int beam, ChannelRange range, int except)
{
    const ChannelWord *held = scenario_marks(scenario, beam, MARK_HELD);
    const int words = range.last / WORD_CHANNELS + 1;
    int channel = channels_next(held, words, range.first);
    if (channel >= 0 && channel == except) {
        channel = channels_next(held, words, channel + 1);
    }
    return channel <= range.last ? channel : -1;
}

Verdict rules_clash(const Model *model, int beam, int channel)
{
    const Scenario *scenario = &model->scenario;
    const Parameters *parameters = &scenario->parameters;
    if (scenario_marked(scenario, beam, MARK_BANNED, channel)) {
        return (Verdict){.rule = RULE_BAN};
    }
    const int own = held_within(
        scenario, beam, channels_within(parameters, channel, parameters->plan.guard), channel);
    if (own >= 0) {
        return (Verdict){RULE_GUARD, {beam, own}};
    }
    const NeighbourList *list = &model->neighbours.lists[beam];
    for (int i = 0; i < list->count; i++) {
        const Neighbour neighbour = list->items[i];
        const int theirs =
            held_within(scenario, neighbour.beam,
                        channels_within(parameters, channel, neighbour.separation), -1);
        if (theirs >= 0) {
            return (Verdict){RULE_SPACING, {neighbour.beam, theirs}};
        }
    }
    return (Verdict){.rule = RULE_NONE};
}

static int count_common(const Scenario *scenario, const ChannelWord *a, const ChannelWord *b)
{
    int count = 0;
    for (int word = 0; word < scenario->words; word++) {
        count += a[word] & b[word] ? __builtin_popcountll(a[word] & b[word]) : 0;
    }
    return count;
}

/* The carriers of `beam` that are nearer than `separation` to one of `other`'s. */
static int count_near(const Scenario *scenario, int beam, int other, int separation)
{
    if (separation == 1) {
        return other == beam ? 0
                             : count_common(scenario, scenario_marks(scenario, beam, MARK_HELD),
                                            scenario_marks(scenario, other, MARK_HELD));
    }
    int count = 0;
    FOR_EACH_CARRIER (channel, scenario, beam) {
        ChannelRange range = channels_within(&scenario->parameters, channel, separation);
        range.last = other == beam ? channel - 1 : range.last;
        count += held_within(scenario, other, range, -1) >= 0;
    }
    return count;
}

int rules_count_clashes(const Model *model, int beam)
{
    const Scenario *scenario = &model->scenario;
    const NeighbourList *list = &model->neighbours.lists[beam];
    int count = count_common(scenario, scenario_marks(scenario, beam, MARK_HELD),
                             scenario_marks(scenario, beam, MARK_BANNED)) +
                count_near(scenario, beam, beam, scenario->parameters.plan.guard);
    for (int i = 0; i < list->count && list->items[i].beam < beam; i++) {
        count += count_near(scenario, beam, list->items[i].beam, list->items[i].separation);
    }
    return count;
}

double rules_load_with(const Model *model, Carrier victim, Carrier source)
{
    double worst = 0;
    for (int layer = 0; layer < model->field.layers; layer++) {
        worst = fmax(worst, model_layer_load(model, victim.beam, victim.channel, layer) +
                                rules_coupling(model, victim, source, layer));
    }
    return worst;
}

Verdict rules_victim(const Model *model, int beam, int channel)
{
    const int channels[] = {channel, channel_twin(&model->scenario.parameters, channel)};
    for (int side = 0; side < 2 && channels[side] >= 0; side++) {
        const int *holders = field_holders(&model->field, channels[side]);
        for (int i = 0; i < model->field.holder_counts[channels[side]]; i++) {
            const Carrier victim = {holders[i], channels[side]};
            rules_prefetch(model, beam, channels[side], i);
            if (rules_harms(model, victim, (Carrier){beam, channel})) {
                return (Verdict){RULE_VICTIM, victim};
            }
        }
    }
    return (Verdict){.rule = RULE_NONE};
}

Verdict rules_admit(const Model *model, int beam, int channel)
{
    const Verdict clash = rules_clash(model, beam, channel);
    if (clash.rule != RULE_NONE) {
        return clash;
    }
    if (!(model_load(model, beam, channel) <= model_safe_load(model))) {
        return (Verdict){.rule = RULE_SINR};
    }
    return rules_victim(model, beam, channel);
}

Verdict rules_fault(const Model *model, int beam, int channel)
{
    const Verdict clash = rules_clash(model, beam, channel);
    if (clash.rule == RULE_NONE && !(model_load(model, beam, channel) <= model->load_limit)) {
        return (Verdict){.rule = RULE_SINR};
    }
    return clash;
}
