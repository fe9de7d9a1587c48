#include "beamplan/planner/span/strain.h"

#include <string.h>

static bool same_strain(const Strain *a, const Strain *b)
{
    return a->count == b->count && a->step == b->step && a->centre_step == b->centre_step &&
           memcmp(a->beams, b->beams, (size_t)a->count * sizeof(int)) == 0;
}

static void offer(Strains *strains, const Model *model, Strain *strain)
{
    /* With two polarisations, one of them carries at least half. */
    const int sides = model->scenario.parameters.band.polarisations;
    double channels = (double)strain->centre_step * model->demand[strain->beams[0]];
    for (int i = 1; i < strain->count; i++) {
        channels += (double)strain->step * model->demand[strain->beams[i]];
    }
    strain->span = (int)fmin(ceil(channels / sides) - strain->centre_step, 1e9);
    int at = 0;
    for (; at < strains->count && strains->items[at].span >= strain->span; at++) {
        if (same_strain(&strains->items[at], strain)) {
            return;
        }
    }
    if (at < MAX_STRAINS) {
        strains->count = int_min(strains->count + 1, MAX_STRAINS);
        memmove(&strains->items[at + 1], &strains->items[at],
                (size_t)(strains->count - 1 - at) * sizeof *strain);
        strains->items[at] = *strain;
    }
}

/* The centre, with the members that must keep `berth` channels from it. */
static void offer_star(Strains *strains, const Model *model, const Conflicts *conflicts,
                       const Strain *clique, int centre, int berth)
{
    const int guard = model->scenario.parameters.plan.guard;
    Strain star = {.beams = {centre},
                   .count = 1,
                   .step = clique->step,
                   .centre_step = int_min(guard, 2 * berth - clique->step)};
    for (int i = 0; i < clique->count; i++) {
        if (conflicts_separation(conflicts, centre, clique->beams[i]) >= berth) {
            star.beams[star.count++] = clique->beams[i];
        }
    }
    if (star.count > 1 && star.centre_step > star.step) {
        offer(strains, model, &star);
    }
}

static bool offer_cliques(Strains *strains, const Model *model, const Conflicts *conflicts,
                          int separation, Error *error)
{
    const Parameters *parameters = &model->scenario.parameters;
    const int step = int_min(separation, parameters->plan.guard);
    Cliques cliques;
    const bool ok = cliques_find(&cliques, model, conflicts, separation, error);
    for (int i = 0; ok && i < cliques.count; i++) {
        Strain clique = {.count = clique_size(&cliques, i), .step = step, .centre_step = step};
        memcpy(clique.beams, clique_members(&cliques, i), (size_t)clique.count * sizeof(int));
        offer(strains, model, &clique);
        for (int rule = 0; rule < parameters->plan.spacing.count; rule++) {
            for (int centre = 0; centre < clique.count; centre++) {
                offer_star(strains, model, conflicts, &clique, clique.beams[centre],
                           parameters->plan.spacing.items[rule].channels);
            }
        }
    }
    cliques_free(&cliques);
    return ok;
}

bool strains_find(Strains *strains, const Model *model, const Conflicts *conflicts, Error *error)
{
    const Parameters *parameters = &model->scenario.parameters;
    strains->count = 0;
    for (int beam = 0; beam < model->scenario.beam_count; beam++) {
        if (model->demand[beam] > 0) {
            offer(strains, model,
                  &(Strain){.beams = {beam},
                            .count = 1,
                            .step = parameters->plan.guard,
                            .centre_step = parameters->plan.guard});
        }
    }
    bool ok = offer_cliques(strains, model, conflicts, 1, error);
    for (int rule = 0; ok && rule < parameters->plan.spacing.count; rule++) {
        const int separation = parameters->plan.spacing.items[rule].channels;
        ok = separation == 1 || offer_cliques(strains, model, conflicts, separation, error);
    }
    return ok;
}
