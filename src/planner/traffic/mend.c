#include "beamplan/planner/traffic/mend.h"

#include "beamplan/base/memory.h"
#include "kept.h"
#include "rounds.h"
#include "shed.h"

#include <stdlib.h>

/* Chosen over 200 random edits of a thousand beams. A lower toll or a hotter walk keeps more of a
 * fresh plan's traffic and changes more beams; these change two or three at the median. */
static const RoundOrder nearby_order = {
    .first_temperature = 0.3F,
    .last_temperature = 0.05F,
    .margin = 3e-4,
    .faint = 0.005F,
    .floor_worth = 30,
    .channel_toll = 0.45F,
    .trim_toll = 0.01F,
    .price_share = 1,
    .strict = true,
};
/* A hot walk can lay the beams round a move out afresh, but seldom gets back to a finely tuned
 * plan. So a cold one follows, with this share of the work. */
static const double cold_share = 0.4;
static const float cold_temperatures[] = {0.06F, 0.01F};
static const float cold_faint = 0.002F;

static const double work_per_beam = 3.5e5; /* some 10 ms for two rings */
static const double most_work = 2.5e8;

/* Blocks move seldom, and only when it is hot. */
static const double block_work_factor = 4;
static const double block_heat_share = 0.1; /* of Rounds.block_worth */

/* DVB-S2's rate rises with SINR at about this share of Shannon's slope. */
static const double share_of_shannon = 0.85;

enum { MOST_DONORS = 4 };

/* With this share of the budget spare, watts are as good as free. */
static const double ample_share = 0.02;

/* A wide edit is mended cold, since most of the plan is still good. */
enum { WIDE_ROUNDS = 6 };
static const double least_wide_work = 1e8;
static const RoundOrder wide_order = {
    .first_temperature = 0.02F,
    .last_temperature = 0.003F,
    .margin = 1e-3,
    .faint = 0.001F,
    .floor_worth = 30,
    .channel_toll = 0.4F,
    .trim_toll = 0.01F,
    .price_share = 1,
    .stiffness = 25,
};

typedef struct {
    Model *model;
    const MendScope *scope;
    const Job *job;
    Error *error;
    Rounds rounds;
    KeptPlan kept;
    TrimDonor *donors; /* [beam] */
} Mend;

/* What the beam's worth would gain for each neper that every transmitter rose: nothing unless it is
 * short, and then as far as noise is its limit. */
static double gain_from_power_bps(const Model *model, int beam)
{
    double offered_bps = 0;
    double slope = 0;
    const double noise = model_lone_nsr(model, beam, 0);
    FOR_EACH_CARRIER (channel, &model->scenario, beam) {
        const double nsr = model_nsr(model, beam, channel);
        offered_bps += model_rate_bps(model, nsr);
        slope += noise / nsr / (1 + nsr);
    }
    return offered_bps >= model->asked[beam].useful_bps
               ? 0
               : beam_value(&model->scenario.beams[beam], BEAM_PRIORITY) * share_of_shannon *
                     slope / M_LN2 * model->scenario.parameters.carrier.symbol_rate_hz;
}

/* A plan does not record the price of a watt, but at the optimum it is what a watt buys if it is
 * spread over all the beams. `scarcity` is from 0 to 1. */
static void find_price(Mend *mend, double scarcity)
{
    const Model *model = mend->model;
    Rounds *rounds = &mend->rounds;
    double gain_bps = 0;
    for (int beam = 0; scarcity > 0 && beam < model->scenario.beam_count; beam++) {
        gain_bps += gain_from_power_bps(model, beam);
    }
    const double gain = gain_bps / (rounds->terms.unit_bps * rounds->terms.mean_priority);
    rounds->price =
        fmax(model->power_w > 0 ? scarcity * gain / model->power_w : 0, rounds->least_price);
}

/* 1 when the budget is spent, and 0 when it is ample or there is none. */
static double scarcity_of(const Model *model)
{
    const double spare = 1 - model->power_w / model->scenario.parameters.payload.power_w;
    return isnan(spare) ? 0 : fmax(fmin(1 - spare / ample_share, 1), 0);
}

/* The watts that the cheapest few trims could give. */
static double find_credit_w(Mend *mend)
{
    const int count = shed_list_donors(mend->model, mend->scope->keeps_trim, mend->donors);
    double credit_w = 0;
    for (int i = 0; i < int_min(count, MOST_DONORS); i++) {
        credit_w += mend->donors[i].saved_w;
    }
    return credit_w;
}

static double work_for(const Mend *mend)
{
    const double factor = mend->model->scenario.parameters.plan.blocks > 0 ? block_work_factor : 1;
    return fmin(factor * work_per_beam * mend->rounds.tiling.beam_count, most_work);
}

