/* The optimiser of the carrier objectives.
 *
 * The problem. Each beam is to hold a set of channels. Some rules are about pairs of carriers (the
 * guard, spacing, and two beams so near that one alone pushes the other under), some about one beam
 * (demand, bans, blocks, its watts), one about the sum of the interference on each frequency, and
 * one about the sum of all watts. The objectives differ in what they count, but all of them first
 * leave as few beams as they can with no carrier.
 *
 * The algorithm.
 *  1. Bound. The pairs that can never share form cliques, and a linear programme over those says
 *     how many carriers no plan can beat (bound/). The search stops if it gets there, and the work
 *     allowed grows with that number.
 *  2. Seed. The plan of each published method is offered to the incumbent, which keeps the best
 *     plan that it has been shown. Under plan.blocks, so are plans made in a narrow band and
 *     stretched (coarse.h).
 *  3. Anneal, in phases (pursuit.c): for quotas, carriers, room and rate. A phase is a number of
 *     rounds, each colder than the last (anneal.h). A round deals the band into windows of up to 64
 *     channels, and threads search them at the same time (window/). A move gives a beam a channel
 *     and evicts up to three carriers that this breaks, or shifts or swaps carriers. It is made if
 *     it loses less than a random allowance, which shrinks with the temperature. A span is found by
 *     squeezing the band, or by building plans channel by channel (narrow.h).
 *  4. Top up with whatever the exact sums still admit. A tiny network then starts again.
 *  5. The objective `rate` has so far run as `served`, step for step, so it cannot end with a lower
 *     rate than that. It now goes on, free to give up carriers.
 *
 * The invariants, which assertions check.
 *  - No move breaks a rule as its window sees it. There are no penalties to balance, and the search
 *    can stop at any time.
 *  - Windows cannot break a rule between them. Frequencies do not interfere, frozen channels keep
 *    their carriers apart, and whatever is summed over the band (a beam's demand and blocks, and
 *    the watts) has its slack shared out before the round.
 *  - In a large network a window follows only each beam's strongest victims, and so may be wrong
 *    about far ones. After each round the model sums everything exactly and evicts what is under.
 *    The incumbent judges by those sums alone, and never gets worse.
 *  - Work is counted, not timed, and the windows depend on the problem alone. So one seed gives one
 *    plan, whatever the threads and the processor.
 *
 * Why it works. A good plan is a dense packing on each channel, and the way from one packing to a
 * denser one is a long chain of beams that each step aside. Most moves here trade one carrier for
 * another at no loss, so the vacancy wanders along such chains until it meets a free channel; the
 * heat lets it cross the few places where one carrier must be lost first. A move costs some tens of
 * nanoseconds, since a beam's channels are one word, and that buys enough steps for the wandering.
 *
 * The constants. Those in this folder and window/ that give no reason were set by judgement, and
 * found good enough on the benchmark cases. None has been tuned systematically, and none bears on
 * whether a plan is valid or a bound true. */
#include "beamplan/planner/search/best.h"

#include "beamplan/base/memory.h"
#include "beamplan/planner/published/blocks.h"
#include "beamplan/planner/repair/evict.h"
#include "beamplan/planner/repair/fill.h"
#include "pursuit.h"
#include "scope.h"

#include <assert.h>
#include <stdlib.h>

/* Work is counted in steps of about a nanosecond. At effort 1 a network gets this much for each
 * carrier that it might hold, up to a limit that two cores do in about four seconds. */
static const double work_per_carrier = 3e5;
static const double least_work = 6e7;
static const double most_work = 7e9;

/* A span gets that again for every so many carriers, since it stops on reaching its bound. */
static const double carriers_per_span_work = 8;

/* The rate gets this much more work after all that `served` does. */
static const double more_work_for_rate = 0.8;

/* The greedy methods cost beams times carriers, and are left out beyond this at effort 1. They are
 * charged an estimate for each such cell, but never so much as to crowd out the search. */
static const double most_greedy_cells = 2.5e7;
static const double work_per_greedy_cell = 150;
static const double most_greedy_share = 0.25;

/* Of the work left, for a search for rate from the best of the seeds. */
static const double seed_share = 0.25;

/* A tiny network has few ways from one good plan to another, so it is searched many times over.
 * Exhaustive search showed the need. */
enum { RESTART_CELLS = 2000, MOST_ATTEMPTS = 40 };

/* Its best rate may also lie whole carriers away, so attempts start 1, 2, 4... times as hot. */
enum { HEAT_STEPS = 8 };

