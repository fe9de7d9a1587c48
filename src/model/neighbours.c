#include "beamplan/model/neighbours.h"

#include "beamplan/base/memory.h"

#include <stdlib.h>

static int position(const NeighbourList *list, int beam)
{
    int at = list->count;
    while (at > 0 && list->items[at - 1].beam >= beam) {
        at--;
    }
    return at;
}

static bool insert(NeighbourList *list, Neighbour neighbour)
{
    Neighbour *items = array_grow(list->items, &list->capacity, list->count + 1, sizeof *items);
    if (!items) {
        return false;
    }
    list->items = items;
    const int at = position(list, neighbour.beam);
    array_splice(items, sizeof *items, list->count++, at, 0, 1);
    items[at] = neighbour;
    return true;
}

/* Ties `beam` to its neighbours among the first `end` beams. */
static bool attach(Neighbours *neighbours, const Payload *payload, int beam, int end, Error *error)
{
    for (int other = 0; other < end; other++) {
        const int separation = other == beam ? 0 : payload_separation(payload, beam, other);
        if (separation > 0 && !(insert(&neighbours->lists[beam], (Neighbour){other, separation}) &&
                                insert(&neighbours->lists[other], (Neighbour){beam, separation}))) {
            return FAIL_MEMORY(error);
        }
    }
    return true;
}

static void detach(Neighbours *neighbours, int beam)
{
    NeighbourList *own = &neighbours->lists[beam];
    for (; own->count > 0; own->count--) {
        NeighbourList *list = &neighbours->lists[own->items[own->count - 1].beam];
        array_splice(list->items, sizeof(Neighbour), list->count, position(list, beam), 1, 0);
        list->count--;
    }
}

bool neighbours_build(Neighbours *neighbours, const Payload *payload, Error *error)
{
    neighbours_free(neighbours);
    neighbours->lists = NEW_ARRAY(NeighbourList, payload->cell_count);
    if (!neighbours->lists) {
        return FAIL_MEMORY(error);
    }
    neighbours->count = payload->cell_count;
    for (int beam = 0; beam < payload->cell_count; beam++) {
        if (!attach(neighbours, payload, beam, beam, error)) {
            return false;
        }
    }
    return true;
}

void neighbours_free(Neighbours *neighbours)
{
    for (int beam = 0; beam < neighbours->count; beam++) {
        free(neighbours->lists[beam].items);
    }
    free(neighbours->lists);
    *neighbours = (Neighbours){0};
}

bool neighbours_update(Neighbours *neighbours, const Payload *payload, int beam, Error *error)
{
    detach(neighbours, beam);
    return attach(neighbours, payload, beam, payload->cell_count, error);
}

bool neighbours_splice(Neighbours *neighbours, int at, int removed, int inserted, Error *error)
{
    NeighbourList *lists = reallocarray(
        neighbours->lists, (size_t)neighbours->count + (size_t)inserted + 1, sizeof *lists);
    if (!lists) {
        return FAIL_MEMORY(error);
    }
    neighbours->lists = lists;
    for (int beam = at; beam < at + removed; beam++) {
        detach(neighbours, beam);
        free(lists[beam].items);
    }
    array_splice(lists, sizeof *lists, neighbours->count, at, removed, inserted);
    neighbours->count += inserted - removed;
    for (int beam = 0; beam < neighbours->count; beam++) {
        for (int i = 0; i < lists[beam].count; i++) {
            Neighbour *neighbour = &lists[beam].items[i];
            neighbour->beam += neighbour->beam >= at ? inserted - removed : 0;
        }
    }
    return true;
}
