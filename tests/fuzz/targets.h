/* What is fuzzed. Each target has a folder of inputs of the same name in tests/fuzz/corpus, and
 * aborts if a promise of the program is broken. */
#ifndef TESTS_FUZZ_TARGETS_H
#define TESTS_FUZZ_TARGETS_H

#include "beamplan/base/text.h"

typedef struct {
    const char *name; /* NULL ends the list */
    /* True if the program accepted the input. */
    bool (*run)(const Text *input);
} FuzzTarget;

extern const FuzzTarget fuzz_targets[];

/* Runs one input in a scratch folder of its own. */
bool fuzz_run(const FuzzTarget *target, const void *bytes, size_t size);

#endif
