#include "beamplan/planner/window/rate_table.h"

#include "beamplan/network/demand.h"

/* The table starts this far under the NSR of the best modcod, so that its first entry is that. */
static const double start_share = 0.99;

static double smooth_rate_bps(const Model *model, double sinr_db, double smoothing)
{
    const Parameters *parameters = &model->scenario.parameters;
    const ModcodLadder *ladder = &model->ladder;
    const Modcod *step = modcod_best(ladder, sinr_db);
    const double rate_bps = modcod_rate_bps(parameters, step);
    if (!step || step == &ladder->steps[ladder->count - 1]) {
        return rate_bps;
    }
    const double along = (sinr_db - step->esn0_db) / (step[1].esn0_db - step->esn0_db);
    return rate_bps + smoothing * along * (modcod_rate_bps(parameters, &step[1]) - rate_bps);
}

void rate_table_init(RateTable *table, const Model *model, double smoothing)
{
    const ModcodLadder *ladder = &model->ladder;
    const double unit_bps = demand_carrier_rate_bps(&model->scenario);
    const double lowest =
        start_share * fmin(from_db(-ladder->steps[ladder->count - 1].esn0_db), model->nsr_limit);
    table->lowest_bits = float_bits((float)lowest);
    table->shift = 0;
    while ((float_bits((float)model->nsr_limit) - table->lowest_bits) >> table->shift >=
           RATE_STEPS) {
        table->shift++;
    }
    for (int step = 0; step < RATE_STEPS; step++) {
        const int32_t top_bits = table->lowest_bits + ((step + 1) << table->shift); /* errs low */
        float top;
        memcpy(&top, &top_bits, sizeof top);
        table->values[step] =
            (float)(smooth_rate_bps(model, -to_db(fmin(top, model->nsr_limit)), smoothing) /
                    unit_bps);
    }
}
