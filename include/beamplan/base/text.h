/* A growing string. Running out of memory sets `failed`, so a writer checks once, at the end. */
#ifndef BEAMPLAN_BASE_TEXT_H
#define BEAMPLAN_BASE_TEXT_H

#include "beamplan/base/error.h"

#include <stdarg.h>
#include <stddef.h>

typedef struct {
    char *bytes; /* terminated; NULL while empty */
    size_t length;
    size_t capacity;
    bool failed;
} Text;

void text_free(Text *text);
void text_clear(Text *text);

/* Never NULL. */
const char *text_string(const Text *text);

void text_add(Text *text, const char *string);
void text_add_bytes(Text *text, const char *bytes, size_t length);
void text_format(Text *text, const char *format, ...) PRINTF_LIKE(2);
void text_vformat(Text *text, const char *format, va_list arguments)
    __attribute__((format(printf, 2, 0)));

/* Adds `string` safe for a terminal: control characters and malformed bytes become \xNN. */
void text_add_visible(Text *text, const char *string);

/* Adds `string` as one word of the command language, quoted if it has to be. */
void text_add_word(Text *text, const char *string);

/* Adds `string` folded at spaces to `width` columns, each line indented and ended. */
void text_add_wrapped(Text *text, const char *string, int indent, int width);

/* "s" unless `count` is one. */
const char *plural(long count);

#endif
