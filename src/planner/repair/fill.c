#include "beamplan/planner/repair/fill.h"

#include "beamplan/base/memory.h"

#include <stdlib.h>

/* Nothing is removed meanwhile, so a channel once closed stays closed. */
static bool add_best(Model *model, int beam, BitWord *closed)
{
    for (;;) {
        double lowest = INFINITY;
        int best = -1;
        for (int channel = 0; channel < model->field.channels; channel++) {
            if (bits_has(closed, channel)) {
                continue;
            }
            const double nsr = model_nsr(model, beam, channel);
            if (nsr > model_safe_nsr(model) || model_holds(model, beam, channel)) {
                bits_put(closed, channel, true);
            } else if (nsr < lowest) {
                const bool clashes = rules_clash(model, beam, channel).rule != RULE_NONE;
                bits_put(closed, channel, clashes);
                lowest = clashes ? lowest : nsr;
                best = clashes ? best : channel;
            }
        }
        if (best < 0) {
            return false;
        }
        bits_put(closed, best, true);
        if (rules_victim(model, beam, best).rule == RULE_NONE) {
            model_add(model, beam, best);
            return true;
        }
    }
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
