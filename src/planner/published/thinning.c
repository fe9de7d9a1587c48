#include "thinning.h"

#include "beamplan/base/memory.h"
#include "beamplan/model/rules.h"

#include <stdlib.h>

/* One carrier that a beam might lose. */
typedef struct {
    double share_left;
    double saved_w;
    int beam;
} Cut;

static int by_share_left(const void *a, const void *b)
{
    const Cut *left = a;
    const Cut *right = b;
    if (left->share_left != right->share_left) {
        return left->share_left > right->share_left ? -1 : 1;
    }
    if (left->saved_w != right->saved_w) {
        return left->saved_w > right->saved_w ? -1 : 1;
    }
    return right->beam - left->beam;
}

static bool release_highest(Scenario *plan, int beam)
{
    const int frequencies = plan->parameters.band.channels;
    const int sides = plan->parameters.band.polarisations;
    for (int i = frequencies * sides - 1; i >= 0; i--) {
        const int channel = i % sides * frequencies + i / sides;
        if (scenario_marked(plan, beam, MARK_HELD, channel) &&
            !scenario_marked(plan, beam, MARK_PINNED, channel) &&
            rules_blocks_allow(plan, beam, channel)) {
            scenario_release(plan, beam, channel);
            return true;
        }
    }
    return false;
}

bool thin_to_budgets(Scenario *plan, const Model *model, int *removed, Error *error)
{
    const Parameters *parameters = &plan->parameters;
    double power_w = 0;
    int carriers = 0;
    *removed = 0;
    for (int beam = 0; beam < plan->beam_count; beam++) {
        const double carrier_w = model_carrier_w(model, beam);
        while (!budget_admits(parameters->payload.beam_power_w,
                              scenario_carriers(plan, beam) * carrier_w) &&
               release_highest(plan, beam)) {
            ++*removed;
        }
        carriers += scenario_carriers(plan, beam);
        power_w += scenario_carriers(plan, beam) * carrier_w;
    }
    if (budget_admits(parameters->payload.power_w, power_w)) {
        return true;
    }
    Cut *cuts = NEW_ARRAY(Cut, carriers);
    if (!cuts) {
        return FAIL_MEMORY(error);
    }
    for (int beam = 0, count = 0; beam < plan->beam_count; beam++) {
        for (int left = scenario_carriers(plan, beam) - 1; left >= 0; left--) {
            cuts[count++] = (Cut){(double)left / int_max(model->demand[beam], 1),
                                  model_carrier_w(model, beam), beam};
        }
    }
    qsort(cuts, (size_t)carriers, sizeof *cuts, by_share_left);
    for (int i = 0; i < carriers && !budget_admits(parameters->payload.power_w, power_w); i++) {
        if (release_highest(plan, cuts[i].beam)) {
            power_w -= cuts[i].saved_w;
            ++*removed;
        }
    }
    free(cuts);
    return true;
}
