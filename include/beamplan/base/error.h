/* Failure as a value: a function that can fail returns false and says why in an Error. */
#ifndef BEAMPLAN_BASE_ERROR_H
#define BEAMPLAN_BASE_ERROR_H

#include <stdbool.h>

#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

enum { ERROR_SIZE = 768 };

/* One line with no full stop: what is wrong, and what would be right. */
typedef struct {
    char text[ERROR_SIZE];
    bool located; /* the text starts with a file and line */
} Error;

void error_set(Error *error, const char *format, ...) PRINTF_LIKE(2);

/* Puts "FILE:LINE: " first, unless the error already has a place, which is the more exact. */
void error_locate(Error *error, const char *file, long line);

/* Puts context before the message. */
void error_prefix(Error *error, const char *format, ...) PRINTF_LIKE(2);
void error_append(Error *error, const char *format, ...) PRINTF_LIKE(2);

/* For `return FAIL(error, ...)`. Macros, so that static analysis sees the false. */
#define FAIL(error, ...) (error_set(error, __VA_ARGS__), false)
#define FAIL_WITHIN(error, ...) (error_prefix(error, __VA_ARGS__), false)
#define FAIL_AT(error, file, line, ...)                                                            \
    (error_set(error, __VA_ARGS__), error_locate(error, file, line), false)
#define FAIL_MEMORY(error) FAIL(error, "out of memory")

#endif
