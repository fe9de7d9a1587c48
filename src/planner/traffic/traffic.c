/* Simulated annealing over carriers and trims.
 *
 * The state is a plan. A step is a shuffle (propose.c): a beam takes a channel and ousts its
 * rivals, who may look for another; or drops one; or changes its trim; or moves a block. The step
 * is kept by Metropolis's rule on the change in worth, which is priority times traffic delivered,
 * plus more for a floor and for a first carrier, less a price for each watt. Its effect on every
 * carrier nearby is counted (ripple.c), so a beam pays for the interference that it causes.
 *
 * The search runs in rounds (rounds.c). Each cuts the beams into tiles that no spacing rule joins.
 * Threads walk the tiles, each in a private patch that holds the rest of the network fixed, and the
 * model then sums every interferer afresh. Tiles and seeds depend on the problem alone, and work is
 * counted and not timed, so one seed gives one plan on any machine.
 *
 * There are three stages. Short trials choose among the regular plans: a packing that is right
 * everywhere at once is more than annealing finds in a large network. Loose rounds then cool that
 * plan (cooling.c). Last, strict rounds keep the budget and return the best plan that they see.
 *
 * Why it works. Rates are steps, and traffic stops counting at the demand, so most single changes
 * gain nothing or lose much. While it is hot the steps are ramps and the corner is round, and the
 * plan can slide. As they sharpen, each carrier settles just over a threshold, which is worth some
 * 3 %. The budget is one rule over all the beams; as a price it becomes local, and each round moves
 * the price until the budget is just spent.
 *
 * Invariants. Every shuffle keeps the bans, pins, guard, spacing, demand, blocks, trim range and
 * beam budget. It pushes no carrier that it can see under the protection ratio. What it cannot see,
 * and the total budget, are made good before a plan is compared (kept.c), so the plan returned is
 * valid by the model's exact sums. */
#include "beamplan/planner/traffic/traffic.h"

#include "beamplan/base/memory.h"
#include "beamplan/planner/published/regular.h"
#include "beamplan/planner/repair/evict.h"
#include "ceiling.h"
#include "cooling.h"
#include "kept.h"

#include <stdlib.h>

/* Work is counted in steps of about a nanosecond. At effort 1 a network gets this much for each
 * pair of a beam and a channel, and less if it is small, up to what two cores do in the time
 * allowed by the benchmark. */
static const double work_per_cell = 2e6;
static const double small_cells = 2000;
static const double least_work = 1e7;
static const double most_work = 4.4e9;

/* A round is long enough that summing the field, at beams squared times channels, is a small part
 * of it. */
static const double least_round_work = 4e6;
static const double round_work_per_sum = 3;

/* But a large network still has this many, for the price to settle; or fewer in a short trial. */
enum { USUAL_ROUNDS = 24, LEAST_ROUNDS = 3, ROUNDS_PER_FULL_ONE = 10 };
enum { POLISH_ROUNDS = 6, EXACT_POLISH_ROUNDS = 48 };

/* Shares of the work. Strict rounds get the most where they are exact and the network is tiny. */
static const double trial_share = 0.01;
static const double polish_share = 0.04;
static const double most_polish_share = 0.7;
static const double tiny_cells = 60;
static const double thrift_share = 0.2; /* once the bound is reached, and only watts can be saved */

/* Blocks set in one of a few arrangements, and one time in three in a poor one, however slowly they
 * cool. So their work is split into N anneals, each with about N times this much for a beam. */
static const double least_attempt_work_per_beam = 3e6;

/* The best is then annealed again, too gently to lose its arrangement. */
static const double refining_share = 0.25;
static const double refining_heat = 0.15;

typedef struct {
    Model *model;
    TrafficRequest request;
    const Job *job;
    Job steady;
    Error *error;
    Scenario start;
    bool *movable;    /* [beam]; NULL for all */
    bool *keeps_trim; /* the same, for the others */
    KeptPlan kept;
    Rounds rounds;
    double work;
    double work_done;
} Optimiser;

static bool offer(Optimiser *optimiser, Figures *figures)
{
    return kept_offer(&optimiser->kept, optimiser->model, figures, optimiser->error);
}

static bool go_to(Optimiser *optimiser, const Scenario *plan)
{
    return model_sync(optimiser->model, plan, &optimiser->steady, optimiser->error);
}

static double full_rounds(const Optimiser *optimiser, double work)
{
    const Model *model = optimiser->model;
    return work / (least_round_work +
                   round_work_per_sum * square(model->scenario.beam_count) * model->field.channels);
}

