/* The measures by which repair judges a carrier. */
#ifndef BEAMPLAN_PLANNER_REPAIR_RANK_H
#define BEAMPLAN_PLANNER_REPAIR_RANK_H

#include "beamplan/model/rules.h"

typedef enum { RANK_PLANNED, RANK_MANUAL, RANK_FIXED } Rank;

/* `fixed` is as in evict.h. */
static inline Rank rank_of(const Model *model, const BitWord *fixed, Carrier carrier)
{
    const Scenario *scenario = &model->scenario;
    if (model_pinned(model, carrier.beam, carrier.channel) ||
        (fixed && bits_has(&fixed[carrier.beam * scenario->words], carrier.channel))) {
        return RANK_FIXED;
    }
    return scenario_marked(scenario, carrier.beam, MARK_MANUAL, carrier.channel) ? RANK_MANUAL
                                                                                 : RANK_PLANNED;
}

/* For putting carriers in order. The last bits of a running sum depend on the edits that led to it;
 * without them equal carriers tie, and one edit of one plan always has one result. */
static inline float rounded_nsr(const Model *model, int beam, int channel)
{
    return (float)model_nsr(model, beam, channel);
}

/* The NSR that a carrier would have with the frequency to itself. */
static inline double noise_alone(const Model *model, Carrier carrier)
{
    double worst = 0;
    for (int layer = 0; layer < model->field.layers; layer++) {
        worst = fmax(worst, model_layer_noise(model, carrier.beam, carrier.channel, layer));
    }
    return worst;
}

/* What the beam would have of its demand with this many carriers. */
static inline double share_with(const Model *model, int beam, int carriers)
{
    return (double)carriers / int_max(model->demand[beam], 1);
}

#endif
