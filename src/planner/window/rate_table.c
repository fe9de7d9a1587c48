#include "beamplan/planner/window/rate_table.h"

#include "beamplan/network/demand.h"

static int32_t bits_of(double nsr)
{
    const float single = (float)nsr;
    int32_t bits;
    memcpy(&bits, &single, sizeof bits);
    return bits;
}

static double bits_per_symbol(const ModcodLadder *ladder, double sinr_db, double smoothing)
{
    const Modcod *step = modcod_best(ladder, sinr_db);
    if (!step || step == &ladder->steps[ladder->count - 1]) {
        return step ? step->bits_per_symbol : 0;
    }
    const double along = (sinr_db - step->esn0_db) / (step[1].esn0_db - step->esn0_db);
    return step->bits_per_symbol +
           smoothing * along * (step[1].bits_per_symbol - step->bits_per_symbol);
}

void rate_table_init(RateTable *table, const Model *model, double smoothing)
{
    const ModcodLadder *ladder = &model->ladder;
    const double unit = demand_carrier_rate_bps(&model->scenario) /
                        model->scenario.parameters.carrier.symbol_rate_hz;
    const double lowest =
        0.99 * fmin(from_db(-ladder->steps[ladder->count - 1].esn0_db), model->nsr_limit);
    table->lowest_bits = bits_of(lowest);
    table->shift = 0;
    while ((bits_of(model->nsr_limit) - table->lowest_bits) >> table->shift >= RATE_STEPS) {
        table->shift++;
    }
    for (int step = 0; step < RATE_STEPS; step++) {
        const int32_t top_bits = table->lowest_bits + ((step + 1) << table->shift); /* errs low */
        float top;
        memcpy(&top, &top_bits, sizeof top);
        table->values[step] =
            (float)(bits_per_symbol(ladder, -to_db(fmin(top, model->nsr_limit)), smoothing) / unit);
    }
}
