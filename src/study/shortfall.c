#include "beamplan/study/shortfall.h"

#include "beamplan/model/rules.h"

static const struct {
    const char *name;
    const char *meaning;
} causes[CAUSE_COUNT] = {
    [CAUSE_NONE] = {"none", "nothing is short"},
    [CAUSE_SPECTRUM] = {"spectrum", "no channel is left that they or a neighbour do not use"},
    [CAUSE_INTERFERENCE] = {"interference", "one more carrier would suffer or cause too much"},
    [CAUSE_NOISE] = {"noise", "the signal is too weak, more against noise than interference"},
    [CAUSE_POWER] = {"power", "more watts would serve them, and the budget is spent"},
    [CAUSE_BAN] = {"ban", "the channels they need are banned"},
    [CAUSE_OUTAGE] = {"outage", "they are switched off"},
    [CAUSE_PLAN] = {"plan", "a channel is free for them, so 'plan' should do better"},
};

/* What the rules say of the channels that a beam does not hold. */
typedef struct {
    int banned;
    int clashing;  /* by guard or spacing */
    int too_weak;  /* by its own SINR or a victim's */
    int nearest;   /* of those, the one with the best SINR; or -1 */
    bool free;     /* some channel may be added */
    bool unfunded; /* some channel lacks only the watts */
    bool ban_alone;
} Obstacles;

const char *cause_name(Cause cause)
{
    return causes[cause].name;
}

const char *cause_meaning(Cause cause)
{
    return causes[cause].meaning;
}

static bool is_stopped_by_ban_alone(Model *model, int beam, int channel)
{
    BitWord *banned = scenario_marks(&model->scenario, beam, MARK_BANNED);
    bits_put(banned, channel, false);
    const Rule rule = rules_admit(model, beam, channel).rule;
    bits_put(banned, channel, true);
    return rule == RULE_NONE;
}

static Obstacles find_obstacles(Model *model, int beam)
{
    Obstacles found = {.nearest = -1};
    for (int channel = 0; channel < model->field.channels; channel++) {
        if (model_holds(model, beam, channel)) {
            continue;
        }
        const Rule rule = rules_admit(model, beam, channel).rule;
        if (rule == RULE_BAN) {
            found.banned++;
            found.ban_alone = found.ban_alone || is_stopped_by_ban_alone(model, beam, channel);
        } else if ((rule == RULE_SINR || rule == RULE_VICTIM) &&
                   rules_blocks_allow(&model->scenario, beam, channel)) {
            if (found.too_weak++ == 0 ||
                model_nsr(model, beam, channel) < model_nsr(model, beam, found.nearest)) {
                found.nearest = channel;
            }
        }
        found.clashing += rule == RULE_GUARD || rule == RULE_SPACING;
        found.unfunded |= rule == RULE_POWER || rule == RULE_BEAM_POWER;
        found.free |= rule == RULE_NONE;
    }
    return found;
}

static double worst_noise(const Model *model, int beam, int channel)
{
    double worst = 0;
    for (int layer = 0; layer < model->field.layers; layer++) {
        worst = fmax(worst, model_layer_noise(model, beam, channel, layer));
    }
    return worst;
}

/* Whichever is the larger part of a carrier's NSR. */
static Cause larger_part(const Model *model, Carrier carrier, double nsr)
{
    return 2 * worst_noise(model, carrier.beam, carrier.channel) >= nsr ? CAUSE_NOISE
                                                                        : CAUSE_INTERFERENCE;
}

/* Of the carrier that would fail if the beam took this channel. */
static Cause cause_of_refusal(const Model *model, Carrier wanted)
{
    const Verdict verdict = rules_admit(model, wanted.beam, wanted.channel);
    return verdict.rule == RULE_VICTIM
               ? larger_part(model, verdict.other, rules_nsr_with(model, verdict.other, wanted))
               : larger_part(model, wanted, model_nsr(model, wanted.beam, wanted.channel));
}

/* Over all the carriers that the beam holds. */
static Cause cause_of_low_rate(const Model *model, int beam)
{
    double lead = 0; /* of noise's share over interference's */
    FOR_EACH_CARRIER (channel, &model->scenario, beam) {
        lead += 2 * worst_noise(model, beam, channel) / model_nsr(model, beam, channel) - 1;
    }
    return lead > 0 ? CAUSE_NOISE : CAUSE_INTERFERENCE;
}