static bool run_round(Optimiser *optimiser, RoundOrder order, double work)
{
    order.work = work;
    order.progress = fmin(optimiser->work_done / optimiser->work, 1);
    optimiser->work_done += work;
    return rounds_run(&optimiser->rounds, &order, optimiser->error);
}

static bool anneal(Optimiser *optimiser, double work, double heat)
{
    const double full = full_rounds(optimiser, work);
    const int count =
        (int)fmax(full, fmin(LEAST_ROUNDS + ROUNDS_PER_FULL_ONE * full, USUAL_ROUNDS));
    bool ok = true;
    for (int round = 0; ok && round < count && !optimiser->rounds.interrupted; round++) {
        ok = run_round(optimiser, cooling_anneal(heat, round / (count - 1.0)), work / count);
    }
    return ok;
}

/* Each anneal starts from the model's plan. The last is left there, unless another was better. */
static bool make_attempts(Optimiser *optimiser, double work)
{
    const Rounds *rounds = &optimiser->rounds;
    const KeptPlan *kept = &optimiser->kept;
    const double spare = work / int_max(rounds->tiling.beam_count, 1) / least_attempt_work_per_beam;
    const bool repeats = optimiser->model->scenario.parameters.plan.blocks > 0;
    const int attempts = repeats ? (int)fmax(sqrt(spare), 1) : 1;
    const double each = attempts > 1 ? (1 - refining_share) * work / attempts : work;
    Scenario first = {0};
    Figures figures = {0};
    bool ok = scenario_copy(&first, &optimiser->model->scenario, optimiser->error);
    for (int attempt = 0; ok && attempt < attempts && !rounds->interrupted; attempt++) {
        ok = go_to(optimiser, &first) &&
             anneal(optimiser, each, cooling_heat(rounds, work / attempts)) &&
             offer(optimiser, &figures);
    }
    scenario_free(&first);
    if (ok && attempts > 1) {
        ok = go_to(optimiser, &kept->plan) &&
             anneal(optimiser, refining_share * work, refining_heat) && offer(optimiser, &figures);
    }
    return ok &&
           (figures.weighted_bps >= kept->figures.weighted_bps || go_to(optimiser, &kept->plan));
}

static bool polish(Optimiser *optimiser, double work)
{
    const int count =
        (int)fmax(full_rounds(optimiser, work),
                  rounds_see_all(&optimiser->rounds) ? EXACT_POLISH_ROUNDS : POLISH_ROUNDS);
    bool ok = true;
    for (int round = 0; ok && round < count && !optimiser->rounds.interrupted; round++) {
        Figures figures;
        ok = run_round(optimiser, cooling_polish(&optimiser->rounds, round, count), work / count) &&
             offer(optimiser, &figures);
    }
    return ok;
}

/* Leaves in the model the regular plan that a short anneal makes most of: three colours, four, or
 * the fewest that are valid. */
static bool choose_start(Optimiser *optimiser)
{
    static const int clusters[] = {3, 4, 0};
    bool tried[MAX_CLUSTER + 1] = {0};
    Scenario chosen = {0};
    double most_bps = -1;
    bool ok = scenario_copy(&chosen, &optimiser->start, optimiser->error);
    for (int i = 0; ok && i < COUNT_OF(clusters) && !optimiser->rounds.interrupted; i++) {
        RegularChoice choice;
        Error refusal; /* many layouts have no regular plan */
        Figures figures;
        ok = go_to(optimiser, &optimiser->start);
        if (!ok ||
            !regular_plan(optimiser->model, clusters[i], &choice, optimiser->job, &refusal) ||
            tried[choice.size]) {
            continue;
        }
        tried[choice.size] = true;
        ok = offer(optimiser, &figures) &&
             anneal(optimiser, trial_share * optimiser->work, TRIAL_HEAT) &&
             offer(optimiser, &figures);
        if (ok && figures.weighted_bps > most_bps) {
            most_bps = figures.weighted_bps;
            ok = scenario_copy(&chosen, &optimiser->model->scenario, optimiser->error);
        }
    }
    ok = ok && go_to(optimiser, &chosen);
    scenario_free(&chosen);
    return ok;
}

