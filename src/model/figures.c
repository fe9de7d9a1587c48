#include "beamplan/model/figures.h"

#include "beamplan/base/memory.h"
#include "beamplan/model/rules.h"
#include "beamplan/network/derived.h"

static void merge(BeamFigures *into, const BeamFigures *more)
{
    if (into->carriers == 0) {
        into->lowest_channel = more->lowest_channel;
        into->highest_channel = more->highest_channel;
        into->min_sinr_db = more->min_sinr_db;
    } else if (more->carriers > 0) {
        into->lowest_channel = int_min(into->lowest_channel, more->lowest_channel);
        into->highest_channel = int_max(into->highest_channel, more->highest_channel);
        into->min_sinr_db =
            more->min_sinr_db < into->min_sinr_db ? more->min_sinr_db : into->min_sinr_db;
    }
    into->carriers += more->carriers;
    into->rate_bps += more->rate_bps;
    into->shannon_bps += more->shannon_bps;
    into->asked_bps += more->asked_bps;
    into->delivered_bps += more->delivered_bps;
    into->power_w += more->power_w;
    into->violations += more->violations;
}

void figures_add_carrier(BeamFigures *figures, const Parameters *parameters,
                         const ModcodLadder *ladder, int channel, double nsr)
{
    const double sinr_db = -10 / M_LN10 * log(nsr); /* log is much faster than log10 */
    const Modcod *modcod = modcod_best(ladder, sinr_db);
    const int frequency =
        channel < parameters->band.channels ? channel : channel - parameters->band.channels;
    const BeamFigures one = {
        .carriers = 1,
        .lowest_channel = frequency,
        .highest_channel = frequency,
        .min_sinr_db = sinr_db,
        .rate_bps = modcod_rate_bps(parameters, modcod),
        .shannon_bps = parameters->carrier.symbol_rate_hz * log2(1 + 1 / nsr),
    };
    merge(figures, &one);
}

void figures_finish_beam(BeamFigures *figures, const Scenario *scenario, int beam,
                         const Demand *demand, double carrier_w)
{
    figures->asked_bps = demand->asked_bps;
    figures->delivered_bps =
        falls_short(figures->rate_bps, demand->useful_bps) ? figures->rate_bps : demand->useful_bps;
    figures->power_w = scenario->parameters.link.direction == LINK_UP
                           ? (double)NAN
                           : figures->carriers * carrier_w;
    figures->blocks = rules_count_blocks(scenario, beam);
}

BeamFigures figures_of_beam(const Model *model, int beam)
{
    BeamFigures figures = {.lowest_channel = -1, .highest_channel = -1, .min_sinr_db = NAN};
    FOR_EACH_CARRIER (channel, &model->scenario, beam) {
        const double nsr = model_nsr(model, beam, channel);
        figures_add_carrier(&figures, &model->scenario.parameters, &model->ladder, channel, nsr);
        figures.violations += !(nsr <= model->nsr_limit);
    }
    figures_finish_beam(&figures, &model->scenario, beam, &model->asked[beam],
                        model_carrier_w(model, beam));
    figures.violations += rules_count_clashes(model, beam) + rules_count_beam_faults(model, beam) +
                          (figures.carriers > model->demand[beam]);
    return figures;
}

