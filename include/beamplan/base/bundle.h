/* Files built into the program: those in scenarios/ and src/data/. */
#ifndef BEAMPLAN_BASE_BUNDLE_H
#define BEAMPLAN_BASE_BUNDLE_H

#include <stddef.h>

typedef struct {
    const char *name;  /* without its folder */
    const char *bytes; /* terminated */
    size_t size;
} BundledFile;

/* Made by bundle.sh; ends with a NULL name. */
extern const BundledFile bundled_files[];

/* NULL if there is none. */
const BundledFile *bundle_find(const char *name);

#endif
