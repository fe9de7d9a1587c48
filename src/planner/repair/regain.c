/* The cheap ways come first. A fill takes free channels and moves nothing. Chains move a few
 * carriers, and cost no beam any. Only then comes a free exchange, in which a beam may lose
 * carriers so that the plan gains more. */
#include "regain.h"

#include "beamplan/base/memory.h"
#include "beamplan/planner/repair/chain.h"
#include "beamplan/planner/repair/evict.h"
#include "beamplan/planner/repair/fill.h"
#include "rework.h"

#include <stdlib.h>

/* Both by judgement. The effort is for one edited beam, and takes a few milliseconds on a thousand;
 * in an edit of many, the exchange makes better use of the time. */
enum { CHAIN_EFFORT = 1200, MOST_CHAIN_SITES = 8 };

typedef struct {
    Model *model;
    const Edit *edit;
    const BitWord *unused;
    const Job *job;
    Error *error;
    Chain chain;
    BitWord *closed; /* [beam][word]: scratch for fill_beams */
    int *targets;    /* [beam] */
    bool *movable;   /* [beam] */
} Regain;

static int carriers_of(const Regain *regain, int beam)
{
    return scenario_carriers(&regain->model->scenario, beam);
}

static size_t set_bytes(const Scenario *scenario)
{
    return (size_t)(scenario->beam_count * scenario->words) * sizeof(BitWord);
}

/* How many carriers a beam may look for anywhere: its demand, or as many as it had. */
static int entitlement(const Regain *regain, int beam)
{
    const BeamEdit *own = &regain->edit->beams[beam];
    if (own->released) {
        return 0;
    }
    const int demand = regain->model->demand[beam];
    return own->entitled ? demand
                         : int_min(demand, scenario_carriers(regain->edit->before, own->earlier));
}

static bool fill_entitled(const Regain *regain)
{
    memset(regain->closed, 0, set_bytes(regain->edit->after));
    for (int beam = 0; beam < regain->edit->after->beam_count; beam++) {
        regain->targets[beam] = entitlement(regain, beam);
    }
    return fill_beams(regain->model, regain->targets, regain->closed, regain->job, regain->error);
}

/* If power is all that the beam lacks for a carrier, the beams within reach that have others give
 * it up. */
static void free_power_for(const Regain *regain, int beam)
{
    Model *model = regain->model;
    for (int channel = 0;
         rules_budget(model, beam, 1) == RULE_POWER && channel < model->field.channels; channel++) {
        if (!model_holds(model, beam, channel) &&
            rules_admit(model, beam, channel).rule == RULE_POWER) {
            evict_watts(model, NULL, regain->movable, 1,
                        model->scenario.parameters.payload.power_w - model_carrier_w(model, beam));
            return;
        }
    }
}

static void feed_the_starved(Regain *regain)
{
    for (int beam = 0; beam < regain->edit->after->beam_count; beam++) {
        if (regain->movable[beam] && regain->targets[beam] > 0 && carriers_of(regain, beam) == 0 &&
            !chain_extend(&regain->chain, beam)) {
            free_power_for(regain, beam);
            chain_seize(&regain->chain, beam);
        }
    }
}

/* For the beams within reach that are still short of their targets; first those with nothing. */
static void run_chains(Regain *regain)
{
    feed_the_starved(regain);
    for (int beam = 0; beam < regain->edit->after->beam_count; beam++) {
        while (regain->movable[beam] && carriers_of(regain, beam) < regain->targets[beam] &&
               chain_extend(&regain->chain, beam)) {
        }
    }
}

/* A beam that could have met half of its shortfall with channels that it left unused has no call on
 * its neighbours. The few that a repair leaves beyond its reach do not count. */
static void spare_the_content(const Regain *regain)
{
    const Scenario *after = regain->edit->after;
    for (int beam = 0; beam < after->beam_count; beam++) {
        if (2 * bits_size(&regain->unused[beam * after->words], after->words) >
            int_max(model_unmet(regain->model, beam), 0)) {
            regain->targets[beam] = 0;
        }
    }
}

static bool share_freed_spectrum(const Regain *regain)
{
    const Edit *edit = regain->edit;
    memcpy(regain->closed, regain->unused, set_bytes(edit->after));
    for (int beam = 0; beam < edit->after->beam_count; beam++) {
        const bool takes = edit_affects(edit, beam) && !edit->beams[beam].released;
        regain->targets[beam] = takes ? regain->model->demand[beam] : 0;
    }
    return fill_beams(regain->model, regain->targets, regain->closed, regain->job, regain->error);
}

static int carriers_in(const Scenario *scenario)
{
    int carriers = 0;
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        carriers += scenario_carriers(scenario, beam);
    }
    return carriers;
}

static bool any_is_short(const Regain *regain)
{
    for (int beam = 0; beam < regain->edit->after->beam_count; beam++) {
        if (regain->movable[beam] && carriers_of(regain, beam) < regain->targets[beam]) {
            return true;
        }
    }
    return false;
}

static bool run(Regain *regain)
{
    const Edit *edit = regain->edit;
    for (int beam = 0; beam < edit->after->beam_count; beam++) {
        regain->movable[beam] = edit->beams[beam].reached;
    }
    if (!fill_entitled(regain)) {
        return false;
    }
    run_chains(regain);
    const bool wanting = any_is_short(regain);
    if (!share_freed_spectrum(regain)) {
        return false;
    }
    const int eased =
        edit->global ? int_max(carriers_in(&regain->model->scenario) - carriers_in(edit->before), 0)
                     : 0;
    const bool stirred = edit->frees || regain->chain.changes_left < MAX_BEAMS;
    if (eased == 0 && !stirred && !wanting) {
        return true;
    }
    spare_the_content(regain);
    if (stirred) {
        run_chains(regain);
    }
    return rework_plan(regain->model, edit, regain->targets, eased, regain->job, regain->error) &&
           share_freed_spectrum(regain); /* those two may leave room behind them */
}

bool regain_carriers(Model *model, const Edit *edit, const BitWord *unused, const Job *job,
                     Error *error)
{
    const int beams = edit->after->beam_count;
    Regain regain = {model,
                     edit,
                     unused,
                     job,
                     error,
                     .closed = NEW_ARRAY(BitWord, beams * edit->after->words),
                     .targets = NEW_ARRAY(int, beams),
                     .movable = NEW_ARRAY(bool, beams)};
    regain.chain = (Chain){.model = model,
                           .start = edit->after,
                           .movable = regain.movable,
                           .effort = (long)CHAIN_EFFORT * int_min(edit->sites, MOST_CHAIN_SITES),
                           .changes_left = MAX_BEAMS};
    const bool ok =
        ((regain.closed && regain.targets && regain.movable) || FAIL_MEMORY(error)) && run(&regain);
    free(regain.closed);
    free(regain.targets);
    free(regain.movable);
    return ok;
}
