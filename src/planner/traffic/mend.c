#include "beamplan/planner/traffic/mend.h"

#include "beamplan/base/memory.h"
#include "beamplan/model/figures.h"
#include "beamplan/planner/repair/evict.h"
#include "rounds.h"
#include "shed.h"

#include <stdlib.h>

typedef struct {
    Model *model;
    const MendScope *scope;
    Rounds rounds;
    Scenario best;
    Figures figures;   /* of `best` */
    BitWord *outside;  /* [beam][word]: the carriers of the beams that may not change */
    TrimDonor *donors; /* [beam] */
    Error *error;
} Mend;

/* Whatever the walk could not see is made good within the scope, and the watts are found. */
static bool settle(Mend *mend)
{
    Model *model = mend->model;
    const double budget_w = model->scenario.parameters.payload.power_w;
    evict_faults(model, mend->outside);
    if (!shed_trims(model, mend->scope->keeps_trim, mend->error)) {
        return false;
    }
    if (!evict_watts(model, NULL, mend->scope->movable, 1, budget_w)) {
        evict_overspend(model, NULL);
    }
    return true;
}

static bool keep_if_better(Mend *mend)
{
    const Figures figures = figures_of_plan(mend->model);
    if (mend->best.beams && (figures.violations > mend->figures.violations ||
                             !figures_better(&figures, &mend->figures, OBJECTIVE_TRAFFIC))) {
        return true;
    }
    mend->figures = figures;
    return scenario_copy(&mend->best, &mend->model->scenario, mend->error);
}

/* A plan does not record the price of a watt, so it is read off what its trims buy. Returns the
 * watts that the cheapest few could give. */
static double find_price(Mend *mend)
{
    const Model *model = mend->model;
    Rounds *rounds = &mend->rounds;
    const double budget_w = model->scenario.parameters.payload.power_w;
    const double tightness = 1 - (1 - model->power_w / budget_w) / 0.02F;
    rounds->price = rounds->least_price;
    if (!(tightness > 0)) {
        return 0;
    }
    const int count = shed_list_donors(model, mend->scope->keeps_trim, mend->donors);
    const double worth_bps = rounds->terms.unit_bps * rounds->terms.mean_priority;
    double credit_w = 0;
    for (int i = 0; i < int_min(count, (int)4.0F); i++) {
        credit_w += mend->donors[i].saved_w;
    }
    if (count > 0) {
        const double price =
            fmin(mend->donors[(int)(0.05F * (float)count)].loss_bps_per_w / worth_bps,
                 rounds->typical_price);
        rounds->price = fmax(fmin(tightness, 1) * price * 1.0F, rounds->least_price);
    }
    return credit_w;
}

static bool run(Mend *mend, const Job *job)
{
    Model *model = mend->model;
    Rounds *rounds = &mend->rounds;
    const Scenario *scenario = &model->scenario;
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        for (int word = 0; !mend->scope->movable[beam] && word < scenario->words; word++) {
            mend->outside[beam * scenario->words + word] =
                scenario_marks(scenario, beam, MARK_HELD)[word];
        }
    }
    rounds->terms.start = mend->scope->start;
    rounds->terms.keeps_trim = mend->scope->keeps_trim;
    rounds->terms.keeps_manual = true;
    const int count = rounds->tiling.count == 1 ? 1 : 4;
    RoundOrder order = {
        .work = fmin((double)5e5F * rounds->tiling.beam_count, 4e8) / count,
        .first_temperature = 0.1F,
        .last_temperature = 0.01F,
        .margin = rounds_see_all(rounds) ? 0 : 0.001F,
        .faint = rounds_see_all(rounds) ? 0 : 0.0005F,
        .floor_worth = 30,
        .channel_toll = 0.3F,
        .trim_toll = 0.03F,
        .price_share = 1,
        .strict = true,
        .thrifty = true,
    };
    if (!settle(mend) || !keep_if_better(mend)) {
        return false;
    }
    for (int round = 0; round < count; round++) {
        order.credit_w = find_price(mend);
        if (!job_continue(job, "repairing", (double)round / count, mend->error) ||
            !rounds_run(rounds, &order, mend->error) || !settle(mend)) {
            return false;
        }
    }
    /* Saving watts at a small loss is a gain at the going price, and is kept. */
    const Figures figures = figures_of_plan(model);
    const double saved_w =
        isnan(figures.power_w) ? 0 : fmax(mend->figures.power_w - figures.power_w, 0);
    Figures credited = figures;
    credited.weighted_bps +=
        saved_w * rounds->price * rounds->terms.unit_bps * rounds->terms.mean_priority;
    return (figures.violations <= mend->figures.violations &&
            !figures_better(&mend->figures, &credited, OBJECTIVE_TRAFFIC)) ||
           model_sync(model, &mend->best, job, mend->error);
}

bool traffic_mend(Model *model, const MendScope *scope, const Job *job, Error *error)
{
    const int beams = model->scenario.beam_count;
    if (beams == 0) {
        return true;
    }
    Mend mend = {.model = model,
                 .scope = scope,
                 .outside = NEW_ARRAY(BitWord, beams * model->scenario.words),
                 .donors = NEW_ARRAY(TrimDonor, beams),
                 .error = error};
    const bool ok = ((mend.outside && mend.donors) || FAIL_MEMORY(error)) &&
                    rounds_init(&mend.rounds, model, scope->movable, job, error) && run(&mend, job);
    rounds_free(&mend.rounds);
    scenario_free(&mend.best);
    free(mend.outside);
    free(mend.donors);
    return ok;
}
