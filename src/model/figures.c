#include "beamplan/model/figures.h"

#include "beamplan/model/rules.h"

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
    into->violations += more->violations;
}

void figures_add_carrier(BeamFigures *figures, const Parameters *parameters,
                         const ModcodLadder *ladder, int channel, double load)
{
    const double sinr_db = -10 / M_LN10 * log(load); /* log is much faster than log10 */
    const Modcod *modcod = modcod_best(ladder, sinr_db);
    const int frequency =
        channel < parameters->band.channels ? channel : channel - parameters->band.channels;
    const BeamFigures one = {
        .carriers = 1,
        .lowest_channel = frequency,
        .highest_channel = frequency,
        .min_sinr_db = sinr_db,
        .rate_bps = modcod ? parameters->carrier.symbol_rate_hz * modcod->bits_per_symbol : 0,
        .shannon_bps = parameters->carrier.symbol_rate_hz * log2(1 + 1 / load),
    };
    merge(figures, &one);
}

BeamFigures figures_of_beam(const Model *model, int beam)
{
    BeamFigures figures = {.lowest_channel = -1, .highest_channel = -1, .min_sinr_db = NAN};
    FOR_EACH_CARRIER (channel, &model->scenario, beam) {
        const double load = model_load(model, beam, channel);
        figures_add_carrier(&figures, &model->scenario.parameters, &model->ladder, channel, load);
        figures.violations += !(load <= model->load_limit);
    }
    figures.violations +=
        rules_count_clashes(model, beam) + (figures.carriers > model->demand[beam]);
    return figures;
}

void tally_add(Tally *tally, const Beam *beam, int demand, const BeamFigures *figures)
{
    Figures *sum = &tally->figures;
    const double share = figures->carriers < demand ? (double)figures->carriers / demand : 1;
    sum->min_share = sum->beams++ == 0 ? share : fmin(sum->min_share, share);
    sum->open_beams += beam_is_open(beam);
    sum->demand += demand;
    sum->starved += demand > 0 && figures->carriers == 0;
    sum->unmet += beam_is_open(beam) ? 0 : int_max(demand - figures->carriers, 0);
    merge(&tally->all, figures);
}

Figures tally_finish(const Tally *tally, const Parameters *parameters)
{
    const BeamFigures *all = &tally->all;
    Figures figures = tally->figures;
    figures.served = all->carriers;
    figures.rate_bps = all->rate_bps;
    figures.shannon_bps = all->shannon_bps;
    figures.violations = all->violations;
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
        tally_add(&tally, &model->scenario.beams[beam], model->demand[beam], &figures);
    }
    return tally_finish(&tally, &model->scenario.parameters);
}

bool figures_better(const Figures *a, const Figures *b, Objective objective)
{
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
