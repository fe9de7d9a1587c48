#include "beamplan/planner/repair/wear.h"

#include "beamplan/base/memory.h"
#include "beamplan/model/figures.h"
#include "exchange.h"

#include <stdlib.h>

/* All by judgement. */
enum {
    LEAST_INTERVAL = 32,  /* edits between looks, so that the 95th percentile of time has none */
    BEAMS_OF_EDIT = 8,    /* a larger network wears more slowly, and waits one edit for so many */
    MANY_BEAMS = 25,      /* more than one edit reaches by default */
    MOVES_OF_CARRIER = 4, /* where the work allows */
    LEAST_GAIN = 2,       /* carriers */
};
static const double most_work = 1.5e7;

/* Of the carriers that the look could cover. A fresh plan of mss-253 or hts-1000 shows none. */
static const double least_share = 0.005;

bool wear_is_worth_a_look(const Scenario *scenario, int changed_beams, long serial)
{
    /* Under the traffic objective more carriers prove nothing. */
    return scenario->parameters.plan.objective != OBJECTIVE_TRAFFIC &&
           (changed_beams >= int_min(MANY_BEAMS, int_max(scenario->beam_count / 2, 1)) ||
            serial % int_max(LEAST_INTERVAL, scenario->beam_count / BEAMS_OF_EDIT) == 0);
}

static bool look(Model *model, const bool *movable, const Job *job, int *carriers, Error *error)
{
    const Figures before = figures_of_plan(model);
    const double moves =
        fmin((double)MOVES_OF_CARRIER * before.served, most_work / exchange_work_of_move(model));
    const ExchangeScope scope = {movable, model->demand, .moves = (long)moves,
                                 .seed = (uint64_t)model->scenario.parameters.plan.seed};
    if (!exchange_carriers(model, &scope, job, error)) {
        return false;
    }
    const Figures after = figures_of_plan(model);
    const int gain = after.served - before.served;
    /* Where the traffic is delivered, more carriers are of no use. */
    const bool useful = before.traffic_beams == 0 || after.delivered_bps > before.delivered_bps;
    if (gain >= fmax(LEAST_GAIN, least_share * moves / MOVES_OF_CARRIER) && useful &&
        figures_better(&after, &before, model->scenario.parameters.plan.objective)) {
        *carriers = gain;
    }
    return true;
}

bool wear_measure(Model *model, const Job *job, int *carriers, Error *error)
{
    const int beams = model->scenario.beam_count;
    bool wanting = false;
    for (int beam = 0; !wanting && beam < beams; beam++) {
        wanting = model_unmet(model, beam) > 0;
    }
    *carriers = 0;
    if (!wanting) {
        return true;
    }
    Scenario start = {0};
    bool *movable = NEW_ARRAY(bool, beams);
    for (int beam = 0; movable && beam < beams; beam++) {
        movable[beam] = true;
    }
    const bool ok =
        (movable || FAIL_MEMORY(error)) && scenario_copy(&start, &model->scenario, error) &&
        look(model, movable, job, carriers, error) && model_sync(model, &start, job, error);
    scenario_free(&start);
    free(movable);
    return ok;
}
