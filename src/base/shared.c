#include "beamplan/base/shared.h"

#include "beamplan/base/memory.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

struct SharedArray {
    atomic_int owners;
    int count;
    int capacity;
    size_t item_size;
    char *items;
};

SharedArray *shared_retain(SharedArray *array)
{
    if (array) {
        atomic_fetch_add(&array->owners, 1);
    }
    return array;
}

void shared_release(SharedArray *array)
{
    if (array && atomic_fetch_sub(&array->owners, 1) == 1) {
        free(array->items);
        free(array);
    }
}

int shared_count(const SharedArray *array)
{
    return array ? array->count : 0;
}

const void *shared_items(const SharedArray *array)
{
    return array ? array->items : NULL;
}

bool shared_equal(const SharedArray *a, const SharedArray *b)
{
    if (shared_count(a) != shared_count(b)) {
        return false;
    }
    return a == b || !a || !b || memcmp(a->items, b->items, (size_t)a->count * a->item_size) == 0;
}

static bool extend(SharedArray *array, const void *items, int count)
{
    char *grown =
        array_grow(array->items, &array->capacity, array->count + count, array->item_size);
    if (!grown) {
        return false;
    }
    array->items = grown;
    memcpy(grown + (size_t)array->count * array->item_size, items,
           (size_t)count * array->item_size);
    array->count += count;
    return true;
}

bool shared_append(SharedArray **array, const void *items, int count, size_t item_size,
                   Error *error)
{
    SharedArray *old = *array;
    if (count == 0) {
        return true;
    }
    if (old && atomic_load(&old->owners) == 1) {
        return extend(old, items, count) || FAIL_MEMORY(error);
    }
    SharedArray *own = NEW_ARRAY(SharedArray, 1);
    if (!own) {
        return FAIL_MEMORY(error);
    }
    atomic_init(&own->owners, 1);
    own->item_size = item_size;
    if ((old && !extend(own, old->items, old->count)) || !extend(own, items, count)) {
        shared_release(own);
        return FAIL_MEMORY(error);
    }
    shared_release(old);
    *array = own;
    return true;
}
