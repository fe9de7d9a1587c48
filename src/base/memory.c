#include "beamplan/base/memory.h"

#include "beamplan/base/container.h"

#include <limits.h>
#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

void *array_new(size_t count, size_t item_size)
{
    return calloc(count ? count : 1, item_size);
}

void *array_new_large(size_t count, size_t item_size)
{
    const size_t huge_page = (size_t)1 << 21;
    char *items = array_new(count, item_size);
    if (items && count * item_size > 2 * huge_page) {
        const size_t lead = -(uintptr_t)items % huge_page;
        madvise(items + lead, (count * item_size - lead) / huge_page * huge_page, MADV_HUGEPAGE);
    }
    return items;
}

void *array_grow(void *items, int *capacity, int needed, size_t item_size)
{
    if (items && needed <= *capacity) {
        return items;
    }
    if (needed > INT_MAX / 2) {
        return NULL;
    }
    const int room = needed + needed / 2 + 4;
    void *grown = reallocarray(items, (size_t)room, item_size);
    if (grown) {
        *capacity = room;
    }
    return grown;
}

void array_splice(void *items, size_t item_size, int count, int at, int removed, int inserted)
{
    char *gap = (char *)items + (size_t)at * item_size;
    memmove(gap + (size_t)inserted * item_size, gap + (size_t)removed * item_size,
            (size_t)(count - at - removed) * item_size);
    memset(gap, 0, (size_t)inserted * item_size);
}

static double usable_bytes(void)
{
    double bytes = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
        bytes = fmin(bytes, (double)limit.rlim_cur);
    }
    return fmin(bytes, container_memory_bytes(""));
}

bool memory_check(double bytes, const char *purpose, Error *error)
{
    const double allowed = 0.8 * usable_bytes(); /* the rest is for everything else */
    if (bytes > allowed) {
        return FAIL(error, "%s needs %.0f MB of memory and %.0f MB can be had here", purpose,
                    bytes / 1e6, allowed / 1e6);
    }
    return true;
}
