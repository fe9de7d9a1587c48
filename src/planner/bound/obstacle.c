#include "beamplan/planner/bound/obstacle.h"

#include "beamplan/model/figures.h"
#include "beamplan/model/rules.h"

/* A clique binds once it holds this share of the band: a search leaves the odd channel unused. */
static const double full_share = 0.99;

const char *obstacle_name(Obstacle obstacle)
{
    static const char *const names[] = {
        [OBSTACLE_NOISE] = "noise",       [OBSTACLE_BAND] = "band",
        [OBSTACLE_RIVALS] = "neighbours", [OBSTACLE_INTERFERENCE] = "interference",
        [OBSTACLE_BLOCKS] = "blocks",     [OBSTACLE_POWER] = "power",
        [OBSTACLE_OFF] = "off",           [OBSTACLE_BEAM_POWER] = "beam_power",
        [OBSTACLE_NONE] = "none",
    };
    return names[obstacle];
}

static int carriers_lacking(const Model *model, int beam)
{
    const int unmet = model->asked[beam].carriers - scenario_carriers(&model->scenario, beam);
    if (unmet <= 0 || !demand_is_traffic(&model->scenario.beams[beam])) {
        return int_max(unmet, 0);
    }
    const BeamFigures figures = figures_of_beam(model, beam);
    return figures.delivered_bps < figures.asked_bps ? unmet : 0;
}

static bool is_too_noisy(const Model *model, int beam, int channel)
{
    bool noisy = false;
    for (int layer = 0; layer < model->field.layers; layer++) {
        noisy |= model_layer_noise(model, beam, channel, layer) > model_safe_nsr(model);
    }
    return noisy;
}

static bool rival_holds(const Model *model, const Conflicts *conflicts, int beam, int channel)
{
    FOR_EACH_CONFLICT (conflict, conflicts, beam) {
        if (model_holds(model, conflict->beam, channel)) {
            return true;
        }
    }
    return false;
}

static Obstacle channel_obstacle(const Model *model, const Conflicts *conflicts, int beam,
                                 int channel)
{
    if (is_too_noisy(model, beam, channel)) {
        return OBSTACLE_NOISE;
    }
    const Rule clash = rules_clash(model, beam, channel).rule;
    if (model_holds(model, beam, channel) || clash == RULE_BAN || clash == RULE_GUARD) {
        return OBSTACLE_BAND;
    }
    if (clash == RULE_SPACING || rival_holds(model, conflicts, beam, channel)) {
        return OBSTACLE_RIVALS;
    }
    if (model_nsr(model, beam, channel) > model_safe_nsr(model) ||
        rules_victim(model, beam, channel).rule != RULE_NONE) {
        return OBSTACLE_INTERFERENCE;
    }
    return rules_blocks_allow(&model->scenario, beam, channel) ? OBSTACLE_NONE : OBSTACLE_BLOCKS;
}

static Obstacle beam_obstacle(const Model *model, const Conflicts *conflicts, int beam)
{
    if (beam_is_off(&model->scenario.beams[beam])) {
        return OBSTACLE_OFF;
    }
    Obstacle farthest = OBSTACLE_NOISE;
    for (int channel = 0; channel < model->field.channels && farthest != OBSTACLE_NONE; channel++) {
        const Obstacle obstacle = channel_obstacle(model, conflicts, beam, channel);
        farthest = obstacle > farthest ? obstacle : farthest;
    }
    /* A search does not clear the way for carriers that it cannot afford. */
    const Rule budget = farthest >= OBSTACLE_RIVALS ? rules_budget(model, beam, 1) : RULE_NONE;
    return budget == RULE_NONE    ? farthest
           : budget == RULE_POWER ? OBSTACLE_POWER
                                  : OBSTACLE_BEAM_POWER;
}

Obstacles shortfall_find(const Model *model, const Conflicts *conflicts)
{
    Obstacles shortfall = {.chief = OBSTACLE_NONE};
    int *lacking = shortfall.by_obstacle;
    for (int beam = 0; beam < model->scenario.beam_count; beam++) {
        const int carriers = carriers_lacking(model, beam);
        if (carriers > 0) {
            const Obstacle obstacle = beam_obstacle(model, conflicts, beam);
            lacking[obstacle] += carriers;
            shortfall.chief =
                lacking[obstacle] > lacking[shortfall.chief] ? obstacle : shortfall.chief;
        }
    }
    return shortfall;
}

Obstacle shortfall_blame(const Obstacles *shortfall, double gap)
{
    return shortfall->chief == OBSTACLE_RIVALS && gap > LOOSE_GAP &&
                   shortfall->by_obstacle[OBSTACLE_INTERFERENCE] > 0
               ? OBSTACLE_INTERFERENCE
               : shortfall->chief;
}

Bottleneck bottleneck_find(const Model *model, const Cliques *cliques)
{
    Bottleneck worst = {0};
    int most_lacking = 0;
    for (int clique = 0; clique < cliques->count; clique++) {
        const int *members = clique_members(cliques, clique);
        const int size = clique_size(cliques, clique);
        const int demand = clique_sum(cliques, clique, model->demand);
        int held = 0;
        int lacking = 0;
        for (int i = 0; i < size; i++) {
            held += scenario_carriers(&model->scenario, members[i]);
        }
        if (demand <= model->field.channels || held < full_share * model->field.channels) {
            continue;
        }
        for (int i = 0; i < size; i++) {
            lacking += carriers_lacking(model, members[i]);
        }
        if (lacking > most_lacking) {
            most_lacking = lacking;
            worst = (Bottleneck){.count = size, .demand = demand};
            memcpy(worst.beams, members, (size_t)size * sizeof *members);
        }
    }
    return worst;
}
