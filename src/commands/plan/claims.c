#include "claims.h"

/* As LOOSE_GAP, for the bound on traffic, which always leaves out the interference. */
static const double loose_traffic_gap_percent = 5;

/* A budget counts as spent from this share, since a whole carrier seldom fits it exactly. */
static const double spent_share = 0.99;

/* A plan is uneven if some beam has under this part of the mean share. */
static const double uneven_share = 1.0 / 3;

enum { BOTTLENECK_NAMES_SHOWN = 8, BOUND_DIGITS = 4 };

typedef struct {
    Result *result;
    const Scenario *scenario;
    const Parameters *parameters;
    const Figures *figures;
    const BestOutcome *outcome;
    double gap_percent;
    bool traffic; /* the demand is in Mbit/s */
} Claims;

static bool is_spanned(const Claims *claims)
{
    return claims->parameters->plan.objective == OBJECTIVE_SPAN && claims->outcome->complete;
}

static void add_fields(const Claims *claims)
{
    Result *result = claims->result;
    const BestOutcome *outcome = claims->outcome;
    result_integer(result, "bound", outcome->bounds.carriers);
    result_real(result, "gap_percent", claims->gap_percent < 0 ? NAN : claims->gap_percent);
    if (claims->parameters->plan.objective == OBJECTIVE_SPAN) {
        result_integer(result, "span_bound", outcome->bounds.span);
    }
    if (claims->parameters->plan.objective == OBJECTIVE_FAIR) {
        result_real(result, "share_bound", outcome->bounds.share);
    }
    if (!outcome->interrupted) {
        result_text(result, "obstacle", obstacle_name(outcome->obstacle));
    }
    result_list(result, "bottleneck");
    for (int i = 0; i < outcome->bottleneck.count; i++) {
        result_list_add(result, "bottleneck",
                        claims->scenario->beams[outcome->bottleneck.beams[i]].name);
    }
}

/* Figures are rounded so that the claims stay true. */
static void say_proof(const Claims *claims)
{
    Result *result = claims->result;
    const Figures *figures = claims->figures;
    const Bounds *bounds = &claims->outcome->bounds;
    const Objective objective = claims->parameters->plan.objective;
    const char *left_out = claims->outcome->obstacle == OBSTACLE_INTERFERENCE
                               ? "summed interference"
                           : claims->parameters->plan.blocks > 0 ? "plan.blocks"
                                                                 : NULL;
    if (is_spanned(claims)) {
        result_say(result,
                   figures->span == bounds->span
                       ? "Span %d, the best possible: no plan for all the demand is under %d."
                       : "Span %d; no plan for all the demand is under %d.",
                   figures->span, bounds->span);
    } else if (objective == OBJECTIVE_FAIR && figures->open_beams == 0 && figures->min_share < 1) {
        result_say(result,
                   "The lowest share of demand served is %.1f %%; in no plan is it over %.1f %%.",
                   floor(1000 * figures->min_share) / 10, ceil(1000 * bounds->share) / 10);
    } else if (figures->served >= bounds->carriers) {
        result_say(result, "No plan has more carriers.");
    } else if (left_out && claims->gap_percent > 100 * LOOSE_GAP) {
        result_say(result, "At most %d carriers, by a weak proof that ignores %s.",
                   bounds->carriers, left_out);
    } else if (objective == OBJECTIVE_RATE || claims->traffic) {
        result_say(result, "No plan has more than %d carrier%s; nothing is proven of the bit/s.",
                   bounds->carriers, plural(bounds->carriers));
    } else {
        result_say(
            result, "Within %.2f %% of the best possible: no plan has more than %d carrier%s.",
            ceil(100 * claims->gap_percent) / 100, bounds->carriers, plural(bounds->carriers));
    }
}

static void say_bottleneck(const Claims *claims)
{
    const Bottleneck *bottleneck = &claims->outcome->bottleneck;
    const char *why = is_spanned(claims) ? "" : ", more than the band holds";
    const int shown = int_min(bottleneck->count, BOTTLENECK_NAMES_SHOWN);
    Text names = {0};
    for (int i = 0; i < shown; i++) {
        text_format(&names, "%s%s", i ? ", " : "",
                    claims->scenario->beams[bottleneck->beams[i]].name);
    }
    if (shown < bottleneck->count) {
        text_format(&names, " and %d more", bottleneck->count - shown);
    }
    if (bottleneck->count == 1) {
        result_say(claims->result, "Bottleneck: beam %s wants %d carrier%s%s.", text_string(&names),
                   bottleneck->demand, plural(bottleneck->demand), why);
    } else {
        result_say(claims->result,
                   "Bottleneck: beams %s can share no channel, and want %d carriers%s.",
                   text_string(&names), bottleneck->demand, why);
    }
    text_free(&names);
}