/* Of the edited beams, over the mean; at least 1. */
static double top_priority(const Mend *mend)
{
    const Scenario *scenario = &mend->model->scenario;
    double top = mend->rounds.terms.mean_priority;
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        top = mend->scope->edited[beam]
                  ? fmax(top, beam_value(&scenario->beams[beam], BEAM_PRIORITY))
                  : top;
    }
    return top / mend->rounds.terms.mean_priority;
}

/* In a large network, watts that buy little here are left for the next edit. */
static bool mend_nearby(Mend *mend)
{
    const Model *model = mend->model;
    const Parameters *parameters = &model->scenario.parameters;
    Rounds *rounds = &mend->rounds;
    const double scarcity = scarcity_of(model);
    RoundOrder order = nearby_order;
    order.work = (1 - cold_share) * work_for(mend);
    order.credit_w = scarcity > 0 ? find_credit_w(mend) : 0;
    order.thrifty = scarcity == 0 || 2 * rounds->tiling.beam_count < model->scenario.beam_count;
    order.first_temperature *= (float)sqrt(top_priority(mend));
    if (parameters->plan.blocks > 0) {
        order.first_temperature =
            fmaxf(order.first_temperature, (float)(block_heat_share * rounds->block_worth));
    }
    if (rounds_see_all(rounds)) {
        order.margin = order.faint = 0;
    }
    find_price(mend, scarcity);
    RoundOrder cold = order;
    cold.work = cold_share * work_for(mend);
    cold.first_temperature = cold_temperatures[0];
    cold.last_temperature = cold_temperatures[1];
    cold.faint = fminf(order.faint, cold_faint);
    return rounds_run(rounds, &order, mend->error) && rounds_run(rounds, &cold, mend->error);
}

/* No beam can raise its trim alone without costing its neighbours a modcod, but all can together.
 */
static bool raise_together(Mend *mend)
{
    Model *model = mend->model;
    const Parameters *parameters = &model->scenario.parameters;
    const double rise_db = fmin(
        TRIM_STEP_DB * round(to_db(parameters->payload.power_w / model->power_w) / TRIM_STEP_DB),
        MAX_TRIM_DB);
    if (isnan(parameters->payload.power_w) || !(rise_db > 0) ||
        mend->kept.figures.short_beams == 0) {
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
    ok = ok && model_sync(model, &raised, mend->job, mend->error) &&
         kept_settle(&mend->kept, model, mend->error);
    scenario_free(&raised);
    return ok;
}

/* Several tiles must first find the price at which they spend the budget between them. */
static bool mend_widely(Mend *mend)
{
    RoundOrder order = wide_order;
    order.work = fmax(work_for(mend), least_wide_work) / WIDE_ROUNDS;
    bool ok = raise_together(mend);
    find_price(mend, scarcity_of(mend->model));
    for (int round = 1; ok && round <= WIDE_ROUNDS && !mend->rounds.interrupted; round++) {
        order.strict = round == WIDE_ROUNDS;
        order.progress = (double)round / WIDE_ROUNDS;
        ok = (!order.strict || kept_settle(&mend->kept, mend->model, mend->error)) &&
             rounds_run(&mend->rounds, &order, mend->error);
    }
    return ok;
}

static bool run(Mend *mend)
{
    Rounds *rounds = &mend->rounds;
    Figures figures;
    rounds->terms.start = mend->scope->start;
    rounds->terms.keeps_trim = mend->scope->keeps_trim;
    rounds->terms.toll_free = mend->scope->edited;
    rounds->terms.keeps_manual = true;
    return kept_offer(&mend->kept, mend->model, &figures, mend->error) &&
           (rounds->tiling.count == 1 ? mend_nearby : mend_widely)(mend) &&
           job_continue(mend->job, "repairing", 1, mend->error) &&
           kept_offer(&mend->kept, mend->model, &figures, mend->error) &&
           model_sync(mend->model, &mend->kept.plan, mend->job, mend->error);
}

bool traffic_mend(Model *model, const MendScope *scope, const Job *job, Error *error)
{
    const int beams = model->scenario.beam_count;
    if (beams == 0) {
        return true;
    }
    Mend mend = {model, scope, job, error, .donors = NEW_ARRAY(TrimDonor, beams)};
    const bool ok = (mend.donors || FAIL_MEMORY(error)) &&
                    kept_init(&mend.kept, model, scope->movable, scope->keeps_trim, error) &&
                    rounds_init(&mend.rounds, model, scope->movable, job, error) && run(&mend);
    rounds_free(&mend.rounds);
    kept_free(&mend.kept);
    free(mend.donors);
    return ok;
}
