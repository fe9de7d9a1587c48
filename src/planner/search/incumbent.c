#include "incumbent.h"

#include "beamplan/base/memory.h"
#include "beamplan/planner/published/greedy.h"
#include "beamplan/planner/published/regular.h"
#include "relay.h"

#include <stdlib.h>

typedef struct {
    Scenario plan;
    Figures figures;
    Error error;
    bool ok;
} Entrant;

typedef struct {
    const Model *model;
    Relay relay;
    Entrant entrants[GREEDY_COUNT];
} Contest;

static bool keep_if_better(Incumbent *incumbent, const Scenario *plan, const Figures *figures,
                           Error *error)
{
    if (incumbent->also && !keep_if_better(incumbent->also, plan, figures, error)) {
        return false;
    }
    const int fewer_faults = incumbent->figures.violations - figures->violations;
    if (incumbent->known &&
        (fewer_faults < 0 || (fewer_faults == 0 && !figures_better(figures, &incumbent->figures,
                                                                   incumbent->objective)))) {
        return true;
    }
    if (!scenario_copy(&incumbent->plan, plan, error)) {
        return false;
    }
    incumbent->figures = *figures;
    incumbent->known = true;
    return true;
}

bool incumbent_offer(Incumbent *incumbent, const Model *model, Figures *figures, Error *error)
{
    *figures = figures_of_plan(model);
    return keep_if_better(incumbent, &model->scenario, figures, error);
}

static void run_entrant(void *context, int index, int worker)
{
    Contest *contest = context;
    Entrant *entrant = &contest->entrants[index];
    const Job alone = relay_job(&contest->relay, worker);
    Model branch;
    if (worker == 0) {
        contest->relay.fraction = (double)index / GREEDY_COUNT;
    }
    entrant->ok = model_branch(&branch, contest->model, &alone, &entrant->error) &&
                  greedy_plan(&branch, greedy_method(index), &alone, &entrant->error);
    if (entrant->ok) {
        entrant->figures = figures_of_plan(&branch);
        scenario_swap(&entrant->plan, &branch.scenario);
    }
    model_branch_free(&branch);
}

static bool seed_greedy(Incumbent *incumbent, const Model *model, const Job *job, Error *error)
{
    Contest *contest = NEW_ARRAY(Contest, 1);
    if (!contest) {
        return FAIL_MEMORY(error);
    }
    contest->model = model;
    contest->relay.job = job;
    contest->relay.stage = "published methods";
    const bool finished =
        job_for_each(job, contest->relay.stage, GREEDY_COUNT, run_entrant, contest, error);
    bool ok = true;
    for (int i = 0; i < GREEDY_COUNT; i++) {
        Entrant *entrant = &contest->entrants[i];
        if (ok && entrant->ok) {
            ok = keep_if_better(incumbent, &entrant->plan, &entrant->figures, error);
        } else if (ok && finished) {
            ok = FAIL(error, "%s", entrant->error.text);
        }
        scenario_free(&entrant->plan);
    }
    free(contest);
    return ok;
}

bool incumbent_seed(Incumbent *incumbent, Model *model, bool greedy, const Job *job, Error *error)
{
    const Job steady = job_steady(job);
    Scenario start = {0};
    Figures figures;
    Error refusal; /* many layouts have no regular plan */
    RegularChoice choice;
    const bool ok = scenario_copy(&start, &model->scenario, error) &&
                    (!regular_plan(model, 0, &choice, job, &refusal) ||
                     incumbent_offer(incumbent, model, &figures, error)) &&
                    model_sync(model, &start, &steady, error) &&
                    (!greedy || seed_greedy(incumbent, model, job, error));
    scenario_free(&start);
    return ok;
}
