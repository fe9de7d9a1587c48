#include "kept.h"

#include "beamplan/base/memory.h"
#include "beamplan/planner/repair/evict.h"
#include "shed.h"

#include <stdlib.h>

bool kept_init(KeptPlan *kept, const Model *model, const bool *movable, const bool *keeps_trim,
               Error *error)
{
    const Scenario *scenario = &model->scenario;
    *kept = (KeptPlan){.movable = movable,
                       .keeps_trim = keeps_trim,
                       .outside = NEW_ARRAY(BitWord, scenario->beam_count * scenario->words)};
    for (int beam = 0; kept->outside && movable && beam < scenario->beam_count; beam++) {
        for (int word = 0; !movable[beam] && word < scenario->words; word++) {
            kept->outside[beam * scenario->words + word] =
                scenario_marks(scenario, beam, MARK_HELD)[word];
        }
    }
    return kept->outside || FAIL_MEMORY(error);
}

void kept_free(KeptPlan *kept)
{
    scenario_free(&kept->plan);
    free(kept->outside);
}

bool kept_settle(const KeptPlan *kept, Model *model, Error *error)
{
    evict_faults(model, kept->outside);
    if (!shed_trims(model, kept->keeps_trim, error)) {
        return false;
    }
    if (!evict_watts(model, NULL, kept->movable, 1, model->scenario.parameters.payload.power_w)) {
        evict_overspend(model, NULL);
    }
    return true;
}

bool kept_offer(KeptPlan *kept, Model *model, Figures *figures, Error *error)
{
    if (!kept_settle(kept, model, error)) {
        return false;
    }
    *figures = figures_of_plan(model);
    const bool better = figures->violations != kept->figures.violations
                            ? figures->violations < kept->figures.violations
                            : figures_better(figures, &kept->figures, OBJECTIVE_TRAFFIC);
    if (kept->known && !better) {
        return true;
    }
    kept->figures = *figures;
    kept->known = true;
    return scenario_copy(&kept->plan, &model->scenario, error);
}
