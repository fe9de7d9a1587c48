#include "beamplan/planner/published/blocks.h"

#include "beamplan/model/rules.h"

static int length_of(ChannelRange range)
{
    return range.last - range.first + 1;
}

/* The next channel up or down on the same polarisation, or -1. */
static int beside(const Model *model, int channel, int step)
{
    const ChannelRange near = channels_within(&model->scenario.parameters, channel, 2);
    return near.first <= channel + step && channel + step <= near.last ? channel + step : -1;
}

static bool take(Model *model, int beam, int channel, int most)
{
    const bool admitted = scenario_carriers(&model->scenario, beam) < most &&
                          rules_admit(model, beam, channel).rule == RULE_NONE;
    if (admitted) {
        model_add(model, beam, channel);
    }
    return admitted;
}

static void grow(Model *model, int beam, BitWord *offered, int from, int step, int most)
{
    for (int channel = beside(model, from, step); channel >= 0 && bits_has(offered, channel);
         channel = beside(model, channel, step)) {
        bits_put(offered, channel, false);
        if (!take(model, beam, channel, most)) {
            return;
        }
    }
}

/* Of length 0 if the set is empty. */
static ChannelRange longest_run(const Model *model, const BitWord *set)
{
    ChannelRange longest = {0, -1};
    ChannelRange run = {0, -1};
    FOR_EACH_BIT (channel, set, model->scenario.words) {
        const bool continues = length_of(run) > 0 && beside(model, run.last, 1) == channel;
        run = (ChannelRange){continues ? run.first : channel, channel};
        longest = length_of(run) > length_of(longest) ? run : longest;
    }
    return longest;
}

void blocks_take(Model *model, int beam, BitWord *offered, int most)
{
    const Scenario *scenario = &model->scenario;
    FOR_EACH_BIT (channel, offered, scenario->words) {
        bits_put(offered, channel,
                 !model_holds(model, beam, channel) &&
                     model_nsr(model, beam, channel) <= model_safe_nsr(model) &&
                     rules_clash(model, beam, channel).rule == RULE_NONE);
    }
    FOR_EACH_CARRIER (channel, scenario, beam) {
        grow(model, beam, offered, channel, -1, most);
        grow(model, beam, offered, channel, 1, most);
    }
    for (ChannelRange run; scenario_carriers(scenario, beam) < most &&
                           length_of(run = longest_run(model, offered)) > 0 &&
                           rules_blocks_allow(scenario, beam, run.first);) {
        bits_put(offered, run.first, false);
        if (take(model, beam, run.first, most)) {
            grow(model, beam, offered, run.first, 1, most);
        }
    }
}

/* The shortest gap between two of the beam's blocks that starts on no channel of `tried`; of length
 * 0 if there is none. */
static ChannelRange shortest_gap(const Scenario *scenario, int beam, const BitWord *tried)
{
    const int frequencies = scenario->parameters.band.channels;
    ChannelRange shortest = {0, -1};
    int last = -1;
    FOR_EACH_CARRIER (channel, scenario, beam) {
        const ChannelRange gap = {last + 1, channel - 1};
        if (last >= 0 && last / frequencies == channel / frequencies && length_of(gap) > 0 &&
            !bits_has(tried, gap.first) &&
            (length_of(shortest) == 0 || length_of(gap) < length_of(shortest))) {
            shortest = gap;
        }
        last = channel;
    }
    return shortest;
}

/* All of it or none. */
static void fill_gap(Model *model, int beam, ChannelRange gap)
{
    int channel = gap.first;
    while (channel <= gap.last && take(model, beam, channel, model->demand[beam])) {
        channel++;
    }
    while (channel <= gap.last && channel > gap.first) {
        model_remove(model, beam, --channel);
    }
}

void blocks_join_pins(Model *model)
{
    const Scenario *scenario = &model->scenario;
    const int most = scenario->parameters.plan.blocks;
    for (int beam = 0; most > 0 && beam < scenario->beam_count; beam++) {
        BitWord tried[MAX_CHANNEL_WORDS] = {0};
        for (ChannelRange gap; rules_count_blocks(scenario, beam) > most &&
                               length_of(gap = shortest_gap(scenario, beam, tried)) > 0;) {
            bits_put(tried, gap.first, true);
            fill_gap(model, beam, gap);
        }
    }
}
