/* cmocka, with the comparisons that it lacks. */
#ifndef TESTS_SUPPORT_CHECK_H
#define TESTS_SUPPORT_CHECK_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "beamplan/base/error.h"
#include "beamplan/base/memory.h"

/* Fails on NaN. */
#define assert_near(actual, expected, tolerance)                                                   \
    check_near(actual, expected, tolerance, #actual, __FILE__, __LINE__)
#define assert_at_least(actual, least) check_order(least, actual, #actual, __FILE__, __LINE__)
#define assert_at_most(actual, most) check_order(actual, most, #actual, __FILE__, __LINE__)
#define assert_contains(text, part) check_contains(text, part, __FILE__, __LINE__)

/* For a call that fills `error`, whose text is shown if it fails. */
#define assert_ok(call, error) check_ok(call, error, __FILE__, __LINE__)

/* Defines a test, which has no use for cmocka's state. */
#define TEST(name) static void name(void **state __attribute__((unused)))

void check_near(double actual, double expected, double tolerance, const char *what,
                const char *file, int line);
void check_order(double lower, double higher, const char *what, const char *file, int line);
void check_contains(const char *text, const char *part, const char *file, int line);
void check_ok(bool ok, const Error *error, const char *file, int line);

#endif