/* Bounds hold for every plan, so they are found with the pins alone. */
static bool find_bounds(Search *search)
{
    Model *model = search->model;
    const Job *job = search->job;
    Error *error = search->error;
    Scenario start = {0};
    const bool ok =
        scenario_copy(&start, &model->scenario, error) && model_clear_plan(model, job, error) &&
        conflicts_find(&search->conflicts, model, job, error) &&
        cliques_find(&search->cliques, model, &search->conflicts, 1, job, error) &&
        bound_carriers(search->bounds, model, &search->cliques, job, error) &&
        (search->best.objective != OBJECTIVE_SPAN ||
         span_bounds_find(&search->span_bounds, model, &search->conflicts, job, error)) &&
        model_sync(model, &start, job, error);
    scenario_free(&start);
    search->bounds->span =
        search->span_bounds.count > 0 ? int_max(search->span_bounds.items[0].span, 0) : 0;
    return ok;
}

/* What is done to prepare a search can cost rate, so the plan as it came must be beaten. */
static bool offer_present(Search *search)
{
    if (!search->from_current) {
        return true;
    }
    Figures figures = figures_of_plan(search->model);
    return figures_plan_faults(&figures) > 0 ||
           incumbent_offer(&search->best, search->model, &figures, search->error);
}

static bool choose_scope(Search *search)
{
    const int most = search->most_changes;
    if (most == 0 || most >= search->model->scenario.beam_count) {
        return true;
    }
    search->movable = NEW_ARRAY(bool, search->model->scenario.beam_count);
    return search->movable ? scope_choose(search->model, &search->conflicts, most, search->movable,
                                          search->error)
                           : FAIL_MEMORY(search->error);
}

/* Adds whatever is admissible by the exact sums, and offers the result. */
static bool top_up(Search *search)
{
    Model *model = search->model;
    const int beams = model->scenario.beam_count;
    int *targets = NEW_ARRAY(int, beams);
    BitWord *closed = NEW_ARRAY(BitWord, beams * model->scenario.words);
    Figures figures;
    bool ok = (targets && closed) || FAIL_MEMORY(search->error);
    for (int beam = 0; ok && beam < beams; beam++) {
        const int allowance = search->annealer.allowances[beam];
        targets[beam] = search->movable && !search->movable[beam] ? 0
                        : search->annealer.interrupted            ? int_min(allowance, 1)
                                                                  : allowance;
    }
    ok = ok && fill_beams(model, targets, closed, &search->annealer.steady, search->error) &&
         incumbent_offer(&search->best, model, &figures, search->error);
    free(targets);
    free(closed);
    return ok;
}

static bool start_from_current(Search *search)
{
    Model *model = search->model;
    Figures figures;
    for (int beam = 0; beam < model->scenario.beam_count; beam++) {
        evict_surplus(model, search->annealer.fixed, beam, model->demand[beam]);
    }
    evict_faults(model, search->annealer.fixed);
    evict_overspend(model, search->annealer.fixed);
    return incumbent_offer(&search->best, model, &figures, search->error) && top_up(search);
}

static bool start_afresh(Search *search)
{
    Model *model = search->model;
    Annealer *annealer = &search->annealer;
    Figures figures;
    const double cells = (double)model->scenario.beam_count * search->bounds->carriers;
    const bool greedy =
        cells <= most_greedy_cells * fmax(model->scenario.parameters.plan.effort, 1);
    const bool ok = incumbent_offer(&search->best, model, &figures, search->error) &&
                    incumbent_seed(&search->best, model, greedy, search->job, search->error);
    annealer_spend(annealer,
                   greedy ? fmin(work_per_greedy_cell * cells, most_greedy_share * search->work)
                          : 0);
    return ok;
}

/* Leaves the attempt's best plan in the model. After an interruption there is time only to give a
 * carrier to the beams that have none. */
static bool finish(Search *search)
{
    const bool hurried = search->annealer.interrupted && !search_starves(search);
    return search_resume_best(search) &&
           (hurried || (top_up(search) && search_resume_best(search)));
}

static bool restart(Search *search)
{
    Figures figures;
    search->best.known = false;
    search_set_quotas(search, 0);
    annealer_confine(&search->annealer,
                     (ChannelRange){0, search->model->scenario.parameters.band.channels - 1});
    if (!model_clear_plan(search->model, &search->annealer.steady, search->error)) {
        return false;
    }
    blocks_join_pins(search->model);
    return incumbent_offer(&search->best, search->model, &figures, search->error);
}

/* Until `work_end` is done in all. Leaves the best plan of all in the model. */
static bool make_attempts(Search *search, double work_end)
{
    const Annealer *annealer = &search->annealer;
    const int cells = search->model->scenario.beam_count * search->model->field.channels;
    const int attempts =
        search->from_current ? 1 : int_min(1 + RESTART_CELLS / cells, MOST_ATTEMPTS);
    for (int attempt = 0; attempt < attempts && (attempt == 0 || !annealer->interrupted);
         attempt++) {
        search->heat = (float)(1 << attempt % HEAT_STEPS);
        search->work_end =
            annealer->work_done + (work_end - annealer->work_done) / (attempts - attempt);
        if (!(attempt == 0 || restart(search)) || !search_pursue(search, attempt > 0) ||
            !finish(search)) {
            return false;
        }
    }
    assert(search->overall.figures.violations > 0 ||
           search->overall.figures.served <= search->bounds->carriers);
    return model_sync(search->model, &search->overall.plan, &annealer->steady, search->error);
}

