#include "beamplan/planner/repair/take.h"

#include "beamplan/planner/repair/blockers.h"
#include "beamplan/planner/repair/evict.h"
#include "beamplan/planner/repair/repair.h"
#include "rank.h"

#include <assert.h>

static const Carrier no_pin = {-1, -1};
static const Verdict all_clear = {.rule = RULE_NONE};

static bool is_pinned(const Model *model, Carrier carrier)
{
    return model_pinned(model, carrier.beam, carrier.channel);
}

/* The beam's lowest pin other than `wanted`. */
static Carrier pin_of(const Scenario *scenario, int beam, Carrier wanted)
{
    FOR_EACH_BIT (channel, scenario_marks(scenario, beam, MARK_PINNED), scenario->words) {
        if (!carrier_equal((Carrier){beam, channel}, wanted)) {
            return (Carrier){beam, channel};
        }
    }
    return no_pin;
}

static bool closes_alone(const Model *model, Carrier carrier)
{
    return noise_alone(model, carrier) <= model_safe_nsr(model);
}

/* Under the traffic objective the trim of a beam with no carrier is free to choose. This takes the
 * lowest that closes the link, if the present one does not or is beyond a budget. */
static void choose_trim(Model *model, Carrier wanted)
{
    const Parameters *parameters = &model->scenario.parameters;
    const double most_w = fmin(parameters->payload.power_w, parameters->payload.beam_power_w);
    if (parameters->plan.objective != OBJECTIVE_TRAFFIC ||
        scenario_carriers(&model->scenario, wanted.beam) > 0 ||
        (closes_alone(model, wanted) &&
         budget_admits(most_w, model_carrier_w(model, wanted.beam)))) {
        return;
    }
    const TrimRange range = parameters->plan.trim;
    for (int step = 0; range.low_db + step * TRIM_STEP_DB <= range.high_db; step++) {
        model_set_trim(model, wanted.beam, range.low_db + step * TRIM_STEP_DB);
        if (closes_alone(model, wanted)) {
            return;
        }
    }
}

static Verdict clear_clashes(Model *model, Carrier wanted)
{
    for (;;) {
        const Verdict clash = rules_clash(model, wanted.beam, wanted.channel);
        if (clash.rule == RULE_NONE || is_pinned(model, clash.other)) {
            return clash;
        }
        model_remove(model, clash.other.beam, clash.other.channel);
    }
}

/* Leaves only the pins on the frequency, and so finds the one that forbids it. */
static Verdict blame_a_pin(Model *model, Carrier wanted)
{
    Carrier strongest = no_pin;
    double most = 0;
    for (int i = sharers_of(model, wanted.channel).count - 1; i >= 0; i--) {
        const Sharers sharers = sharers_of(model, wanted.channel);
        const Carrier source = sharers_at(&sharers, i);
        if (!is_pinned(model, source)) {
            model_remove(model, source.beam, source.channel);
            continue;
        }
        for (int layer = 0; layer < model->field.layers; layer++) {
            const double added = rules_coupling(model, wanted, source, layer);
            strongest = added > most ? source : strongest;
            most = fmax(most, added);
        }
    }
    return model_nsr(model, wanted.beam, wanted.channel) > model_safe_nsr(model)
               ? (Verdict){RULE_SINR, strongest}
               : rules_victim(model, wanted.beam, wanted.channel);
}

/* A list that is full is removed, and the search goes on from there. */
static Verdict clear_interferers(Model *model, Carrier wanted)
{
    for (;;) {
        Blockers blockers = {.most = MAX_BLOCKERS};
        const bool found = blockers_find_interferers(&blockers, model, wanted);
        if (found) {
            blockers_minimise(&blockers, model, wanted);
        } else if (blockers.count < MAX_BLOCKERS) {
            return blame_a_pin(model, wanted);
        }
        for (int i = 0; i < blockers.count; i++) {
            model_remove(model, blockers.items[i].beam, blockers.items[i].channel);
        }
        if (found) {
            return all_clear;
        }
    }
}

static Verdict clear_channel(Model *model, Carrier wanted)
{
    if (beam_is_off(&model->scenario.beams[wanted.beam])) {
        return (Verdict){RULE_OFF, no_pin};
    }
    if (scenario_marked(&model->scenario, wanted.beam, MARK_BANNED, wanted.channel)) {
        return (Verdict){RULE_BAN, no_pin};
    }
    choose_trim(model, wanted);
    if (!closes_alone(model, wanted)) {
        return (Verdict){RULE_SINR, no_pin};
    }
    if (model_holds(model, wanted.beam, wanted.channel)) {
        model_remove(model, wanted.beam, wanted.channel);
    }
    const Verdict clash = clear_clashes(model, wanted);
    return clash.rule != RULE_NONE ? clash : clear_interferers(model, wanted);
}