static void say_obstacle(const Claims *claims)
{
    Result *result = claims->result;
    const Parameters *parameters = claims->parameters;
    const bool all_open = claims->figures->open_beams == claims->figures->beams;
    if (claims->outcome->bottleneck.count > 0 && (!all_open || is_spanned(claims))) {
        say_bottleneck(claims);
        return;
    }
    switch (claims->outcome->obstacle) {
    case OBSTACLE_NOISE:
        result_say(result,
                   "Limited by noise: some beams miss link.protection %g dB even when alone.",
                   parameters->link.protection_db);
        break;
    case OBSTACLE_BAND:
    case OBSTACLE_RIVALS:
        if (!all_open) { /* beams that take all they can are bound to fill it */
            result_say(
                result,
                claims->outcome->obstacle == OBSTACLE_BAND
                    ? "Limited by the band: beams hold all that it, the guard and bans allow."
                    : "Limited by the band, which neighbouring beams must divide.");
        }
        break;
    case OBSTACLE_INTERFERENCE:
        result_say(result,
                   "Limited by the summed interference of many beams, at link.protection %g dB.",
                   parameters->link.protection_db);
        break;
    case OBSTACLE_BLOCKS:
        result_say(result,
                   "Limited by plan.blocks %d: the free channels do not adjoin the beams' own.",
                   parameters->plan.blocks);
        break;
    case OBSTACLE_POWER:
        result_say(result, "Limited by payload.power: the %g W are spent.",
                   parameters->payload.power_w);
        break;
    case OBSTACLE_BEAM_POWER:
        result_say(result, "Limited by payload.beam_power: beams have spent their %g W.",
                   parameters->payload.beam_power_w);
        break;
    case OBSTACLE_OFF: /* the headline says so */
    case OBSTACLE_NONE:
        break;
    }
}

/* Seeking the total alone can leave the heart of a hot spot nearly empty. */
static void say_advice(const Claims *claims)
{
    const Figures *figures = claims->figures;
    const double mean_share = (double)figures->served / figures->demand;
    if (claims->traffic && !is_spanned(claims)) {
        result_say(
            claims->result,
            "The demand is in Mbit/s, so 'set plan.objective traffic' would suit it better.");
    } else if (claims->parameters->plan.objective != OBJECTIVE_FAIR && figures->starved == 0 &&
               figures_plan_faults(figures) == 0 &&
               figures->min_share < uneven_share * mean_share) {
        result_say(claims->result,
                   "The plan is uneven; 'set plan.objective fair' and 'plan' would share it out.");
    }
}

static void say_carrier_claims(Result *result, const Scenario *scenario, const Figures *figures,
                               const BestOutcome *outcome)
{
    const int bound = outcome->bounds.carriers;
    const Claims claims = {
        .result = result,
        .scenario = scenario,
        .parameters = &scenario->parameters,
        .figures = figures,
        .outcome = outcome,
        .gap_percent = bound > 0 ? 100.0 * (bound - figures->served) / bound : 0,
        .traffic = figures_are_traffic(figures, &scenario->parameters),
    };
    add_fields(&claims);
    if (figures->served > bound) { /* a limit on changes has left the user's faults in place */
        result_say(result, "This plan breaks rules; no valid one has more than %d carrier%s.",
                   bound, plural(bound));
    } else if (claims.traffic && figures->short_beams == 0 && !is_spanned(&claims)) {
        result_say(
            result,
            isnan(figures->power_w)
                ? "All the traffic is delivered."
                : "All the traffic is delivered; plan.objective traffic would seek fewer watts.");
    } else if (!outcome->interrupted) {
        say_proof(&claims);
        say_obstacle(&claims);
        say_advice(&claims);
    }
}

static double rounded_up(double bound_bps)
{
    const double step_bps = pow(10, floor(log10(fmax(bound_bps, 1))) + 1 - BOUND_DIGITS);
    return ceil(bound_bps / step_bps) * step_bps;
}

static void say_traffic_claims(Result *result, const Parameters *parameters, const Figures *figures,
                               const TrafficOutcome *outcome)
{
    const double bound_bps = outcome->bound_bps;
    const double gap_percent = falls_short(figures->delivered_bps, bound_bps)
                                   ? 100 * (1 - figures->delivered_bps / bound_bps)
                                   : 0;
    const NumberText bound = si_text(rounded_up(bound_bps), BOUND_DIGITS, "bit/s");
    result_real(result, "bound_bps", bound_bps);
    result_integer(result, "bound", outcome->bound_carriers);
    result_real(result, "gap_percent", figures_plan_faults(figures) > 0 ? NAN : gap_percent);
    result_list(result, "bottleneck");
    if (outcome->interrupted || figures_plan_faults(figures) > 0) {
        return;
    }
    if (figures->asked_bps > 0 && figures->short_beams == 0) {
        result_say(result, "All the traffic is delivered.");
        return;
    }
    if (gap_percent == 0) {
        result_say(result, "No plan delivers more.");
    } else if (gap_percent <= loose_traffic_gap_percent) {
        result_say(result, "Within %.2f %% of the best possible: no plan delivers over %s.",
                   ceil(100 * gap_percent) / 100, bound.text);
    } else {
        result_say(result, "No plan delivers over %s: a weak proof, which ignores interference.",
                   bound.text);
    }
    if (figures->power_w >= spent_share * parameters->payload.power_w) {
        result_say(result, "Limited by payload.power: the %g W are spent.",
                   parameters->payload.power_w);
    }
    if (figures->under_floor_beams > 0) {
        result_say(result, "%d beam%s under plan.floor %g.", figures->under_floor_beams,
                   figures->under_floor_beams == 1 ? " is" : "s are", parameters->plan.floor);
    }
}

void claims_say(Result *result, const Scenario *scenario, const Figures *figures,
                const PlanOutcome *outcome)
{
    if (scenario->parameters.plan.objective == OBJECTIVE_TRAFFIC) {
        say_traffic_claims(result, &scenario->parameters, figures, &outcome->traffic);
    } else {
        say_carrier_claims(result, scenario, figures, &outcome->best);
    }
}