void tally_add(Tally *tally, const Scenario *scenario, int beam, const Demand *demand,
               const BeamFigures *figures)
{
    const Beam *own = &scenario->beams[beam];
    const int wanted = demand->carriers;
    const double share = figures->carriers < wanted ? (double)figures->carriers / wanted : 1;
    const double floor_bps = scenario->parameters.plan.floor * demand->asked_bps;
    Figures *sum = &tally->figures;
    sum->min_share = sum->beams++ == 0 ? 1 : sum->min_share;
    sum->min_share = beam_is_off(own) || share > sum->min_share ? sum->min_share : share;
    sum->traffic_beams += demand_is_traffic(own);
    sum->off_beams += beam_is_off(own);
    sum->open_beams += beam_is_open(own);
    sum->demand += wanted;
    sum->starved += wanted > 0 && figures->carriers == 0;
    sum->unserved_beams += demand->useful_bps > 0 && figures->carriers == 0;
    sum->unmet += beam_is_open(own) ? 0 : int_max(wanted - figures->carriers, 0);
    sum->weighted_bps += beam_value(own, BEAM_PRIORITY) * figures->delivered_bps;
    sum->short_beams += figures->delivered_bps < demand->asked_bps;
    if (falls_short(figures->rate_bps, floor_bps)) {
        sum->under_floor_beams++;
        sum->under_floor_bps += floor_bps - figures->rate_bps;
    }
    merge(&tally->all, figures);
}

Figures tally_finish(const Tally *tally, const Parameters *parameters)
{
    const BeamFigures *all = &tally->all;
    Figures figures = tally->figures;
    figures.served = all->carriers;
    figures.rate_bps = all->rate_bps;
    figures.shannon_bps = all->shannon_bps;
    figures.asked_bps = all->asked_bps;
    figures.delivered_bps = all->delivered_bps;
    figures.power_w = parameters->link.direction == LINK_UP ? (double)NAN : all->power_w;
    figures.contradictions = parameters_contradict(parameters);
    figures.violations = figures.contradictions + all->violations +
                         budget_is_broken(parameters->payload.power_w, figures.power_w);
    figures.span = all->carriers ? all->highest_channel - all->lowest_channel : 0;
    figures.min_sinr_db = all->carriers ? all->min_sinr_db : NAN;
    figures.reuse =
        all->carriers ? (double)channel_count(parameters) * figures.beams / all->carriers : NAN;
    return figures;
}

Figures figures_of_plan(const Model *model)
{
    Tally tally = {0};
    for (int beam = 0; beam < model->scenario.beam_count; beam++) {
        const int ahead = int_min(beam + 2, model->scenario.beam_count - 1);
        FOR_EACH_CARRIER (channel, &model->scenario, ahead) {
            model_prefetch(model, ahead, channel);
        }
        const BeamFigures figures = figures_of_beam(model, beam);
        tally_add(&tally, &model->scenario, beam, &model->asked[beam], &figures);
    }
    return tally_finish(&tally, &model->scenario.parameters);
}

/* Positive if `a` is the greater by more than the rounding of sums as large as `scale`. */
static int compare_sums(double a, double b, double scale)
{
    return (a > b + 1e-12 * scale) - (b > a + 1e-12 * scale);
}

static bool delivers_more(const Figures *a, const Figures *b)
{
    const int orders[] = {
        b->unserved_beams - a->unserved_beams,
        compare_sums(b->under_floor_bps, a->under_floor_bps, a->asked_bps),
        compare_sums(a->weighted_bps, b->weighted_bps, a->weighted_bps),
        compare_sums(b->power_w, a->power_w, a->power_w),
    };
    for (int i = 0; i < COUNT_OF(orders); i++) {
        if (orders[i] != 0) {
            return orders[i] > 0;
        }
    }
    return a->served < b->served;
}

bool figures_better(const Figures *a, const Figures *b, Objective objective)
{
    if (objective == OBJECTIVE_TRAFFIC) {
        return delivers_more(a, b);
    }
    if (a->starved != b->starved) {
        return a->starved < b->starved;
    }
    if (objective == OBJECTIVE_FAIR && a->min_share != b->min_share) {
        return a->min_share > b->min_share;
    }
    if (objective == OBJECTIVE_RATE && a->rate_bps != b->rate_bps) {
        return a->rate_bps > b->rate_bps;
    }
    if (a->served != b->served) {
        return a->served > b->served;
    }
    if (objective == OBJECTIVE_SPAN && a->span != b->span) {
        return a->span < b->span;
    }
    return a->rate_bps > b->rate_bps;
}