/* The new carrier may stand apart, and one that gave way may have split a block. */
static Verdict mend_blocks(Model *model, const Scenario *before, Carrier wanted)
{
    const int most = before->parameters.plan.blocks;
    for (int beam = 0; most > 0 && beam < before->beam_count; beam++) {
        const int keep = int_max(most, rules_count_blocks(before, beam));
        evict_blocks(model, NULL, beam, keep);
        if (rules_count_blocks(&model->scenario, beam) > keep) {
            return (Verdict){RULE_BLOCKS, pin_of(before, beam, wanted)};
        }
    }
    return all_clear;
}

/* A beam that wants more carriers pays with its own only if no other can; one that has enough pays
 * first. */
static Verdict pay_watts(Model *model, const Scenario *before, Carrier wanted, double limit_w)
{
    Scenario *scenario = &model->scenario;
    const int beam = wanted.beam;
    evict_beam_overspend(model, NULL, beam);
    if (rules_budget(model, beam, 0) == RULE_BEAM_POWER) {
        return (Verdict){RULE_BEAM_POWER, pin_of(before, beam, wanted)};
    }
    if (!budget_admits(limit_w, model->power_w)) {
        evict_surplus(model, NULL, beam, model->demand[beam]);
    }
    BitWord pins[MAX_CHANNEL_WORDS];
    const size_t bytes = (size_t)scenario->words * sizeof(BitWord);
    memcpy(pins, scenario_marks(scenario, beam, MARK_PINNED), bytes);
    memcpy(scenario_marks(scenario, beam, MARK_PINNED), scenario_marks(scenario, beam, MARK_HELD),
           bytes);
    evict_watts(model, NULL, NULL, 1, limit_w);
    memcpy(scenario_marks(scenario, beam, MARK_PINNED), pins, bytes);
    if (evict_watts(model, NULL, NULL, 0, limit_w)) {
        return all_clear;
    }
    Carrier pin = no_pin;
    for (int other = 0; pin.beam < 0 && other < before->beam_count; other++) {
        pin = pin_of(before, other, wanted);
    }
    return (Verdict){RULE_POWER,
                     budget_admits(limit_w, model_carrier_w(model, beam)) ? pin : no_pin};
}

static Verdict keep_to_demand(Model *model, const Scenario *before, Carrier wanted, int *shed)
{
    const Scenario *scenario = &model->scenario;
    const int keep = int_max(model->demand[wanted.beam], scenario_carriers(before, wanted.beam));
    BitWord held[MAX_CHANNEL_WORDS];
    memcpy(held, scenario_marks(scenario, wanted.beam, MARK_HELD),
           (size_t)scenario->words * sizeof(BitWord));
    evict_surplus(model, NULL, wanted.beam, keep);
    FOR_EACH_BIT (channel, held, scenario->words) {
        *shed = model_holds(model, wanted.beam, channel) ? *shed : channel;
    }
    return scenario_carriers(scenario, wanted.beam) > keep
               ? (Verdict){RULE_DEMAND, pin_of(before, wanted.beam, wanted)}
               : mend_blocks(model, before, wanted);
}

Taking take_by_force(Model *model, const Scenario *before, Carrier wanted)
{
    Scenario *scenario = &model->scenario;
    const bool pinned = is_pinned(model, wanted);
    /* What the user's own plan overspent is not this carrier's to make good. */
    const double budget_w = before->parameters.payload.power_w;
    const double limit_w = budget_is_broken(budget_w, model->power_w) ? model->power_w : budget_w;
    Taking taking = {clear_channel(model, wanted), -1};
    if (taking.obstacle.rule != RULE_NONE) {
        return taking;
    }
    model_add(model, wanted.beam, wanted.channel);
    bits_put(scenario_marks(scenario, wanted.beam, MARK_PINNED), wanted.channel, true);
    taking.obstacle = mend_blocks(model, before, wanted);
    if (taking.obstacle.rule == RULE_NONE) {
        taking.obstacle = pay_watts(model, before, wanted, limit_w);
    }
    if (taking.obstacle.rule == RULE_NONE) {
        taking.obstacle = keep_to_demand(model, before, wanted, &taking.shed);
    }
    bits_put(scenario_marks(scenario, wanted.beam, MARK_PINNED), wanted.channel, pinned);
    bits_put(scenario_marks(scenario, wanted.beam, MARK_MANUAL), wanted.channel,
             !pinned || scenario_marked(before, wanted.beam, MARK_MANUAL, wanted.channel));
    assert(rules_fault(model, wanted.beam, wanted.channel).rule == RULE_NONE);
    return taking;
}

bool take_channel(Model *model, const Scenario *before, Carrier wanted, const Job *job,
                  Taking *taking, Error *error)
{
    if (!model_sync(model, before, job, error)) {
        return false;
    }
    *taking = take_by_force(model, before, wanted);
    if (taking->obstacle.rule != RULE_NONE) {
        return true;
    }
    if (!scenario_is_planned(before)) {
        scenario_set_method(&model->scenario, "manual");
    }
    Scenario taken = {0};
    const bool ok = scenario_copy(&taken, &model->scenario, error) &&
                    repair_displaced(model, before, &taken, job, error);
    scenario_free(&taken);
    return ok;
}