static bool search(Optimiser *optimiser, double bound_bps)
{
    const Rounds *rounds = &optimiser->rounds;
    const KeptPlan *kept = &optimiser->kept;
    const double cells = (double)rounds->tiling.beam_count * optimiser->model->field.channels;
    const double size_work = work_per_cell * cells * sqrt(fmin(cells / small_cells, 1));
    const double strict_share =
        rounds_see_all(rounds) ? fmax(fmin(tiny_cells / cells, most_polish_share), polish_share)
                               : polish_share;
    Figures figures;
    optimiser->work =
        optimiser->model->scenario.parameters.plan.effort * fmin(least_work + size_work, most_work);
    if (!offer(optimiser, &figures) ||
        (!optimiser->request.from_current && !choose_start(optimiser))) {
        return false;
    }
    if (cells > tiny_cells && !falls_short(kept->figures.delivered_bps, bound_bps)) {
        optimiser->work *= thrift_share;
    }
    const double loose_work = fmax((1 - strict_share) * optimiser->work - optimiser->work_done, 0);
    return make_attempts(optimiser, loose_work) &&
           polish(optimiser, strict_share * optimiser->work) && go_to(optimiser, &kept->plan);
}

static void include_beam(Optimiser *optimiser, int beam, int *room)
{
    if (*room > 0 && !optimiser->movable[beam]) {
        optimiser->movable[beam] = true;
        --*room;
    }
}

/* Under a limit on changes: the beams that break a rule, then those that lack most, each with its
 * neighbours. */
static bool choose_scope(Optimiser *optimiser)
{
    const Model *model = optimiser->model;
    const Scenario *scenario = &model->scenario;
    const int beams = scenario->beam_count;
    int room = optimiser->request.most_changes;
    if (room == 0 || room >= beams) {
        return true;
    }
    RankedBeam *ranks = NEW_ARRAY(RankedBeam, beams);
    optimiser->movable = NEW_ARRAY(bool, beams);
    optimiser->keeps_trim = NEW_ARRAY(bool, beams);

    if (!ranks || !optimiser->movable || !optimiser->keeps_trim) {
        free(ranks);
        return FAIL_MEMORY(optimiser->error);
    }
    for (int beam = 0; beam < beams; beam++) {
        const BeamFigures figures = figures_of_beam(model, beam);
        const double lack_bps =
            model->demand[beam] > 0 ? figures.asked_bps - figures.delivered_bps : 0;
        ranks[beam] =
            (RankedBeam){beam, -lack_bps * beam_value(&scenario->beams[beam], BEAM_PRIORITY)};
        if (figures.violations > 0) {
            include_beam(optimiser, beam, &room);
        }
    }
    ranked_beams_sort(ranks, beams);
    for (int i = 0; i < beams; i++) {
        const NeighbourList *list = &model->neighbours.lists[ranks[i].beam];
        include_beam(optimiser, ranks[i].beam, &room);
        for (int next = 0; next < list->count; next++) {
            include_beam(optimiser, list->items[next].beam, &room);
        }
    }
    for (int beam = 0; beam < beams; beam++) {
        optimiser->keeps_trim[beam] = !optimiser->movable[beam];
    }
    free(ranks);
    return true;
}

static bool run(Optimiser *optimiser, TrafficOutcome *outcome)
{
    Model *model = optimiser->model;
    if (!scenario_copy(&optimiser->start, &model->scenario, optimiser->error) ||
        (optimiser->request.from_current &&
         !model_clear_plan(model, optimiser->job, optimiser->error)) ||
        !ceiling_prove(model, &outcome->bound_bps, &outcome->bound_carriers, optimiser->job,
                       optimiser->error) ||
        !go_to(optimiser, &optimiser->start) || !choose_scope(optimiser) ||
        !kept_init(&optimiser->kept, model, optimiser->movable, optimiser->keeps_trim,
                   optimiser->error)) {
        return false;
    }
    for (int beam = 0; beam < model->scenario.beam_count; beam++) {
        evict_surplus(model, optimiser->kept.outside, beam,
                      model->asked[beam].useful_bps > 0 ? model->demand[beam] : 0);
    }
    return rounds_init(&optimiser->rounds, model, optimiser->movable, optimiser->job,
                       optimiser->error) &&
           search(optimiser, outcome->bound_bps);
}

bool traffic_plan(Model *model, TrafficRequest request, const Job *job, TrafficOutcome *outcome,
                  Error *error)
{
    Optimiser optimiser = {
        .model = model, .request = request, .job = job, .steady = job_steady(job), .error = error};
    const bool ok = run(&optimiser, outcome);
    outcome->interrupted = optimiser.rounds.interrupted;
    rounds_free(&optimiser.rounds);
    scenario_free(&optimiser.start);
    kept_free(&optimiser.kept);
    free(optimiser.movable);
    free(optimiser.keeps_trim);

    return ok;
}
