#include "beamplan/planner/bound/conflicts.h"

#include "beamplan/base/memory.h"

#include <stdlib.h>

enum { SOURCES_BETWEEN_POLLS = 64 };

/* Marks, in a square of bits, each pair of which one alone pushes the other under. Channel 0 has
 * the least noise, and the margin is on the far side, so that a bound may rest on this. */
static bool mark_pairs(const Model *model, BitWord *pairs, double *rooms, const Job *job,
                       Error *error)
{
    const int beams = model->scenario.beam_count;
    const int layers = model->field.layers;
    const size_t words = (size_t)bit_words(beams);

    for (int i = 0; i < beams * layers; i++) {
        rooms[i] = model->nsr_limit * (1 + NSR_MARGIN) -
                   model_layer_noise(model, i / layers, 0, i % layers);
        rooms[i] =
            rooms[i] < 0 ? INFINITY : rooms[i]; /* it can hold nothing, so it is in no one's way */
    }
    for (int source = 0; !coupling_is_silent(&model->coupling) && source < beams; source++) {
        for (int victim = 0; victim < beams; victim++) {
            for (int layer = 0; layer < layers; layer++) {
                if (coupling_between(&model->coupling, victim, source, layer) >
                    rooms[victim * layers + layer]) {
                    bits_put(&pairs[(size_t)source * words], victim, true);
                    bits_put(&pairs[(size_t)victim * words], source, true);
                }
            }
        }
        if (source % SOURCES_BETWEEN_POLLS == 0 &&
            !job_continue(job, "bounding", (double)source / beams, error)) {
            return false;
        }
    }
    return true;
}

static bool list_conflicts(Conflicts *conflicts, const Model *model, int beam, BitWord *rivals)
{
    const NeighbourList *list = &model->neighbours.lists[beam];
    int count = conflicts->starts[beam];
    int next = 0;
    for (int i = 0; i < list->count; i++) {
        bits_put(rivals, list->items[i].beam, true);
    }
    FOR_EACH_BIT (other, rivals, bit_words(model->scenario.beam_count)) {
        Neighbour *items =
            array_grow(conflicts->items, &conflicts->capacity, count + 1, sizeof *items);
        if (!items) {
            return false;
        }
        conflicts->items = items;
        items[count] = next < list->count && list->items[next].beam == other
                           ? list->items[next++]
                           : (Neighbour){other, 1};
        conflicts->widest = int_max(conflicts->widest, items[count++].separation);
    }
    conflicts->starts[beam + 1] = count;
    return true;
}

static bool find(Conflicts *conflicts, const Model *model, bool by_sinr, const Job *job,
                 Error *error)
{
    const int beams = model->scenario.beam_count;
    const int words = bit_words(beams);
    BitWord *pairs = NEW_ARRAY(BitWord, beams * words);
    double *rooms = NEW_ARRAY(double, beams * model->field.layers);
    *conflicts = (Conflicts){NEW_ARRAY(Neighbour, 1), NEW_ARRAY(int, beams + 1), 1,
                             model->scenario.parameters.plan.guard};
    bool ok = ((pairs && rooms && conflicts->items && conflicts->starts) || FAIL_MEMORY(error)) &&
              (!by_sinr || mark_pairs(model, pairs, rooms, job, error));
    for (int beam = 0; ok && beam < beams; beam++) {
        ok = list_conflicts(conflicts, model, beam, &pairs[beam * words]) || FAIL_MEMORY(error);
    }
    free(pairs);
    free(rooms);
    return ok;
}

bool conflicts_find(Conflicts *conflicts, const Model *model, const Job *job, Error *error)
{
    return find(conflicts, model, true, job, error);
}

bool conflicts_of_spacing(Conflicts *conflicts, const Model *model, Error *error)
{
    return find(conflicts, model, false, &(Job){0}, error);
}

void conflicts_free(Conflicts *conflicts)
{
    free(conflicts->items);
    free(conflicts->starts);
    *conflicts = (Conflicts){0};
}

int conflicts_separation(const Conflicts *conflicts, int a, int b)
{
    int low = conflicts->starts[a];
    int high = conflicts->starts[a + 1];
    while (low < high) {
        const int middle = (low + high) / 2;
        if (conflicts->items[middle].beam < b) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low < conflicts->starts[a + 1] && conflicts->items[low].beam == b
               ? conflicts->items[low].separation
               : 0;
}
