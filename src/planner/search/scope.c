#include "scope.h"

#include "beamplan/base/memory.h"
#include "beamplan/model/figures.h"
#include "beamplan/planner/repair/chain.h"

#include <stdlib.h>

/* In a Chain's units, each a pass over the beams. */
enum { EFFORT_OF_BEAM = 300, EFFORT_IN_ALL = 60000 };

/* Each outweighs all that comes after it in `rank`. */
static const double urgency_of_starving = 10.0 * MAX_BEAM_DEMAND;
static const double urgency_of_fault = 100.0 * MAX_BEAM_DEMAND;

typedef struct {
    int beam;
    double urgency;
} Candidate;

static int by_urgency(const void *a, const void *b)
{
    const Candidate *left = a;
    const Candidate *right = b;
    return left->urgency > right->urgency   ? -1
           : left->urgency < right->urgency ? 1
                                            : left->beam - right->beam;
}

/* Beams at fault come first, then those with no carrier, unmet demand, and a low SINR. */
static void rank(const Model *model, Candidate *candidates)
{
    for (int beam = 0; beam < model->scenario.beam_count; beam++) {
        const BeamFigures figures = figures_of_beam(model, beam);
        const int unmet = int_max(model_unmet(model, beam), 0);
        const double noisiness = figures.carriers ? 1 / (1 + from_db(figures.min_sinr_db)) : 0;
        candidates[beam] =
            (Candidate){beam, urgency_of_fault * (figures.violations > 0) +
                                  urgency_of_starving * (unmet > 0 && figures.carriers == 0) +
                                  unmet + noisiness};
    }
    qsort(candidates, (size_t)model->scenario.beam_count, sizeof *candidates, by_urgency);
}

static void run_chains(Chain *chain, const Candidate *candidates)
{
    long effort_left = EFFORT_IN_ALL;
    for (int i = 0; i < chain->start->beam_count && effort_left > 0; i++) {
        const int beam = candidates[i].beam;
        chain->effort = EFFORT_OF_BEAM;
        while (model_unmet(chain->model, beam) > 0 && chain_extend(chain, beam)) {
        }
        effort_left -= EFFORT_OF_BEAM - chain->effort;
    }
}

static void include(bool *movable, int beam, int *room)
{
    if (*room > 0 && !movable[beam]) {
        movable[beam] = true;
        --*room;
    }
}

bool scope_choose(Model *model, const Conflicts *conflicts, int most, bool *movable, Error *error)
{
    const int beams = model->scenario.beam_count;
    Candidate *candidates = NEW_ARRAY(Candidate, beams);
    Scenario start = {0};
    if (!candidates || !scenario_copy(&start, &model->scenario, error)) {
        free(candidates);
        return FAIL_MEMORY(error);
    }
    int room = most;
    rank(model, candidates);
    for (int i = 0; i < beams && figures_of_beam(model, candidates[i].beam).violations > 0; i++) {
        include(movable, candidates[i].beam, &room);
    }
    Chain chain = {.model = model, .start = &start, .changes_left = room};
    run_chains(&chain, candidates);
    for (int beam = 0; beam < beams; beam++) {
        if (chain_changed(&chain, beam)) {
            include(movable, beam, &room);
        }
    }
    rank(model, candidates);
    for (int i = 0; i < beams; i++) {
        include(movable, candidates[i].beam, &room);
        FOR_EACH_CONFLICT (conflict, conflicts, candidates[i].beam) {
            include(movable, conflict->beam, &room);
        }
    }
    scenario_free(&start);
    free(candidates);
    return true;
}
