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
    rounds->price = rounds->least_price;
    if (isnan(model->scenario.parameters.payload.power_w)) {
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
        rounds->price = fmax(price * 1.0F, rounds->least_price);
    }
    return credit_w;
}

static RoundOrder usual_order(const Rounds *rounds)
{
    return (RoundOrder){
        .work = fmin((double)2.5e5F * rounds->tiling.beam_count, 2.5e8),
        .first_temperature = 0.1F,
        .last_temperature = 0.01F,
        .margin = rounds_see_all(rounds) ? 0 : 0.001F,
        .faint = rounds_see_all(rounds) ? 0 : 0.001F,
        .floor_worth = 30,
        .channel_toll = 0.4F,
        .trim_toll = 0.03F,
        .price_share = 1,
        .stiffness = 25,
        .strict = true,
    };
}

/* Watts that buy little here are left for the next edit, the more so the fewer are spare. */
static bool mend_nearby(Mend *mend)
{
    const Model *model = mend->model;
    const double spare = 1 - model->power_w / model->scenario.parameters.payload.power_w;
    RoundOrder order = usual_order(&mend->rounds);
    order.credit_w = find_price(mend);
    order.thrifty = 2 * mend->rounds.tiling.beam_count < model->scenario.beam_count;
    mend->rounds.price =
        fmax(mend->rounds.price * fmin(1 - spare / 0.02F, 1), mend->rounds.least_price);
    return rounds_run(&mend->rounds, &order, mend->error);
}

/* No beam can raise its trim alone without costing its neighbours a modcod, but all can together.
 */
static bool raise_together(Mend *mend, const Job *job)
{
    Model *model = mend->model;
    const Parameters *parameters = &model->scenario.parameters;
    const double rise_db = fmin(
        TRIM_STEP_DB * round(to_db(parameters->payload.power_w / model->power_w) / TRIM_STEP_DB),
        MAX_TRIM_DB);
    if (isnan(parameters->payload.power_w) || !(rise_db > 0) || mend->figures.short_beams == 0) {
        return true;
    }
    Scenario raised = {0};
    bool ok = scenario_copy(&raised, &model->scenario, mend->error);
    for (int beam = 0; ok && beam < raised.beam_count; beam++) {
        const double power_w = scenario_carriers(&raised, beam) * model_carrier_w(model, beam);
        if (mend->scope->movable[beam] && !mend->scope->keeps_trim[beam] &&
            !scenario_has_pin(&raised, beam) && power_w > 0 &&
            budget_admits(parameters->payload.beam_power_w, power_w * from_db(rise_db))) {
            beam_set_trim(&raised.beams[beam],
                          fmin(beam_value(&raised.beams[beam], BEAM_TRIM) + rise_db,
                               parameters->plan.trim.high_db));
        }
    }
    ok = ok && model_sync(model, &raised, job, mend->error) && settle(mend);
    scenario_free(&raised);
    return ok;
}

/* Several tiles must first find the price at which they spend the budget between them. */
static bool mend_widely(Mend *mend, const Job *job)
{
    enum { WIDE_ROUNDS = 6 };
    RoundOrder order = usual_order(&mend->rounds);
    order.work /= WIDE_ROUNDS;
    order.first_temperature = 0.02F;
    order.last_temperature = 0.003F;
    order.trim_toll = 0.01F;
    if (!raise_together(mend, job)) {
        return false;
    }
    find_price(mend);
    for (int round = 1; round <= WIDE_ROUNDS; round++) {
        order.strict = round == WIDE_ROUNDS;
        if (!job_continue(job, "repairing", (double)round / WIDE_ROUNDS, mend->error) ||
            (order.strict && !settle(mend)) || !rounds_run(&mend->rounds, &order, mend->error)) {
            return false;
        }
    }
    return true;
}

static bool run(Mend *mend, const Job *job)
{
    Model *model = mend->model;
    Rounds *rounds = &mend->rounds;
    rounds->terms.start = mend->scope->start;
    rounds->terms.keeps_trim = mend->scope->keeps_trim;
    rounds->terms.keeps_manual = true;
    const Scenario *scenario = &model->scenario;
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        for (int word = 0; !mend->scope->movable[beam] && word < scenario->words; word++) {
            mend->outside[beam * scenario->words + word] =
                scenario_marks(scenario, beam, MARK_HELD)[word];
        }
    }
    return settle(mend) && keep_if_better(mend) &&
           (rounds->tiling.count == 1 ? mend_nearby(mend) : mend_widely(mend, job)) &&
           settle(mend) && keep_if_better(mend) && model_sync(model, &mend->best, job, mend->error);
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
