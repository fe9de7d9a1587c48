#include "beamplan/planner/search/best.h"

#include "beamplan/base/memory.h"
#include "beamplan/planner/repair/evict.h"
#include "beamplan/planner/repair/fill.h"
#include "narrow.h"
#include "scope.h"

#include <stdlib.h>

/* Work is counted in steps of about a nanosecond. At effort 1 a network gets this much for each
 * carrier that it might hold, up to a limit that two cores do in about four seconds. */
static const double work_per_carrier = 3e5;
static const double least_work = 6e7;
static const double most_work = 7e9;

/* The greedy methods cost beams times carriers, and are left out beyond this at effort 1. */
static const double most_greedy_cells = 2.5e7;

/* A tiny network has few ways from one good plan to another, so it is searched many times over. */
enum { RESTART_CELLS = 2000, MOST_ATTEMPTS = 40 };

/* Its best rate may also lie whole carriers away, so attempts start 1, 2, 4... times as hot. */
enum { HEAT_STEPS = 8 };

typedef struct {
    Model *model;
    BestRequest request;
    const Job *job;
    Error *error;
    Bounds *bounds;
    Conflicts conflicts;
    Cliques cliques;
    SpanBounds span_bounds;
    Incumbent best; /* of this attempt */
    Incumbent overall;
    double work_end; /* of this attempt */
    float heat;      /* the same */
    Annealer annealer;
    bool *movable; /* [beam], or NULL for all */
} Search;

static double work_left(const Search *search)
{
    return search->work_end - search->annealer.work_done;
}

static bool resume_best(Search *search)
{
    return model_sync(search->model, &search->best.plan, &search->annealer.steady, search->error);
}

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
    Figures figures;
    return !search->request.from_current || figures_of_plan(search->model).violations > 0 ||
           incumbent_offer(&search->best, search->model, &figures, search->error);
}

static bool choose_scope(Search *search)
{
    const int most = search->request.most_changes;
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
        targets[beam] = !search->movable || search->movable[beam] ? model->demand[beam] : 0;
    }
    ok = ok && fill_beams(model, targets, closed, &search->annealer.steady, search->error) &&
         incumbent_offer(&search->best, model, &figures, search->error);
    free(targets);
    free(closed);
    return ok;
}

/* Leaves the plan to search from in the model, and an incumbent. */
static bool start(Search *search)
{
    Model *model = search->model;
    Figures figures;
    if (search->request.from_current) {
        for (int beam = 0; beam < model->scenario.beam_count; beam++) {
            evict_surplus(model, search->annealer.fixed, beam, model->demand[beam]);
        }
        evict_faults(model, search->annealer.fixed);
        return incumbent_offer(&search->best, model, &figures, search->error) && top_up(search);
    }
    const double cells = (double)model->scenario.beam_count * search->bounds->carriers;
    const bool greedy =
        cells <= most_greedy_cells * fmax(model->scenario.parameters.plan.effort, 1);
    const bool ok = incumbent_offer(&search->best, model, &figures, search->error) &&
                    incumbent_seed(&search->best, model, greedy, search->job, search->error);
    annealer_spend(&search->annealer,
                   greedy ? fmin(150 * cells, search->annealer.work_allowed / 4) : 0);
    return ok;
}

/* Goes on from the annealer's own plan: one that starts from a greedy plan keeps its flaws. */
static bool seek_carriers(Search *search, double share_of_work)
{
    if (search->best.figures.served >= search->bounds->carriers &&
        search->best.figures.starved == 0) {
        return true;
    }
    return annealer_run(
        &search->annealer,
        schedule_for_carriers(share_of_work * work_left(search), search->bounds->carriers),
        search->error);
}

static bool seek_rate(Search *search, bool keep_carriers)
{
    const Model *model = search->model;
    const Figures *best = &search->best.figures;
    const double top_rate_bps = model->ladder.steps[model->ladder.count - 1].bits_per_symbol *
                                model->scenario.parameters.carrier.symbol_rate_hz;
    if (search->annealer.interrupted ||
        best->rate_bps >= top_rate_bps * search->bounds->carriers * (1 - 1e-12)) {
        return true;
    }
    Schedule schedule = schedule_for_rate(model, work_left(search), keep_carriers);
    schedule.first.temperature *= search->heat;
    return resume_best(search) && annealer_run(&search->annealer, schedule, search->error);
}

/* A short search shows how hard the carriers are to come by, and so how to share out the rest. */
static bool seek_served(Search *search, double most_for_carriers)
{
    if (!seek_carriers(search, 0.08)) {
        return false;
    }
    const double gap =
        1 - (double)search->best.figures.served / int_max(search->bounds->carriers, 1);
    return seek_carriers(search, fmin(0.3 + 60 * gap, most_for_carriers));
}

static void set_quotas(Search *search, double share)
{
    for (int beam = 0; beam < search->model->scenario.beam_count; beam++) {
        const int demand = search->model->demand[beam];
        search->annealer.quotas[beam] =
            int_max((int)ceil(share * demand - 1e-9), int_min(demand, 1));
    }
}

/* Halves the interval in which the best lowest share lies. Each try meets quotas and nothing else.
 */
