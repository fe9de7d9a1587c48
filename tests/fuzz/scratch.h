/* The folder that fuzzed commands work in. The linker sends text_file_read and text_file_write
 * through this module, which refuses every path outside that folder. */
#ifndef TESTS_FUZZ_SCRATCH_H
#define TESTS_FUZZ_SCRATCH_H

#include <stddef.h>

/* Makes a new, empty folder the working one. */
void scratch_enter(void);

/* Removes it, and returns to the folder before. */
void scratch_leave(void);

void scratch_write(const char *name, const void *bytes, size_t size);

#endif
