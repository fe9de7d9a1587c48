#include "beamplan/planner/span/span_bound.h"

#include <limits.h>
#include <string.h>

static bool same_bound(const SpanBound *a, const SpanBound *b)
{
    return a->count == b->count && a->step == b->step && a->centre_step == b->centre_step &&
           memcmp(a->beams, b->beams, (size_t)a->count * sizeof(int)) == 0;
}

static void offer(SpanBounds *span_bounds, const Model *model, SpanBound *bound)
{
    /* With two polarisations, one of them carries at least half. */
    const int sides = model->scenario.parameters.band.polarisations;
    double channels = (double)bound->centre_step * model->demand[bound->beams[0]];
    for (int i = 1; i < bound->count; i++) {
        channels += (double)bound->step * model->demand[bound->beams[i]];
    }
    bound->span = (int)fmin(ceil(channels / sides) - bound->centre_step, (double)INT_MAX);
    int at = 0;
    for (; at < span_bounds->count && span_bounds->items[at].span >= bound->span; at++) {
        if (same_bound(&span_bounds->items[at], bound)) {
            return;
        }
    }
    if (at < MAX_SPAN_BOUNDS) {
        span_bounds->count = int_min(span_bounds->count + 1, MAX_SPAN_BOUNDS);
        memmove(&span_bounds->items[at + 1], &span_bounds->items[at],
                (size_t)(span_bounds->count - 1 - at) * sizeof *bound);
        span_bounds->items[at] = *bound;
    }
}

/* The centre, with the members that must keep `berth` channels from it. */
static void offer_star(SpanBounds *span_bounds, const Model *model, const Conflicts *conflicts,
                       const SpanBound *clique, int centre, int berth)
{
    const int guard = model->scenario.parameters.plan.guard;
    SpanBound star = {.beams = {centre},
                      .count = 1,
                      .step = clique->step,
                      .centre_step = int_min(guard, 2 * berth - clique->step)};
    for (int i = 0; i < clique->count; i++) {
        if (conflicts_separation(conflicts, centre, clique->beams[i]) >= berth) {
            star.beams[star.count++] = clique->beams[i];
        }
    }
    if (star.count > 1 && star.centre_step > star.step) {
        offer(span_bounds, model, &star);
    }
}

static bool offer_cliques(SpanBounds *span_bounds, const Model *model, const Conflicts *conflicts,
                          int separation, const Job *job, Error *error)
{
    const Parameters *parameters = &model->scenario.parameters;
    const int step = int_min(separation, parameters->plan.guard);
    Cliques cliques;
    const bool ok = cliques_find(&cliques, model, conflicts, separation, job, error);
    for (int i = 0; ok && i < cliques.count; i++) {
        SpanBound clique = {.count = clique_size(&cliques, i), .step = step, .centre_step = step};
        memcpy(clique.beams, clique_members(&cliques, i), (size_t)clique.count * sizeof(int));
        offer(span_bounds, model, &clique);
        for (int rule = 0; rule < parameters->plan.spacing.count; rule++) {
            for (int centre = 0; centre < clique.count; centre++) {
                offer_star(span_bounds, model, conflicts, &clique, clique.beams[centre],
                           parameters->plan.spacing.items[rule].channels);
            }
        }
    }
    cliques_free(&cliques);
    return ok;
}

bool span_bounds_find(SpanBounds *span_bounds, const Model *model, const Conflicts *conflicts,
                      const Job *job, Error *error)
{
    const Parameters *parameters = &model->scenario.parameters;
    span_bounds->count = 0;
    for (int beam = 0; beam < model->scenario.beam_count; beam++) {
        if (model->demand[beam] > 0) {
            offer(span_bounds, model,
                  &(SpanBound){.beams = {beam},
                               .count = 1,
                               .step = parameters->plan.guard,
                               .centre_step = parameters->plan.guard});
        }
    }
    bool ok = offer_cliques(span_bounds, model, conflicts, 1, job, error);
    for (int rule = 0; ok && rule < parameters->plan.spacing.count; rule++) {
        const int separation = parameters->plan.spacing.items[rule].channels;
        ok =
            separation == 1 || offer_cliques(span_bounds, model, conflicts, separation, job, error);
    }
    return ok;
}
