/* The entry point for libFuzzer. The variable FUZZ_TARGET names the target. */
#include "fuzz/targets.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    const char *name = getenv("FUZZ_TARGET");
    for (const FuzzTarget *target = fuzz_targets; name && target->name; target++) {
        if (strcmp(name, target->name) == 0) {
            fuzz_run(target, bytes, size);
            return 0;
        }
    }
    fputs("Set FUZZ_TARGET to the name of a folder in tests/fuzz/corpus.\n", stderr);
    _Exit(2);
}
