#include "coarse.h"

#include "beamplan/base/memory.h"
#include "beamplan/planner/published/blocks.h"

#include <limits.h>
#include <stdlib.h>

/* Channels in a polarisation: the cluster sizes up to 12, their halves for two polarisations, and 5
 * for the layouts that are no lattice. Adding 16 and 24 did not help in the four cases tried. */
static const int widths[] = {2, 3, 4, 5, 6, 7, 9, 12};

typedef struct {
    Annealer *fine;
    Scenario start;
    Scenario shrunk;
    Conflicts conflicts;
    Incumbent best; /* in the shrunk band */
    Annealer annealer;
} Coarse;

static int shrunk_channel(const Coarse *coarse, int channel)
{
    const int frequencies = coarse->start.parameters.band.channels;
    const int width = coarse->shrunk.parameters.band.channels;
    return channel / frequencies * width + channel % frequencies * width / frequencies;
}

/* A channel is pinned if any part of it is, and banned if most of it is. */
static void shrink_marks(Coarse *coarse, int beam)
{
    const Scenario *start = &coarse->start;
    Scenario *shrunk = &coarse->shrunk;
    const int channels = channel_count(&start->parameters);
    for (int channel = 0; channel < channels;) {
        const int into = shrunk_channel(coarse, channel);
        int bans_ahead = 0;
        bool pinned = false;
        for (; channel < channels && shrunk_channel(coarse, channel) == into; channel++) {
            bans_ahead += scenario_marked(start, beam, MARK_BANNED, channel) ? 1 : -1;
            pinned |= scenario_marked(start, beam, MARK_HELD, channel);
        }
        bits_put(scenario_marks(shrunk, beam, MARK_HELD), into, pinned);
        bits_put(scenario_marks(shrunk, beam, MARK_PINNED), into, pinned);
        bits_put(scenario_marks(shrunk, beam, MARK_BANNED), into, !pinned && bans_ahead > 0);
    }
}

/* The budgets are left to the stretching. */
static bool shrink(Coarse *coarse, int width, Error *error)
{
    Scenario *shrunk = &coarse->shrunk;
    Parameters *parameters = &shrunk->parameters;
    const int frequencies = coarse->start.parameters.band.channels;
    if (!scenario_copy(shrunk, &coarse->start, error)) {
        return false;
    }
    memset(shrunk->marks, 0,
           (size_t)(shrunk->beam_count * MARK_COUNT * shrunk->words) * sizeof(BitWord));
    if (!scenario_set(shrunk, parameter_find("band.channels", error), number_text(width).text,
                      error)) {
        return false;
    }
    parameters->payload.power_w = parameters->payload.beam_power_w = NAN;
    for (int rule = 0; rule < parameters->plan.spacing.count; rule++) {
        int *channels = &parameters->plan.spacing.items[rule].channels;
        *channels = (*channels * width + frequencies - 1) / frequencies;
    }
    for (int beam = 0; beam < shrunk->beam_count; beam++) {
        shrink_marks(coarse, beam);
        beam_set_demand(&shrunk->beams[beam], BEAM_DEMAND,
                        ceil((double)coarse->fine->allowances[beam] * width / frequencies));
    }
    return true;
}

static bool search_shrunk(Coarse *coarse, double work, Error *error)
{
    Annealer *fine = coarse->fine;
    Annealer *annealer = &coarse->annealer;
    Model *model = fine->model;
    Figures figures;
    coarse->best.known = false;
    bool ok = model_sync(model, &coarse->shrunk, &fine->steady, error) &&
              conflicts_find(&coarse->conflicts, model, &fine->steady, error) &&
              annealer_init(annealer, model, &coarse->conflicts, NULL, &coarse->best, &fine->steady,
                            error) &&
              incumbent_offer(&coarse->best, model, &figures, error);
    if (ok) {
        for (int beam = 0; beam < model->scenario.beam_count; beam++) {
            const int quota = (int)lround((double)fine->quotas[beam] * model->field.channels /
                                          channel_count(&coarse->start.parameters));
            annealer->quotas[beam] = int_min(int_max(quota, 1), annealer->allowances[beam]);
        }
        annealer->job = fine->job;
        annealer->random.state = random_bits(&fine->random);
        annealer->work_done = fine->work_done;
        annealer->work_allowed = fine->work_allowed;
        ok = annealer_run(annealer, schedule_for_carriers(work, figures.demand), error);
        annealer_spend(fine, annealer->work_done - fine->work_done);
    }
    annealer_free(annealer);
    conflicts_free(&coarse->conflicts);
    return ok;
}

/* In two passes, so that the first beams in the list do not spend a budget before the last have a
 * carrier. */
static bool stretch(Coarse *coarse, Error *error)
{
    Annealer *fine = coarse->fine;
    Model *model = fine->model;
    const bool budgeted = !isnan(coarse->start.parameters.payload.power_w);
    Figures figures;
    if (!model_sync(model, &coarse->start, &fine->steady, error)) {
        return false;
    }
    for (int pass = budgeted ? 0 : 1; pass < 2; pass++) {
        for (int beam = 0; beam < model->scenario.beam_count && !fine->interrupted; beam++) {
            BitWord offered[MAX_CHANNEL_WORDS] = {0};
            for (int channel = 0; channel < model->field.channels; channel++) {
                bits_put(offered, channel,
                         scenario_marked(&coarse->best.plan, beam, MARK_HELD,
                                         shrunk_channel(coarse, channel)));
            }
            blocks_take(model, beam, offered, int_min(model->demand[beam], pass ? INT_MAX : 1));
            annealer_spend(fine, 0);
        }
    }
    return incumbent_offer(fine->incumbent, model, &figures, error);
}

bool coarse_seed(Annealer *annealer, double work, Error *error)
{
    Coarse *coarse = NEW_ARRAY(Coarse, 1);
    if (!coarse) {
        return FAIL_MEMORY(error);
    }
    coarse->fine = annealer;
    coarse->best.objective =
        annealer->incumbent->objective == OBJECTIVE_FAIR ? OBJECTIVE_FAIR : OBJECTIVE_SERVED;
    bool ok = scenario_copy(&coarse->start, &annealer->model->scenario, error);
    for (int i = 0; ok && i < COUNT_OF(widths) && !annealer->interrupted &&
                    widths[i] < coarse->start.parameters.band.channels;
         i++) {
        ok = shrink(coarse, widths[i], error) &&
             search_shrunk(coarse, work / COUNT_OF(widths), error) && stretch(coarse, error);
    }
    scenario_free(&coarse->start);
    scenario_free(&coarse->shrunk);
    scenario_free(&coarse->best.plan);
    free(coarse);
    return ok;
}
