/* Arrays on the heap. Nothing here exits: a failed allocation is the caller's to report. */
#ifndef BEAMPLAN_BASE_MEMORY_H
#define BEAMPLAN_BASE_MEMORY_H

#include "beamplan/base/error.h"

#include <stddef.h>

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof((array)[0])))

/* A zeroed array, or NULL if memory ran out. An empty array is not NULL. */
void *array_new(size_t count, size_t item_size);
#define NEW_ARRAY(Type, count) ((Type *)array_new((size_t)(count), sizeof(Type)))

/* The same, on huge pages if the system offers them: page faults cost as much as filling it. */
void *array_new_large(size_t count, size_t item_size);

/* Returns `items`, moved if need be, with room for `needed`; or NULL, leaving `items` as it was. */
void *array_grow(void *items, int *capacity, int needed, size_t item_size);

/* Within `count` items, replaces `removed` at `at` by `inserted` zeroed ones. There must be room.
 */
void array_splice(void *items, size_t item_size, int count, int at, int removed, int inserted);

/* Refuses a request beyond what this process may use, before the kernel would kill it for that. */
bool memory_check(double bytes, const char *purpose, Error *error);

#endif
