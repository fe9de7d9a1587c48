#include "beamplan/planner/repair/fix.h"

#include "beamplan/base/memory.h"
#include "beamplan/network/change.h"
#include "beamplan/planner/repair/blockers.h"
#include "beamplan/planner/repair/repair.h"
#include "rank.h"

#include <stdlib.h>

static double hundredths_above(double value)
{
    return (floor(100 * value) + 1) / 100;
}

/* The model is as the refusal left it, with the trim that was tried. */
static FixStep step_against(const Model *model, Carrier wanted, Verdict obstacle)
{
    if (obstacle.other.beam >= 0) {
        return (FixStep){FIX_UNPIN, obstacle.other, 0};
    }
    const double carrier_w = hundredths_above(model_carrier_w(model, wanted.beam));
    switch (obstacle.rule) {
    case RULE_BAN:
        return (FixStep){FIX_UNBAN, wanted, 0};
    case RULE_OFF:
        return (FixStep){FIX_SWITCH_ON, wanted, 0};
    case RULE_DEMAND:
        return (FixStep){FIX_DEMAND, wanted, 1};
    case RULE_POWER:
        return (FixStep){FIX_BUDGET, wanted, carrier_w};
    case RULE_BEAM_POWER:
        return (FixStep){FIX_BEAM_BUDGET, wanted, carrier_w};
    default: {
        const double lack_db = to_db(noise_alone(model, wanted) / model_safe_nsr(model));
        const double power_db = beam_value(&model->scenario.beams[wanted.beam], BEAM_POWER);
        return (FixStep){FIX_POWER, wanted, hundredths_above(power_db + lack_db)};
    }
    }
}

/* False for a value that could not be typed. */
static bool apply(Scenario *scenario, FixStep step)
{
    const int beam = step.carrier.beam;
    switch (step.kind) {
    case FIX_UNPIN:
        bits_put(scenario_marks(scenario, beam, MARK_PINNED), step.carrier.channel, false);
        break;
    case FIX_UNBAN:
        bits_put(scenario_marks(scenario, beam, MARK_BANNED), step.carrier.channel, false);
        break;
    case FIX_SWITCH_ON:
        change_outage(scenario, beam, false);
        break;
    case FIX_DEMAND:
        beam_set_demand(&scenario->beams[beam], BEAM_DEMAND, step.value);
        break;
    case FIX_POWER:
        scenario->beams[beam].fields[BEAM_POWER] = step.value;
        return step.value <= beam_field_spec(BEAM_POWER)->range.max;
    case FIX_BUDGET:
        scenario->parameters.payload.power_w = step.value;
        return step.value <= parameter_find("payload.power", &(Error){0})->range.max;
    case FIX_BEAM_BUDGET:
        scenario->parameters.payload.beam_power_w = step.value;
        return step.value <= parameter_find("payload.beam_power", &(Error){0})->range.max;
    }
    return true;
}

/* Removes one obstacle after another. Each edit is repaired as the command's would be, since that
 * decides what the next obstacle is. */
static bool find_steps(Fix *fix, Model *model, const Scenario *scenario, Carrier wanted,
                       const Job *job, Error *error)
{
    Scenario before = {0};
    Scenario after = {0};
    Verdict obstacle = fix->taking.obstacle;
    bool ok = scenario_copy(&before, scenario, error);
    while (ok && obstacle.rule != RULE_NONE && fix->step_count < MAX_FIX_STEPS) {
        const FixStep step = step_against(model, wanted, obstacle);
        fix->steps[fix->step_count++] = step;
        ok = scenario_copy(&after, &before, error);
        if (!ok || !apply(&after, step)) {
            break;
        }
        ok = repair_plan(model, &before, &after, job, error) &&
             scenario_copy(&before, &model->scenario, error);
        obstacle = ok ? take_by_force(model, &before, wanted).obstacle : obstacle;
    }
    fix->works = obstacle.rule == RULE_NONE;
    scenario_free(&before);
    scenario_free(&after);
    return ok;
}

