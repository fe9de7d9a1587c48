#include "beamplan/planner/traffic/traffic.h"

#include "beamplan/base/memory.h"
#include "beamplan/planner/published/regular.h"
#include "beamplan/planner/repair/evict.h"
#include "ceiling.h"
#include "rounds.h"
#include "shed.h"

#include <stdlib.h>

typedef struct {
    Scenario plan;
    Figures figures;
} KeptPlan;

typedef struct {
    Model *model;
    TrafficRequest request;
    const Job *job;
    Job steady;
    Error *error;
    Scenario start;
    KeptPlan best;
    bool *movable;    /* [beam]; NULL for all */
    BitWord *outside; /* [beam][word]: the others' carriers; NULL if there are none */
    bool *keeps_trim; /* [beam], or NULL */
    Rounds rounds;
    double work;
    double work_done;
    bool interrupted;
} Optimiser;

static double cells_of(const Optimiser *optimiser)
{
    return (double)optimiser->rounds.tiling.beam_count * optimiser->model->field.channels;
}

/* Makes the model's plan valid, and keeps it if it is the best so far. */
static bool offer(Optimiser *optimiser, Figures *figures)
{
    Model *model = optimiser->model;
    KeptPlan *best = &optimiser->best;
    evict_faults(model, optimiser->outside);
    if (!shed_trims(model, optimiser->keeps_trim, optimiser->error)) {
        return false;
    }
    evict_overspend(model, optimiser->outside);
    *figures = figures_of_plan(model);
    if (best->plan.beams && (figures->violations != best->figures.violations
                                 ? figures->violations > best->figures.violations
                                 : !figures_better(figures, &best->figures, OBJECTIVE_TRAFFIC))) {
        return true;
    }
    best->figures = *figures;
    return scenario_copy(&best->plan, &model->scenario, optimiser->error);
}

static bool go_to(Optimiser *optimiser, const Scenario *plan)
{
    return model_sync(optimiser->model, plan, &optimiser->steady, optimiser->error);
}

static bool goes_on(Optimiser *optimiser)
{
    Error unused;
    optimiser->interrupted |= !job_continue(
        optimiser->job, "searching", fmin(optimiser->work_done / optimiser->work, 1), &unused);
    return !optimiser->interrupted;
}

static bool run_round(Optimiser *optimiser, const RoundOrder *order)
{
    optimiser->work_done += order->work;
    const bool ok = rounds_run(&optimiser->rounds, order, optimiser->error);
    return ok;
}

/* From `first` to `last` by equal ratios, as `along` goes from 0 to 1. */
static double between(double first, double last, double along)
{
    return first * pow(last / first, along);
}

/* From 1 down to 0, as `along` goes from `first` to `last`. */
static double fading(double first, double last, double along)
{
    return fmax(fmin((last - along) / (last - first), 1), 0);
}

static bool anneal(Optimiser *optimiser, double work, double heat)
{
    const double beams = optimiser->model->scenario.beam_count;
    const double round_work = 4e6F + 3.0F * beams * beams * optimiser->model->field.channels;
    const int count =
        (int)fmax(fmin(work / round_work, 2000), fmin(3 + 10 * work / round_work, 24));
    for (int round = 0; round < count && goes_on(optimiser); round++) {
        const double along = round / (count - 1.0);
        const double knee = 0.6F;
        const double mid = fmin(heat, (heat > 0.2 ? 0.17F : 0.04F));
        const float temperature =
            (float)(along < knee ? between(heat, mid, along / knee)
                                 : between(mid, 0.005F, (along - knee) / (1 - knee)));
        const RoundOrder order = {
            .work = work / count,
            .first_temperature = temperature,
            .last_temperature = temperature,
            .smoothing = fading(0.7F, 0.92F, along),
            .margin = between(0.003, 0.001F, along),
            .softness = (float)(0.5F * sqrt(heat / 0.12F) * fading(0, 0.92F, along)),
            .faint = (float)between(0.05F, 0.001F, along * along),
            .floor_worth = (float)between(3.0F, 20.0F, along * along),
            .price_share = 1,
            .stiffness = between(8.0F, 25.0F, along),
        };
        if (!run_round(optimiser, &order)) {
            return false;
        }
    }
    return true;
}

static double first_heat(const Optimiser *optimiser)
{
    return optimiser->model->scenario.parameters.plan.blocks > 0 ? 1.0F : 0.12F;
}

