#include "shed.h"

#include "beamplan/base/memory.h"
#include "beamplan/model/rules.h"

#include <stdlib.h>

/* More than any priority, so that floors give way last. */
static const double floor_priority = 1e6;

/* The list is made again after this share of it has given, so that a deep cut falls where it costs
 * least and not evenly. */
static const double share_per_pass = 0.25;

/* False if a carrier would fall under the protection ratio. The others' relief is not counted. */
static bool weigh_step(const Model *model, int beam, TrimDonor *donor)
{
    const Scenario *scenario = &model->scenario;
    const Demand *demand = &model->asked[beam];
    const double rise = from_db(TRIM_STEP_DB);
    double before_bps = 0;
    double after_bps = 0;
    FOR_EACH_CARRIER (channel, scenario, beam) {
        double nsr = 0;
        for (int layer = 0; layer < model->field.layers; layer++) {
            nsr = fmax(nsr, model_layer_nsr(model, beam, channel, layer) *
                                (model_is_trimmed(model, layer) ? rise : 1));
        }
        if (nsr > model_safe_nsr(model)) {
            return false;
        }
        before_bps += model_rate_bps(model, model_nsr(model, beam, channel));
        after_bps += model_rate_bps(model, nsr);
    }
    const double floor_bps = scenario->parameters.plan.floor * demand->asked_bps;
    const double loss_bps =
        beam_value(&scenario->beams[beam], BEAM_PRIORITY) *
            (fmin(before_bps, demand->useful_bps) - fmin(after_bps, demand->useful_bps)) +
        floor_priority * (fmin(before_bps, floor_bps) - fmin(after_bps, floor_bps));
    const double saved_w =
        scenario_carriers(scenario, beam) * model_carrier_w(model, beam) * (1 - 1 / rise);
    *donor = (TrimDonor){beam, saved_w, loss_bps / saved_w};
    return saved_w > 0;
}

static int compare_donors(const void *left, const void *right)
{
    const TrimDonor *a = left;
    const TrimDonor *b = right;
    if (a->loss_bps_per_w != b->loss_bps_per_w) {
        return a->loss_bps_per_w < b->loss_bps_per_w ? -1 : 1;
    }
    return a->saved_w != b->saved_w ? (a->saved_w > b->saved_w ? -1 : 1) : a->beam - b->beam;
}

int shed_list_donors(const Model *model, const bool *keeps_trim, TrimDonor *donors)
{
    const Scenario *scenario = &model->scenario;
    int count = 0;
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        count +=
            beam_value(&scenario->beams[beam], BEAM_TRIM) > scenario->parameters.plan.trim.low_db &&
            !(keeps_trim && keeps_trim[beam]) && !scenario_has_pin(scenario, beam) &&
            weigh_step(model, beam, &donors[count]);
    }
    qsort(donors, (size_t)count, sizeof *donors, compare_donors);
    return count;
}

static bool is_over(const Model *model)
{
    return !budget_admits(model->scenario.parameters.payload.power_w, model->power_w);
}

bool shed_trims(Model *model, const bool *keeps_trim, Error *error)
{
    TrimDonor *donors = NEW_ARRAY(TrimDonor, model->scenario.beam_count);
    if (!donors) {
        return FAIL_MEMORY(error);
    }
    for (int count; is_over(model) && (count = shed_list_donors(model, keeps_trim, donors)) > 0;) {
        for (int i = 0; i < share_per_pass * count && is_over(model); i++) {
            const int beam = donors[i].beam;
            model_set_trim(model, beam,
                           beam_value(&model->scenario.beams[beam], BEAM_TRIM) - TRIM_STEP_DB);
        }
    }
    free(donors);
    return true;
}
