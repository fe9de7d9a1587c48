/* An array that copies share until one is written to. NULL is the empty array. */
#ifndef BEAMPLAN_BASE_SHARED_H
#define BEAMPLAN_BASE_SHARED_H

#include "beamplan/base/error.h"

#include <stddef.h>

typedef struct SharedArray SharedArray;

SharedArray *shared_retain(SharedArray *array);
void shared_release(SharedArray *array);

int shared_count(const SharedArray *array);
const void *shared_items(const SharedArray *array);

/* Compares bytes, so items must have no padding. */
bool shared_equal(const SharedArray *a, const SharedArray *b);

/* Appends `count` items, leaving other owners with what they had. */
bool shared_append(SharedArray **array, const void *items, int count, size_t item_size,
                   Error *error);

#endif
