#include "beamplan/planner/bound/conflicts.h"

#include "beamplan/base/memory.h"

#include <stdlib.h>

/* Marks, in a square of bits, each pair of which one alone pushes the other under. Channel 0 has
 * the least noise, and the margin is on the far side, so that a bound may rest on this. */
static void mark_pairs(const Model *model, ChannelWord *pairs, double *rooms)
{
    const int beams = model->scenario.beam_count;
    const int layers = model->field.layers;
    const size_t words = (size_t)channel_words(beams);
    double least_room = INFINITY;
    for (int i = 0; i < beams * layers; i++) {
        rooms[i] = model->load_limit * (1 + LOAD_MARGIN) -
                   model_layer_noise(model, i / layers, 0, i % layers);
        rooms[i] =
            rooms[i] < 0 ? INFINITY : rooms[i]; /* it can hold nothing, so it is in no one's way */
        least_room = fmin(least_room, rooms[i]);
    }
    for (int source = 0; model->coupling.stride > 0 && source < beams; source++) {
        const float *row = coupling_row(&model->coupling, source);
        for (int i = 0; i < beams * layers; i++) {
            if (row[i] > least_room && row[i] > rooms[i]) {
                channels_put(&pairs[(size_t)source * words], i / layers, true);
                channels_put(&pairs[(size_t)(i / layers) * words], source, true);
            }
        }
    }
}

static bool list_conflicts(Conflicts *conflicts, const Model *model, int beam, ChannelWord *rivals)
{
    const NeighbourList *list = &model->neighbours.lists[beam];
    int count = conflicts->starts[beam];
    int next = 0;
    for (int i = 0; i < list->count; i++) {
        channels_put(rivals, list->items[i].beam, true);
    }
    FOR_EACH_CHANNEL (other, rivals, channel_words(model->scenario.beam_count)) {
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

bool conflicts_find(Conflicts *conflicts, const Model *model, Error *error)
{
    const int beams = model->scenario.beam_count;
    const int words = channel_words(beams);
    ChannelWord *pairs = NEW_ARRAY(ChannelWord, beams * words);
    double *rooms = NEW_ARRAY(double, beams * model->field.layers);
    *conflicts = (Conflicts){NEW_ARRAY(Neighbour, 1), NEW_ARRAY(int, beams + 1), 1,
                             model->scenario.parameters.plan.guard};
    bool ok = pairs && rooms && conflicts->items && conflicts->starts;
    if (ok) {
        mark_pairs(model, pairs, rooms);
    }
    for (int beam = 0; ok && beam < beams; beam++) {
        ok = list_conflicts(conflicts, model, beam, &pairs[beam * words]);
    }
    free(pairs);
    free(rooms);
    return ok || FAIL_MEMORY(error);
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
