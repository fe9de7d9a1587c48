#include "beamplan/planner/bound/bound.h"

#include "beamplan/base/memory.h"
#include "beamplan/model/rules.h"
#include "beamplan/planner/bound/linear.h"

#include <stdlib.h>

/* Fewer than would solve a vast programme; the prices found by then still prove a bound. */
enum { MOST_PIVOTS = 20000 };

/* Far more, relatively, than the rounding of the proof's sums or the slack of a budget. */
static const double rounding = 1e-8;

typedef struct {
    const Model *model;
    const Cliques *cliques;
    int *ceilings; /* [beam] */
    int *excused;  /* [beam]: pins that break the rules, and so obey no clique */
    Linear linear; /* a variable for each beam: its carriers that are not pins */
} CarrierProof;

static bool could_close(const Model *model, int beam, int channel)
{
    bool closes = !scenario_marked(&model->scenario, beam, MARK_BANNED, channel);
    for (int layer = 0; closes && layer < model->field.layers; layer++) {
        closes =
            model_layer_noise(model, beam, channel, layer) <= model->nsr_limit * (1 + NSR_MARGIN);
    }
    return closes;
}

int bound_allowance(const Model *model, int beam)
{
    const double budget_w = model->scenario.parameters.payload.beam_power_w;
    const double carrier_w = model_carrier_w(model, beam);
    int usable = 0;
    while (usable < model->field.channels && !could_close(model, beam, usable)) {
        usable++;
    }
    if (usable == model->field.channels) {
        return 0;
    }
    if (budget_admits(budget_w, model->demand[beam] * carrier_w)) {
        return model->demand[beam];
    }
    const int carriers = (int)(budget_w / carrier_w);
    return carriers + budget_admits(budget_w, (carriers + 1) * carrier_w);
}

/* The most that a beam could hold with the sky to itself. Taking the lowest channel that the guard
 * allows, again and again, is never beaten. */
static int ceiling_of(const Model *model, int beam, int excused)
{
    const Parameters *parameters = &model->scenario.parameters;
    int count = excused;
    for (int channel = 0; channel < model->field.channels; channel++) {
        if (could_close(model, beam, channel)) {
            count++;
            channel = channels_within(parameters, channel, parameters->plan.guard).last;
        }
    }
    return int_max(int_min(count, bound_allowance(model, beam)),
                   scenario_carriers(&model->scenario, beam));
}

static int capacity_of(const CarrierProof *proof, int clique)
{
    return proof->model->field.channels + clique_sum(proof->cliques, clique, proof->excused);
}

/* Only the cliques that could overflow are stated. */
static void limit_cliques(CarrierProof *proof)
{
    const Cliques *cliques = proof->cliques;
    for (int clique = 0; clique < cliques->count; clique++) {
        const int *members = clique_members(cliques, clique);
        int room = capacity_of(proof, clique);
        if (clique_sum(cliques, clique, proof->ceilings) <= room) {
            continue;
        }
        for (int i = 0; i < clique_size(cliques, clique); i++) {
            room -= scenario_carriers(&proof->model->scenario, members[i]);
        }
        linear_add_limit(&proof->linear, int_max(room, 0));
        for (int i = 0; i < clique_size(cliques, clique); i++) {
            linear_add_term(&proof->linear, members[i], 1);
        }
    }
}

static double power_of_w(const Model *model, const int *carriers)
{
    double power_w = 0;
    for (int beam = 0; beam < model->scenario.beam_count; beam++) {
        power_w += carriers[beam] * model_carrier_w(model, beam);
    }
    return power_w;
}

/* In units of the dearest carrier, so that the row is scaled like the others. */
static void limit_power(CarrierProof *proof)
{
    const Model *model = proof->model;
    const double budget_w = model->scenario.parameters.payload.power_w;
    double dearest_w = 0;
    if (budget_admits(budget_w, power_of_w(model, proof->ceilings))) {
        return;
    }
    for (int beam = 0; beam < model->scenario.beam_count; beam++) {
        dearest_w = fmax(dearest_w, model_carrier_w(model, beam));
    }
    linear_add_limit(&proof->linear,
                     fmax(budget_w * (1 + rounding) - model->power_w, 0) / dearest_w);
    for (int beam = 0; beam < model->scenario.beam_count; beam++) {
        linear_add_term(&proof->linear, beam, model_carrier_w(model, beam) / dearest_w);
    }
}

static double highest_share(const CarrierProof *proof)
{
    const Model *model = proof->model;
    const double budget_w = model->scenario.parameters.payload.power_w;
    const double wanted_w = power_of_w(model, model->demand);
    double share = budget_admits(budget_w, wanted_w) ? 1 : budget_w / wanted_w;
    for (int beam = 0; beam < model->scenario.beam_count; beam++) {
        if (model->demand[beam] > 0) {
            share = fmin(share, (double)proof->ceilings[beam] / model->demand[beam]);
        }
    }
    for (int clique = 0; clique < proof->cliques->count; clique++) {
        share = fmin(share, (double)capacity_of(proof, clique) /
                                clique_sum(proof->cliques, clique, model->demand));
    }
    return share;
}

bool bound_carriers(Bounds *bounds, const Model *model, const Cliques *cliques, const Job *job,
                    Error *error)
{
    const int beams = model->scenario.beam_count;
    CarrierProof proof = {model, cliques, NEW_ARRAY(int, beams), NEW_ARRAY(int, beams), {0}};
    int all_pins = 0;
    *bounds = (Bounds){0};
    bool ok = (proof.ceilings && proof.excused) || FAIL_MEMORY(error);
    for (int beam = 0; ok && beam < beams; beam++) {
        const int pins = scenario_carriers(&model->scenario, beam);
        FOR_EACH_CARRIER (channel, &model->scenario, beam) {
            proof.excused[beam] += rules_fault(model, beam, channel).rule != RULE_NONE;
        }
        proof.ceilings[beam] = ceiling_of(model, beam, proof.excused[beam]);
        linear_add_variable(&proof.linear, 1, proof.ceilings[beam] - pins);
        all_pins += pins;
        bounds->starved += model->asked[beam].carriers > 0 && proof.ceilings[beam] == 0;
    }
    if (ok) {
        limit_cliques(&proof);
        limit_power(&proof);
        bounds->share = highest_share(&proof);
        ok = linear_solve(&proof.linear, MOST_PIVOTS, job, error);
        bounds->carriers = all_pins + (int)floor(proof.linear.proven * (1 + rounding));
    }
    linear_free(&proof.linear);
    free(proof.ceilings);
    free(proof.excused);
    return ok;
}