static bool list_blockers(Fix *fix, const Model *model, const Scenario *scenario, Carrier wanted,
                          Error *error)
{
    const Carrier shed = {wanted.beam, fix->taking.shed};
    int capacity = 0;
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        FOR_EACH_CARRIER (channel, scenario, beam) {
            const Carrier carrier = {beam, channel};
            if (model_holds(model, beam, channel) || carrier_equal(carrier, shed)) {
                continue;
            }
            Carrier *grown =
                array_grow(fix->blockers, &capacity, fix->blocker_count + 1, sizeof *grown);
            if (!grown) {
                return FAIL_MEMORY(error);
            }
            fix->blockers = grown;
            grown[fix->blocker_count++] = carrier;
        }
    }
    return true;
}

bool fix_find(Fix *fix, Model *model, const Scenario *scenario, Carrier wanted, const Job *job,
              Error *error)
{
    *fix = (Fix){.taking = take_by_force(model, scenario, wanted)};
    fix->works = fix->taking.obstacle.rule == RULE_NONE;
    return (fix->works ? list_blockers(fix, model, scenario, wanted, error)
                       : find_steps(fix, model, scenario, wanted, job, error)) &&
           model_sync(model, scenario, job, error);
}

void fix_free(Fix *fix)
{
    free(fix->blockers);
    *fix = (Fix){0};
}

/* In carriers, by the quick search, which does not always find the fewest. */
static int cost_of_channel(const Model *model, Carrier wanted)
{
    enum { FUTILE = MAX_BLOCKERS, HOPELESS = MAX_BLOCKERS * (MAX_BLOCKERS + 2) };
    Blockers blockers = {.most = MAX_BLOCKERS};
    if (!blockers_find_clashes(&blockers, model, wanted) ||
        !blockers_find_interferers(&blockers, model, wanted)) {
        return HOPELESS;
    }
    /* What is paid for with its own carriers, or with part of a block, is seldom a gain. */
    int cost = rules_blocks_allow(&model->scenario, wanted.beam, wanted.channel) ? 0 : FUTILE;
    for (int i = 0; i < blockers.count; i++) {
        const Carrier blocker = blockers.items[i];
        const bool splits = !rules_blocks_allow(&model->scenario, blocker.beam, blocker.channel);
        cost += blocker.beam == wanted.beam || splits ? FUTILE : 1;
    }
    return cost;
}

int fix_nearest_channel(const Model *model, int beam)
{
    int lowest = 0;
    int best = -1;
    for (int channel = 0; channel < model->field.channels; channel++) {
        if (model_holds(model, beam, channel)) {
            continue;
        }
        const int cost = cost_of_channel(model, (Carrier){beam, channel});
        if (best < 0 || cost < lowest ||
            (cost == lowest &&
             rounded_nsr(model, beam, channel) < rounded_nsr(model, beam, best))) {
            lowest = cost;
            best = channel;
        }
    }
    return best;
}

static double typed_protection_db(double nsr)
{
    return floor(-100 * to_db(nsr / (1 - NSR_MARGIN))) / 100;
}

double fix_protection_db(const Model *model, Carrier wanted)
{
    if (beam_is_off(&model->scenario.beams[wanted.beam]) ||
        rules_clash(model, wanted.beam, wanted.channel).rule != RULE_NONE ||
        !rules_blocks_allow(&model->scenario, wanted.beam, wanted.channel) ||
        rules_budget(model, wanted.beam, 1) != RULE_NONE) {
        return NAN;
    }
    const Sharers sharers = sharers_of(model, wanted.channel);
    double worst = fmax(model_nsr(model, wanted.beam, wanted.channel), model_safe_nsr(model));
    /* A carrier that is lost has no say, until the ratio has fallen far enough to save it. */
    for (bool settled = false; !settled;) {
        const double limit = from_db(-typed_protection_db(worst)) * (1 + NSR_MARGIN);
        settled = true;
        for (int i = 0; i < sharers.count; i++) {
            const Carrier victim = sharers_at(&sharers, i);
            const double nsr = rules_nsr_with(model, victim, wanted);
            if (nsr > worst && model_nsr(model, victim.beam, victim.channel) <= limit) {
                worst = nsr;
                settled = false;
            }
        }
    }
    return typed_protection_db(worst);
}