static bool choose_start(Optimiser *optimiser)
{
    static const int clusters[] = {3, 4, 0};
    KeptPlan chosen = {0};
    int tried[MAX_CLUSTER + 1] = {0};
    bool ok = true;
    for (int i = 0; ok && i < COUNT_OF(clusters) && goes_on(optimiser); i++) {
        RegularChoice choice;
        Error refusal; /* many layouts have no regular plan */
        Figures figures;
        Scenario plan = {0};
        ok = go_to(optimiser, &optimiser->start);
        if (!ok ||
            !regular_plan(optimiser->model, clusters[i], &choice, optimiser->job, &refusal) ||
            tried[choice.size]++) {
            continue;
        }
        ok = scenario_copy(&plan, &optimiser->model->scenario, optimiser->error) &&
             offer(optimiser, &figures) && anneal(optimiser, 0.01F * optimiser->work, 0.05F);
        figures = figures_of_plan(optimiser->model);
        ok = ok && offer(optimiser, &figures);
        if (ok && (!chosen.plan.beams || figures.weighted_bps > chosen.figures.weighted_bps)) {
            ok = scenario_copy(&chosen.plan, &optimiser->model->scenario, optimiser->error);
            chosen.figures = figures;
        }
        scenario_free(&plan);
    }
    ok = ok && go_to(optimiser, chosen.plan.beams ? &chosen.plan : &optimiser->start);
    scenario_free(&chosen.plan);
    return ok;
}

static bool polish(Optimiser *optimiser, double work)
{
    const bool exact = rounds_see_all(&optimiser->rounds);
    const int count = exact ? 48 : (int)6.0F;
    Figures figures;
    for (int round = 0; round < count && goes_on(optimiser); round++) {
        const RoundOrder order = {
            .work = work / count,
            .first_temperature = exact ? 0.01F * (float)(1 << round % 12) : 0.005F,
            .last_temperature = exact ? 0.01F * (float)(1 << round % 12 / 2) : 0.001F,
            .margin = exact ? 0 : 0.001F * fading(0, count, round),
            .faint = exact ? 0 : 0.0003F,
            .floor_worth = exact ? 4 : 100,
            .channel_toll = exact ? 0 : 0.002F,
            .price_share = pow(0.6, round % 8),
            .strict = true,
        };
        if (!run_round(optimiser, &order) || !offer(optimiser, &figures)) {
            return false;
        }
    }
    return true;
}

static bool search(Optimiser *optimiser)
{
    Figures figures;
    const double cells = cells_of(optimiser);
    const double polish_share =
        rounds_see_all(&optimiser->rounds) ? fmax(fmin(60 / cells, 0.7), 0.1) : 0.04;
    optimiser->work = optimiser->model->scenario.parameters.plan.effort *
                      fmin(1e7 + 2e6F * cells * sqrt(fmin(cells / 2000, 1)), 7.0F * 1e9);
    if (!offer(optimiser, &figures) ||
        (!optimiser->request.from_current && !choose_start(optimiser)) ||
        !anneal(optimiser, fmax((1 - polish_share) * optimiser->work - optimiser->work_done, 0),
                first_heat(optimiser)) ||
        !offer(optimiser, &figures)) {
        return false;
    }
    /* An anneal from a good plan may end under it. */
    if (optimiser->best.figures.weighted_bps > figures.weighted_bps &&
        !go_to(optimiser, &optimiser->best.plan)) {
        return false;
    }
    return polish(optimiser, polish_share * optimiser->work) &&
           go_to(optimiser, &optimiser->best.plan);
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
    optimiser->outside = NEW_ARRAY(BitWord, beams * scenario->words);
    if (!ranks || !optimiser->movable || !optimiser->keeps_trim || !optimiser->outside) {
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
        for (int word = 0; !optimiser->movable[beam] && word < scenario->words; word++) {
            optimiser->outside[beam * scenario->words + word] =
                scenario_marks(scenario, beam, MARK_HELD)[word];
        }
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
        !go_to(optimiser, &optimiser->start) || !choose_scope(optimiser)) {
        return false;
    }
    for (int beam = 0; beam < model->scenario.beam_count; beam++) {
        evict_surplus(model, optimiser->outside, beam,
                      model->asked[beam].useful_bps > 0 ? model->demand[beam] : 0);
    }
    return rounds_init(&optimiser->rounds, model, optimiser->movable, optimiser->job,
                       optimiser->error) &&
           search(optimiser);
}

bool traffic_plan(Model *model, TrafficRequest request, const Job *job, TrafficOutcome *outcome,
                  Error *error)
{
    Optimiser optimiser = {
        .model = model, .request = request, .job = job, .steady = job_steady(job), .error = error};
    const bool ok = run(&optimiser, outcome);
    outcome->interrupted = optimiser.interrupted;
    rounds_free(&optimiser.rounds);
    scenario_free(&optimiser.start);
    scenario_free(&optimiser.best.plan);
    free(optimiser.movable);
    free(optimiser.keeps_trim);
    free(optimiser.outside);
    return ok;
}
