#include "beamplan/model/rules.h"

const char *rule_name(Rule rule)
{
    static const char *const names[] = {"none",   "ban", "guard",  "spacing",    "sinr",  "victim",
                                        "demand", "off", "blocks", "beam_power", "power", "trim"};
    return names[rule];
}

/* The first channel in the range that `beam` holds, other than `except`; or -1. */
static int held_within(const Scenario *scenario, int beam, ChannelRange range, int except)
{
    const BitWord *held = scenario_marks(scenario, beam, MARK_HELD);
    const int words = range.last / WORD_BITS + 1;
    int channel = bits_next(held, words, range.first);
    if (channel >= 0 && channel == except) {
        channel = bits_next(held, words, channel + 1);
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

static int count_common(const Scenario *scenario, const BitWord *a, const BitWord *b)
{
    int count = 0;
    for (int word = 0; word < scenario->words; word++) {
        count += a[word] & b[word] ? __builtin_popcountll(a[word] & b[word]) : 0;
    }
    return count;
}

/* False if no two members are within `most` of each other. */
static bool any_close(const BitWord *set, int words, int most)
{
    BitWord met = most >= WORD_BITS;
    for (int step = 1; !met && step <= most; step++) {
        for (int word = 0; word < words; word++) {
            met |=
                set[word] & (set[word] << step | (word ? set[word - 1] >> (WORD_BITS - step) : 0));
        }
    }
    return met != 0;
}

/* The carriers of `beam` that are nearer than `separation` to one of `other`'s. */
static int count_near(const Scenario *scenario, int beam, int other, int separation)
{
    if (separation == 1) {
        return other == beam ? 0
                             : count_common(scenario, scenario_marks(scenario, beam, MARK_HELD),
                                            scenario_marks(scenario, other, MARK_HELD));
    }
    const BitWord *held = scenario_marks(scenario, beam, MARK_HELD);
    if (other == beam && !any_close(held, scenario->words, separation - 1)) {
        return 0; /* the usual answer, a word at a time */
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

Rule rules_budget(const Model *model, int beam, int carriers)
{
    const Parameters *parameters = &model->scenario.parameters;
    const double carrier_w = model_carrier_w(model, beam);
    if (!isnan(parameters->payload.beam_power_w) &&
        !budget_admits(parameters->payload.beam_power_w,
                       (scenario_carriers(&model->scenario, beam) + carriers) * carrier_w)) {
        return RULE_BEAM_POWER;
    }
    return budget_admits(parameters->payload.power_w, model->power_w + carriers * carrier_w)
               ? RULE_NONE
               : RULE_POWER;
}

int rules_count_blocks(const Scenario *scenario, int beam)
{
    int blocks = 0;
    int last = -1;
    FOR_EACH_CARRIER (channel, scenario, beam) {
        blocks += last < 0 || channel != last + 1 || channel == scenario->parameters.band.channels;
        last = channel;
    }
    return blocks;
}

bool rules_blocks_allow(const Scenario *scenario, int beam, int channel)
{
    const int most = scenario->parameters.plan.blocks;
    if (most == 0) {
        return true;
    }
    const ChannelRange beside = channels_within(&scenario->parameters, channel, 2);
    const int touching =
        (beside.first < channel && scenario_marked(scenario, beam, MARK_HELD, beside.first)) +
        (beside.last > channel && scenario_marked(scenario, beam, MARK_HELD, beside.last));
    const bool adds_block =
        touching == (scenario_marked(scenario, beam, MARK_HELD, channel) ? 2 : 0);
    return !adds_block || rules_count_blocks(scenario, beam) < most;
}

static bool breaks(const Model *model, int beam, Rule rule)
{
    const Scenario *scenario = &model->scenario;
    const Parameters *parameters = &scenario->parameters;
    if (rule == RULE_TRIM) {
        const double trim_db = scenario->beams[beam].fields[BEAM_TRIM];
        return trim_db < parameters->plan.trim.low_db || trim_db > parameters->plan.trim.high_db;
    }
    if (rule == RULE_BLOCKS) {
        return parameters->plan.blocks > 0 &&
               rules_count_blocks(scenario, beam) > parameters->plan.blocks;
    }
    return !isnan(parameters->payload.beam_power_w) &&
           budget_is_broken(parameters->payload.beam_power_w,
                            scenario_carriers(scenario, beam) * model_carrier_w(model, beam));
}

Rule rules_beam_fault(const Model *model, int beam)
{
    return breaks(model, beam, RULE_TRIM)         ? RULE_TRIM
           : breaks(model, beam, RULE_BLOCKS)     ? RULE_BLOCKS
           : breaks(model, beam, RULE_BEAM_POWER) ? RULE_BEAM_POWER
                                                  : RULE_NONE;
}

int rules_count_beam_faults(const Model *model, int beam)
{
    return breaks(model, beam, RULE_TRIM) + breaks(model, beam, RULE_BLOCKS) +
           breaks(model, beam, RULE_BEAM_POWER);
}

double rules_nsr_with(const Model *model, Carrier victim, Carrier source)
{
    double worst = 0;
    for (int layer = 0; layer < model->field.layers; layer++) {
        worst = fmax(worst, model_layer_nsr(model, victim.beam, victim.channel, layer) +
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
    if (beam_is_off(&model->scenario.beams[beam])) {
        return (Verdict){.rule = RULE_OFF};
    }
    const Verdict clash = rules_clash(model, beam, channel);
    if (clash.rule != RULE_NONE) {
        return clash;
    }
    if (!(model_nsr(model, beam, channel) <= model_safe_nsr(model))) {
        return (Verdict){.rule = RULE_SINR};
    }
    if (!rules_blocks_allow(&model->scenario, beam, channel)) {
        return (Verdict){.rule = RULE_BLOCKS};
    }
    const Verdict victim = rules_victim(model, beam, channel);
    return victim.rule != RULE_NONE ? victim : (Verdict){.rule = rules_budget(model, beam, 1)};
}

Verdict rules_fault(const Model *model, int beam, int channel)
{
    const Verdict clash = rules_clash(model, beam, channel);
    if (clash.rule == RULE_NONE && !(model_nsr(model, beam, channel) <= model->nsr_limit)) {
        return (Verdict){.rule = RULE_SINR};
    }
    return clash;
}
