/* The lexical side of the command language: words, quotes, ";" and "#" comments.
 *
 * A quote opens only at the start of a word or after "=" or "in:", so 55°02'N needs none. Inside
 * double quotes, \\, \" and \xNN are escapes; inside single quotes there are none. */
#ifndef BEAMPLAN_SHELL_WORDS_H
#define BEAMPLAN_SHELL_WORDS_H

#include "beamplan/base/text.h"

enum { MAX_LINE_BYTES = 1 << 20, MAX_WORDS = 256 };

/* One command. Starts zeroed, and may be filled again and again. */
typedef struct {
    const char *items[MAX_WORDS];
    bool quoted[MAX_WORDS]; /* the word began with a quote, so it is no option */
    int count;
    Text typed; /* the command as it was written */
    Text storage;
} Words;

/* The length of NAME in a word of the form NAME=VALUE; 0 for any other word. */
size_t option_name_length(const char *word);

void words_free(Words *words);

/* Splits the command at `*cursor`, and moves past it and its ";" but never past the end of the
 * line. There may be no words. On failure the cursor is at the end of the line. */
bool words_read(Words *words, const char **cursor, Error *error);

#endif