static bool resume_for_rate(Search *search, const Scenario *plan)
{
    Figures figures;
    search->best.objective = OBJECTIVE_RATE;
    search->best.known = false;
    return model_sync(search->model, plan, &search->annealer.steady, search->error) &&
           incumbent_offer(&search->best, search->model, &figures, search->error);
}

/* Searches as for `served`, and then for rate alone: from the first plan of highest rate, which may
 * be a sparser pattern than any that was met since, and from the best so far. */
static bool make_attempts_for_rate(Search *search)
{
    const Annealer *annealer = &search->annealer;
    Scenario seed = {0};
    bool ok = scenario_copy(&seed, &search->overall.plan, search->error) &&
              make_attempts(search, search->work);
    if (ok && !annealer->interrupted) {
        search->heat = 1;
        search->work_end =
            annealer->work_done + seed_share * (annealer->work_allowed - annealer->work_done);
        ok = resume_for_rate(search, &seed) && search_seek_rate(search, false) &&
             resume_for_rate(search, &search->overall.plan) &&
             make_attempts(search, annealer->work_allowed);
    }
    scenario_free(&seed);
    return ok;
}

static bool run(Search *search)
{
    Model *model = search->model;
    if (!find_bounds(search) || !offer_present(search) || !choose_scope(search) ||
        !annealer_init(&search->annealer, model, &search->conflicts, search->movable, &search->best,
                       search->job, search->error)) {
        return false;
    }
    const int carriers = search->bounds->carriers;
    const double hardness =
        search->best.objective == OBJECTIVE_SPAN ? 1 + carriers / carriers_per_span_work : 1;
    const bool for_rate = search->overall.objective == OBJECTIVE_RATE;
    search->work = model->scenario.parameters.plan.effort *
                   fmin(least_work + hardness * work_per_carrier * carriers, most_work);
    search->annealer.work_allowed = search->work * (for_rate ? 1 + more_work_for_rate : 1);
    return (search->from_current ? start_from_current : start_afresh)(search) &&
           (for_rate ? make_attempts_for_rate(search) : make_attempts(search, search->work));
}

static void explain(const Search *search, BestOutcome *outcome)
{
    const Model *model = search->model;
    Bottleneck *bottleneck = &outcome->bottleneck;
    const Obstacles shortfall = shortfall_find(model, &search->conflicts);
    outcome->obstacle = shortfall_blame(&shortfall, search_gap(search));
    if (search->span_bounds.count > 0 && outcome->complete) {
        const SpanBound *tightest = &search->span_bounds.items[0];
        for (int i = 0; i < tightest->count; i++) {
            bottleneck->beams[bottleneck->count++] = tightest->beams[i];
            bottleneck->demand += model->demand[tightest->beams[i]];
        }
    } else if (outcome->obstacle == OBSTACLE_RIVALS || outcome->obstacle == OBSTACLE_BAND ||
               (outcome->obstacle == OBSTACLE_INTERFERENCE && search_gap(search) <= LOOSE_GAP)) {
        *bottleneck = bottleneck_find(model, &search->cliques);
    }
}

bool best_plan(Model *model, BestRequest request, const Job *job, BestOutcome *outcome,
               Error *error)
{
    Search *search = NEW_ARRAY(Search, 1);
    if (!search) {
        return FAIL_MEMORY(error);
    }
    *outcome = (BestOutcome){.obstacle = OBSTACLE_NONE};
    search->model = model;
    search->from_current = request.from_current;
    search->most_changes = request.most_changes;
    search->job = job;
    search->error = error;
    search->bounds = &outcome->bounds;
    const Objective objective = search->overall.objective =
        model->scenario.parameters.plan.objective;
    search->best =
        (Incumbent){.objective = objective == OBJECTIVE_RATE ? OBJECTIVE_SERVED : objective,
                    .also = &search->overall};
    for (int beam = 0; beam < model->scenario.beam_count; beam++) {
        search->wanted += model->demand[beam];
    }
    const bool ok = run(search);
    outcome->interrupted = search->annealer.interrupted;
    outcome->complete = search->overall.figures.served >= search->wanted;
    if (ok && !outcome->interrupted) {
        explain(search, outcome);
    }
    annealer_free(&search->annealer);
    cliques_free(&search->cliques);
    conflicts_free(&search->conflicts);
    scenario_free(&search->best.plan);
    scenario_free(&search->overall.plan);
    free(search->movable);
    free(search);
    return ok;
}
