#include "support/check.h"

#include <math.h>
#include <string.h>

void check_near(double actual, double expected, double tolerance, const char *what,
                const char *file, int line)
{
    if (!(fabs(actual - expected) <= tolerance)) {
        print_error("%s is %.10g, not %.10g +- %g\n", what, actual, expected, tolerance);
        _fail(file, line);
    }
}

void check_order(double lower, double higher, const char *what, const char *file, int line)
{
    if (!(lower <= higher)) {
        print_error("%s: %.10g is not at most %.10g\n", what, lower, higher);
        _fail(file, line);
    }
}

void check_contains(const char *text, const char *part, const char *file, int line)
{
    if (!text || !strstr(text, part)) {
        print_error("\"%s\" is not in:\n%s\n", part, text ? text : "(nothing)");
        _fail(file, line);
    }
}

void check_ok(bool ok, const Error *error, const char *file, int line)
{
    if (!ok) {
        print_error("%s\n", error->text);
        _fail(file, line);
    }
}
