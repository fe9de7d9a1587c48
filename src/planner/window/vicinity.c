#include "beamplan/planner/window/vicinity.h"

#include "beamplan/base/memory.h"

#include <stdlib.h>
#include <string.h>

enum {
    NEAR_BEAMS = 64,    /* on a lattice, four rings */
    COMPLETE_ROW = 640, /* floats: a row this short is cheaper to follow whole */
    LEVEL_SHIFT = 20,   /* leaves a float's exponent and three more bits */
    LEVELS = 1 << (31 - LEVEL_SHIFT),
};

typedef struct {
    Vicinities *vicinities;
    const Model *model;
    const CouplingRows *rows;
    uint16_t *levels; /* [worker][beam] */
} Finder;

/* Orders couplings without sorting them. */
static uint16_t level_of(const float *layers, int count)
{
    float worst = layers[0];
    for (int layer = 1; layer < count; layer++) {
        worst = layers[layer] > worst ? layers[layer] : worst;
    }
    uint32_t bits;
    memcpy(&bits, &worst, sizeof bits);
    return (bits >> LEVEL_SHIFT) % LEVELS;
}

static void choose_members(const Finder *finder, int source, uint16_t *levels, BitWord *members)
{
    const Model *model = finder->model;
    const int beams = model->scenario.beam_count;
    int counts[LEVELS] = {0};
    int least = LEVELS;
    for (int victim = 0; victim < beams; victim++) {
        levels[victim] =
            victim == source
                ? LEVELS - 1
                : level_of(&coupling_row(finder->rows, source)[victim * model->field.layers],
                           model->field.layers);
        counts[levels[victim]]++;
    }
    for (int taken = 0; least > 0 && (taken < NEAR_BEAMS || finder->vicinities->complete);) {
        taken += counts[--least];
    }
    for (int victim = 0; victim < beams; victim++) {
        const bool bridges = victim > 0 && victim + 1 < beams && levels[victim - 1] >= least &&
                             levels[victim + 1] >= least;
        bits_put(members, victim, levels[victim] >= least || bridges);
    }
}

static void find_one(void *context, int source, int worker)
{
    const Finder *finder = context;
    const int beams = finder->model->scenario.beam_count;
    const int words = bit_words(beams);
    BitWord members[(MAX_BEAMS + WORD_BITS - 1) / WORD_BITS] = {0};
    Vicinity *vicinity = &finder->vicinities->beams[source];
    if (!coupling_is_silent(&finder->model->coupling)) {
        choose_members(finder, source, &finder->levels[worker * beams], members);
    }
    const int size = bits_size(members, words);
    vicinity->runs = NEW_ARRAY(BeamRun, finder->vicinities->complete ? 1 : size);
    vicinity->words = NEW_ARRAY(VicinityWord, int_min(size, words));
    if (!vicinity->runs || !vicinity->words) {
        return;
    }
    FOR_EACH_BIT (victim, members, words) {
        if (victim == 0 || !bits_has(members, victim - 1)) {
            vicinity->runs[vicinity->run_count++].first = victim;
        }
        vicinity->runs[vicinity->run_count - 1].count++;
    }
    for (int word = 0; word < words; word++) {
        if (members[word]) {
            vicinity->words[vicinity->word_count++] = (VicinityWord){members[word], word};
        }
    }
}

bool vicinities_find(Vicinities *vicinities, const Model *model, const CouplingRows *rows,
                     const Job *job, Error *error)
{
    const int beams = model->scenario.beam_count;
    Finder finder = {vicinities, model, rows, NEW_ARRAY(uint16_t, job_threads(job) * beams)};
    *vicinities = (Vicinities){
        .beams = NEW_ARRAY(Vicinity, beams),
        .complete =
            beams * model->field.layers <= COMPLETE_ROW || coupling_is_silent(&model->coupling),
    };
    bool ok = (finder.levels && vicinities->beams) || FAIL_MEMORY(error);
    vicinities->count = ok ? beams : 0;
    ok = ok && job_for_each(job, "preparing", beams, find_one, &finder, error);
    for (int beam = 0; ok && beam < beams; beam++) {
        ok = (vicinities->beams[beam].runs && vicinities->beams[beam].words) || FAIL_MEMORY(error);
    }
    free(finder.levels);
    return ok;
}

void vicinities_free(Vicinities *vicinities)
{
    for (int beam = 0; beam < vicinities->count; beam++) {
        free(vicinities->beams[beam].runs);
        free(vicinities->beams[beam].words);
    }
    free(vicinities->beams);
    *vicinities = (Vicinities){0};
}