static bool seek_fairness(Search *search)
{
    const double work = 0.6 * work_left(search);
    const double end = search->annealer.work_done + work;
    double unreached = search->bounds->share;
    for (int tries = 0;
         tries < 16 && !search->annealer.interrupted && search->annealer.work_done < end &&
         search->best.figures.min_share < search->bounds->share;
         tries++) {
        const double reached = search->best.figures.min_share;
        const double share =
            tries == 0 ? unreached : fmax((reached + unreached) / 2, reached + 1e-6);
        set_quotas(search, share);
        if (!annealer_run(&search->annealer, schedule_for_quotas(work / 7), search->error)) {
            return false;
        }
        unreached = search->best.figures.min_share < share - 1e-9 ? share : fmax(unreached, share);
    }
    set_quotas(search, search->best.figures.min_share);
    return resume_best(search);
}

static bool pursue(Search *search)
{
    switch (search->best.objective) {
    case OBJECTIVE_SERVED:
        break;
    case OBJECTIVE_TRAFFIC:
    case OBJECTIVE_RATE:
        return seek_carriers(search, 0.1) && seek_rate(search, false);
    case OBJECTIVE_FAIR:
        if (!seek_fairness(search)) {
            return false;
        }
        break;
    case OBJECTIVE_SPAN: /* if the band cannot hold the demand, serving it comes first */
        if (search->bounds->span < search->model->scenario.parameters.band.channels) {
            return narrow_plan(&search->annealer, &search->span_bounds, work_left(search),
                               search->error);
        }
    }
    return seek_served(search, 0.85) && seek_rate(search, true);
}

/* Leaves the attempt's best plan in the model. After an interruption there is time to top it up
 * only if it would otherwise starve a beam. */
static bool finish(Search *search)
{
    const bool hurried = search->annealer.interrupted && search->best.figures.starved == 0;
    return resume_best(search) && (hurried || (top_up(search) && resume_best(search)));
}

static bool restart(Search *search)
{
    Figures figures;
    search->best.known = false;
    set_quotas(search, 0);
    annealer_confine(&search->annealer,
                     (ChannelRange){0, search->model->scenario.parameters.band.channels - 1});
    return model_clear_plan(search->model, &search->annealer.steady, search->error) &&
           incumbent_offer(&search->best, search->model, &figures, search->error);
}

static bool make_attempts(Search *search)
{
    const Annealer *annealer = &search->annealer;
    const int cells = search->model->scenario.beam_count * search->model->field.channels;
    const int attempts =
        search->request.from_current ? 1 : int_min(1 + RESTART_CELLS / cells, MOST_ATTEMPTS);
    for (int attempt = 0; attempt < attempts && (attempt == 0 || !annealer->interrupted);
         attempt++) {
        Figures figures;
        search->heat = (float)(1 << attempt % HEAT_STEPS);
        search->work_end = annealer->work_done +
                           (annealer->work_allowed - annealer->work_done) / (attempts - attempt);
        if (!(attempt == 0 || restart(search)) || !pursue(search) || !finish(search) ||
            !incumbent_offer(&search->overall, search->model, &figures, search->error)) {
            return false;
        }
    }
    return model_sync(search->model, &search->overall.plan, &annealer->steady, search->error);
}

static bool run(Search *search)
{
    Model *model = search->model;
    if (!find_bounds(search) || !offer_present(search) || !choose_scope(search) ||
        !annealer_init(&search->annealer, model, &search->conflicts, search->movable, &search->best,
                       search->job, search->error)) {
        return false;
    }
    const double hardness = search->best.objective == OBJECTIVE_SPAN
                                ? 1 + search->bounds->carriers / 8.0
                                : 1; /* it stops at its bound */
    search->annealer.work_allowed =
        model->scenario.parameters.plan.effort *
        fmin(least_work + hardness * work_per_carrier * search->bounds->carriers, most_work);
    return start(search) && make_attempts(search);
}

static void explain(const Search *search, BestOutcome *outcome)
{
    const Model *model = search->model;
    const Figures *figures = &search->overall.figures;
    Bottleneck *bottleneck = &outcome->bottleneck;
    if (search->span_bounds.count > 0 && figures->served == figures->demand) {
        const SpanBound *tightest = &search->span_bounds.items[0];
        for (int i = 0; i < tightest->count; i++) {
            bottleneck->beams[bottleneck->count++] = tightest->beams[i];
            bottleneck->demand += model->demand[tightest->beams[i]];
        }
        return;
    }
    outcome->obstacle = obstacle_find(model, &search->conflicts);
    if (outcome->obstacle == OBSTACLE_RIVALS || outcome->obstacle == OBSTACLE_BAND) {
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
    search->model = model;
    search->request = request;
    search->job = job;
    search->error = error;
    search->bounds = &outcome->bounds;
    search->best.objective = search->overall.objective = model->scenario.parameters.plan.objective;
    const bool ok = run(search);
    outcome->interrupted = search->annealer.interrupted;
    outcome->obstacle = OBSTACLE_NONE;
    if (ok && !outcome->interrupted) {
        explain(search, outcome);
    }
    cliques_free(&search->cliques);
    annealer_free(&search->annealer);
    conflicts_free(&search->conflicts);
    scenario_free(&search->best.plan);
    scenario_free(&search->overall.plan);
    free(search->movable);
    free(search);
    return ok;
}