/* What the beam's carriers would carry at the highest trim, were the others to stay as they are. */
static double rate_at_full_trim_bps(const Model *model, int beam)
{
    const double gain = from_db(model->scenario.parameters.plan.trim.high_db -
                                beam_value(&model->scenario.beams[beam], BEAM_TRIM));
    double rate_bps = 0;
    FOR_EACH_CARRIER (channel, &model->scenario, beam) {
        rate_bps += model_rate_bps(model, model_nsr(model, beam, channel) / gain);
    }
    return rate_bps;
}

/* True if a higher trim would make up most of what the beam lacks, but for the budgets. */
static bool wants_watts(const Model *model, int beam, const BeamFigures *figures)
{
    const Parameters *parameters = &model->scenario.parameters;
    const double step_w = figures->power_w * (from_db(TRIM_STEP_DB) - 1);
    const double more_w = fmax(step_w, model_carrier_w(model, beam));
    return parameters->plan.objective == OBJECTIVE_TRAFFIC && step_w > 0 &&
           (!budget_admits(parameters->payload.power_w, model->power_w + more_w) ||
            !budget_admits(parameters->payload.beam_power_w, figures->power_w + step_w)) &&
           cause_of_low_rate(model, beam) == CAUSE_NOISE &&
           rate_at_full_trim_bps(model, beam) >
               fmax(figures->rate_bps, (figures->rate_bps + figures->asked_bps) / 2);
}

/* True if the bans matter even where neighbours have since taken those channels: without them the
 * band would hold the beam's demand and now it cannot, or they are its commonest obstacle. */
static bool is_held_by_bans(const Model *model, int beam, const Obstacles *obstacles)
{
    const int wanted = model->demand[beam];
    const int ceiling = demand_ceiling(&model->scenario.parameters);
    return obstacles->ban_alone ||
           (wanted < ceiling && wanted > model->field.channels - obstacles->banned) ||
           obstacles->banned > int_max(obstacles->clashing, obstacles->too_weak);
}

static Cause find_cause(Model *model, int beam, const BeamFigures *figures)
{
    const Scenario *scenario = &model->scenario;
    if (beam_is_off(&scenario->beams[beam])) {
        return CAUSE_OUTAGE;
    }
    if (worst_noise(model, beam, 0) > model->nsr_limit) {
        return CAUSE_NOISE;
    }
    if (model_unmet(model, beam) <=
        0) { /* it has the whole band, or carriers that close no modcod */
        return beam_is_open(&scenario->beams[beam]) ? CAUSE_SPECTRUM
                                                    : cause_of_low_rate(model, beam);
    }
    const Obstacles obstacles = find_obstacles(model, beam);
    /* The traffic optimiser leaves a channel free where it would lower others' rates by more. */
    const bool by_choice = scenario->parameters.plan.objective == OBJECTIVE_TRAFFIC &&
                           strcmp(scenario->method, "best") == 0;
    if (obstacles.free && !by_choice) {
        return CAUSE_PLAN;
    }
    if (is_held_by_bans(model, beam, &obstacles)) {
        return CAUSE_BAN;
    }
    if (obstacles.unfunded || wants_watts(model, beam, figures)) {
        return CAUSE_POWER;
    }
    if (obstacles.free) {
        return CAUSE_INTERFERENCE;
    }
    return obstacles.nearest >= 0 ? cause_of_refusal(model, (Carrier){beam, obstacles.nearest})
                                  : CAUSE_SPECTRUM;
}

Shortfall shortfall_of(Model *model, const Figures *plan, int beam)
{
    const Beam *own = &model->scenario.beams[beam];
    const BeamFigures figures = figures_of_beam(model, beam);
    const int unmet = int_max(model->asked[beam].carriers - figures.carriers, 0);
    const double lacking_bps = fmax(figures.asked_bps - figures.delivered_bps, 0);
    if (beam_is_open(own)) {
        return plan->open_beams == plan->beams
                   ? (Shortfall){find_cause(model, beam, &figures), unmet, 0}
                   : (Shortfall){.cause = CAUSE_NONE};
    }
    const bool is_short =
        figures_are_traffic(plan, &model->scenario.parameters) ? lacking_bps > 0 : unmet > 0;
    return is_short ? (Shortfall){find_cause(model, beam, &figures), unmet, lacking_bps}
                    : (Shortfall){.cause = CAUSE_NONE};
}
