/* Runs sh for tests of the real program. */
#ifndef TESTS_SUPPORT_SHELL_H
#define TESTS_SUPPORT_SHELL_H

#include "support/rig.h"

/* Runs a script in the rig's folder, which is also its HOME, with the built beamplan on its PATH
 * and the top of the source tree in TOP. Returns the exit status, and leaves all that was printed
 * on either stream in `rig->text`. */
int shell_run(Rig *rig, const char *format, ...) PRINTF_LIKE(2);

/* The same for a script that must end with `status` and print `part`. */
#define assert_shell(rig, status, part, ...)                                                       \
    check_shell(rig, shell_run(rig, __VA_ARGS__), status, part, __FILE__, __LINE__)

void check_shell(const Rig *rig, int actual, int expected, const char *part, const char *file,
                 int line);

/* For cmocka: they make `*state` a rig, and close it. */
int shell_setup(void **state);
int shell_teardown(void **state);

#endif
