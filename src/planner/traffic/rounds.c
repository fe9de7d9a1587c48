#include "rounds.h"

#include "beamplan/base/memory.h"

#include <stdlib.h>

/* Against the typical price. The benchmark's cases settle between 0.03 and 0.4. */
static const double least_price_share = 0.005;
static const double first_price_share = 0.1;
static const double most_price_share = 1e6;

/* A beam's first carrier comes before its floor. */
static const float first_over_floor = 4;

/* The scales that make one set of constants serve any network. */
static void find_units(Rounds *rounds)
{
    const Model *model = rounds->model;
    const int beams = model->scenario.beam_count;
    const double least_rate_bps = demand_carrier_rate_bps(&model->scenario);
    double rate_bps = 0;
    double carrier_w = 0;
    double priority = 0;
    double top_priority = 0;
    for (int beam = 0; beam < beams; beam++) {
        const Beam *own = &model->scenario.beams[beam];
        const double trim = model->payload.cells[beam].trim;
        /* As much interference as noise. */
        rate_bps += fmax(
            model_rate_bps(model, 2 * model_lone_nsr(model, beam, -beam_value(own, BEAM_TRIM))),
            least_rate_bps);
        carrier_w += model_carrier_w(model, beam) / trim;
        priority += beam_value(own, BEAM_PRIORITY);
        top_priority = fmax(top_priority, beam_value(own, BEAM_PRIORITY));
    }
    Terms *terms = &rounds->terms;
    terms->unit_bps = rate_bps / beams;
    terms->mean_priority = priority > 0 ? priority / beams : 1;
    rounds->top_priority = fmax(top_priority / terms->mean_priority, 1);
    rounds->typical_price = carrier_w > 0 ? beams / carrier_w : 0;
    rounds->least_price = least_price_share * rounds->typical_price;
    rounds->price = isnan(model->scenario.parameters.payload.power_w)
                        ? rounds->least_price
                        : first_price_share * rounds->typical_price;
    for (int beam = 0; beam < beams; beam++) {
        const double block = fmin(model->asked[beam].useful_bps / terms->unit_bps,
                                  model->scenario.parameters.band.channels);
        rounds->block_worth +=
            square(block * beam_value(&model->scenario.beams[beam], BEAM_PRIORITY) /
                   terms->mean_priority) /
            beams;
    }
    rounds->block_worth = sqrt(rounds->block_worth);
}

bool rounds_init(Rounds *rounds, Model *model, const bool *movable, const Job *job, Error *error)
{
    *rounds = (Rounds){.model = model,
                       .job = job,
                       .terms = {.model = model},
                       .random = {(uint64_t)model->scenario.parameters.plan.seed}};
    find_units(rounds);
    if (!tiling_init(&rounds->tiling, model, movable, error)) {
        return false;
    }
    rounds->orders = NEW_ARRAY(WalkOrder, rounds->tiling.count);
    bool ok = rounds->orders || FAIL_MEMORY(error);
    for (int i = 0; ok && i < int_min(job_threads(job), rounds->tiling.count); i++) {
        rounds->walkers[i] = NEW_ARRAY(Walker, 1);
        ok = rounds->walkers[i] ? walker_init(rounds->walkers[i], model, job_vectors(job), error)
                                : FAIL_MEMORY(error);
    }
    return ok;
}

void rounds_free(Rounds *rounds)
{
    for (int i = 0; i < MAX_THREADS && rounds->walkers[i]; i++) {
        walker_free(rounds->walkers[i]);
        free(rounds->walkers[i]);
    }
    tiling_free(&rounds->tiling);
    free(rounds->orders);
    scenario_free(&rounds->next);
}

static double tile_power_w(const Model *model, const Tile *tile)
{
    double power_w = 0;
    for (int i = 0; i < tile->count; i++) {
        power_w += model_carrier_w(model, tile->beams[i]) *
                   (1 + scenario_carriers(&model->scenario, tile->beams[i]));
    }
    return power_w;
}

/* Shares out the work evenly, and the spare watts by what each tile spends. */
static void give_orders(Rounds *rounds, const RoundOrder *order)
{
    const Model *model = rounds->model;
    const Tiling *tiling = &rounds->tiling;
    const double spare_w =
        model->scenario.parameters.payload.power_w + order->credit_w - model->power_w;
    double all_w = 0;
    for (int tile = 0; tile < tiling->count; tile++) {
        all_w += tile_power_w(model, &tiling->tiles[tile]);
    }
    for (int tile = 0; tile < tiling->count; tile++) {
        rounds->orders[tile] = (WalkOrder){
            .work = order->work / tiling->count,
            .first_temperature = order->first_temperature,
            .last_temperature = order->last_temperature,
            .price = rounds->price * order->price_share,
            .spare_w = isnan(spare_w) || all_w == 0
                           ? (double)INFINITY
                           : spare_w * tile_power_w(model, &tiling->tiles[tile]) / all_w,
            .stiffness = order->stiffness,
            .strict = order->strict,
            .thrifty = order->thrifty,
            .seed = random_bits(&rounds->random),
        };
    }
}

static void run_tile(void *context, int index, int worker)
{
    Rounds *rounds = context;
    const Tile *tile = &rounds->tiling.tiles[index];
    WalkOrder *order = &rounds->orders[index];
    if (tile->count > 0) {
        order->price =
            walk_tile(rounds->walkers[worker], &rounds->terms, tile, order, &rounds->next);
    }
}

/* The geometric mean of the prices at which the tiles ended. */
static void settle_price(Rounds *rounds)
{
    double logs = 0;
    for (int tile = 0; tile < rounds->tiling.count; tile++) {
        logs += log(rounds->orders[tile].price);
    }
    rounds->price = fmin(fmax(exp(logs / rounds->tiling.count), rounds->least_price),
                         most_price_share * rounds->typical_price);
}

bool rounds_see_all(const Rounds *rounds)
{
    return rounds->tiling.count == 1 && rounds->model->scenario.beam_count <= MOST_MEMBERS;
}

static bool relay_poll(void *context, const char *stage, double fraction)
{
    Rounds *rounds = context;
    Error unused;
    (void)fraction;
    rounds->interrupted |= !job_continue(rounds->job, stage, rounds->progress, &unused);
    return !rounds->interrupted;
}

bool rounds_run(Rounds *rounds, const RoundOrder *order, Error *error)
{
    Terms *terms = &rounds->terms;
    const Job steady = job_steady(rounds->job);
    const Job relayed = {rounds->job->threads, rounds->job->plain, relay_poll, rounds};
    terms->softness = order->softness;
    terms->faint = order->faint;
    terms->floor_worth = order->floor_worth * (float)rounds->top_priority;
    terms->first_worth = first_over_floor * terms->floor_worth;
    terms->channel_toll = order->channel_toll;
    terms->trim_toll = order->trim_toll;
    rate_curve_init(&terms->rates, rounds->model, terms->unit_bps, order->smoothing, order->margin);
    tiling_cut(&rounds->tiling, rounds->model, &rounds->random);
    give_orders(rounds, order);
    if (!scenario_copy(&rounds->next, &rounds->model->scenario, error)) {
        return false;
    }
    rounds->progress = order->progress;
    if (job_for_each(&relayed, "searching", rounds->tiling.count, run_tile, rounds, error) &&
        !order->strict && rounds->price > 0) {
        settle_price(rounds);
    }
    return model_sync(rounds->model, &rounds->next, &steady, error);
}
