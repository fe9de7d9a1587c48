#include "beamplan/planner/repair/fill.h"

#include "beamplan/base/memory.h"
#include "rank.h"

#include <assert.h>
#include <stdlib.h>

/* Closes the channel if the beam's own side of the rules forbids it. Nothing is removed during a
 * fill, so a channel once closed stays closed. */
static bool is_open(const Model *model, int beam, int channel, BitWord *closed)
{
    if (!bits_has(closed, channel) &&
        (model_holds(model, beam, channel) ||
         !(model_nsr(model, beam, channel) <= model_safe_nsr(model)) ||
         rules_clash(model, beam, channel).rule != RULE_NONE)) {
        bits_put(closed, channel, true);
    }
    return !bits_has(closed, channel);
}

static int quietest(const Model *model, int beam, BitWord *closed)
{
    float lowest = INFINITY;
    int best = -1;
    for (int channel = 0; channel < model->field.channels; channel++) {
        if (bits_has(closed, channel)) {
            continue;
        }
        const float nsr = rounded_nsr(model, beam, channel);
        if ((nsr < lowest || nsr > model->nsr_limit) && is_open(model, beam, channel, closed)) {
            lowest = nsr;
            best = channel;
        }
    }
    return best;
}

static int quietest_beside_a_block(const Model *model, int beam, BitWord *closed)
{
    int best = -1;
    FOR_EACH_CARRIER (held, &model->scenario, beam) {
        const ChannelRange beside = channels_within(&model->scenario.parameters, held, 2);
        for (int channel = beside.first; channel <= beside.last; channel++) {
            if (is_open(model, beam, channel, closed) &&
                (best < 0 || rounded_nsr(model, beam, channel) < rounded_nsr(model, beam, best))) {
                best = channel;
            }
        }
    }
    return best;
}

/* The middle, so that a neighbour that starts a block in the same run does not cut this one off. */
static int middle_of_longest_run(const Model *model, int beam, BitWord *closed)
{
    int longest = 0;
    int best = -1;
    for (int channel = 0, run = 0; channel < model->field.channels; channel++) {
        if (is_open(model, beam, channel, closed)) {
            bits_put(closed, channel, rules_victim(model, beam, channel).rule != RULE_NONE);
        }
        run = channel == model->scenario.parameters.band.channels ? 0 : run;
        run = bits_has(closed, channel) ? 0 : run + 1;
        if (run > longest) {
            longest = run;
            best = channel - run / 2;
        }
    }
    return best;
}

/* The next channel to try, or -1. Where blocks are counted, none is started while one can grow. */
static int next_channel(const Model *model, int beam, BitWord *closed)
{
    const int most_blocks = model->scenario.parameters.plan.blocks;
    if (most_blocks == 0) {
        return quietest(model, beam, closed);
    }
    const int beside = quietest_beside_a_block(model, beam, closed);
    return beside >= 0 || rules_count_blocks(&model->scenario, beam) >= most_blocks
               ? beside
               : middle_of_longest_run(model, beam, closed);
}

static bool add_best(Model *model, int beam, BitWord *closed)
{
    if (beam_is_off(&model->scenario.beams[beam]) || rules_budget(model, beam, 1) != RULE_NONE) {
        return false;
    }
    for (int channel; (channel = next_channel(model, beam, closed)) >= 0;) {
        bits_put(closed, channel, true);
        if (rules_victim(model, beam, channel).rule == RULE_NONE) {
            assert(rules_blocks_allow(&model->scenario, beam, channel));
            model_add(model, beam, channel);
            return true;
        }
    }
    return false;
}

bool fill_beams(Model *model, const int *targets, BitWord *closed, const Job *job, Error *error)
{
    const Scenario *scenario = &model->scenario;
    int *queue = NEW_ARRAY(int, scenario->beam_count);
    int waiting = 0;
    if (!queue) {
        return FAIL_MEMORY(error);
    }
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        const int carriers = targets[beam] > 0 ? scenario_carriers(scenario, beam) : 0;
        if (carriers < targets[beam] &&
            (carriers > 0 || add_best(model, beam, &closed[beam * scenario->words]))) {
            queue[waiting++] = beam;
        }
    }
    const double at_first = waiting;
    bool going = true;
    while (going && waiting > 0) {
        int kept = 0;
        for (int i = 0; i < waiting; i++) {
            const int beam = queue[i];
            if (scenario_carriers(scenario, beam) < targets[beam] &&
                add_best(model, beam, &closed[beam * scenario->words])) {
                queue[kept++] = beam;
            }
        }
        waiting = kept;
        going = job_continue(job, "filling", 1 - waiting / at_first, error);
    }
    free(queue);
    return going;
}
