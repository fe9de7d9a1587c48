#include "beamplan/shell/words.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

void words_free(Words *words)
{
    text_free(&words->typed);
    text_free(&words->storage);
    words->count = 0;
}

size_t option_name_length(const char *word)
{
    const size_t length =
        strspn(word, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_");
    return word[length] == '=' ? length : 0;
}

/* The length of the blank at `at`, or 0. No-break spaces come with text pasted from documents. */
static int blank_length(const char *at)
{
    if (*at == ' ' || *at == '\t' || *at == '\r') {
        return 1;
    }
    return strncmp(at, "\u00a0", 2) == 0 ? 2 : 0;
}

static bool ends_line(char letter)
{
    return letter == '\0' || letter == '\n';
}

/* Returns the escaped byte, or the backslash itself if no escape follows. */
static char read_escape(const char **cursor)
{
    const char *at = *cursor;
    if (at[0] == '\\' || at[0] == '"') {
        *cursor += 1;
        return at[0];
    }
    if (at[0] == 'x' && isxdigit((unsigned char)at[1]) && isxdigit((unsigned char)at[2]) &&
        (at[1] != '0' || at[2] != '0')) {
        const char digits[] = {at[1], at[2], '\0'};
        *cursor += 3;
        return (char)strtol(digits, NULL, 16);
    }
    return '\\';
}

static bool read_quoted(const char **cursor, Text *out, Error *error)
{
    const char quote = *(*cursor)++;
    while (**cursor != quote) {
        if (ends_line(**cursor)) {
            return FAIL(error, "the quote %c is not closed", quote);
        }
        char letter = *(*cursor)++;
        if (letter == '\\' && quote == '"') {
            letter = read_escape(cursor);
        }
        text_add_bytes(out, &letter, 1);
    }
    ++*cursor;
    return true;
}

static bool is_quote(char letter)
{
    return letter == '"' || letter == '\'';
}

static bool read_word(const char **cursor, Text *out, Error *error)
{
    const char *start = *cursor;
    for (bool may_quote = true;
         !ends_line(**cursor) && **cursor != ';' && !blank_length(*cursor);) {
        if (may_quote && is_quote(**cursor)) {
            if (!read_quoted(cursor, out, error)) {
                return false;
            }
            may_quote = false;
        } else {
            may_quote =
                **cursor == '=' || (*cursor - start >= 2 && strncmp(*cursor - 2, "in:", 3) == 0);
            text_add_bytes(out, (*cursor)++, 1);
        }
    }
    text_add_bytes(out, "", 1);
    return true;
}

static bool split(Words *words, const char **cursor, Error *error)
{
    const char *first = NULL;
    const char *last = NULL;
    for (;; last = *cursor) {
        while (blank_length(*cursor)) {
            *cursor += blank_length(*cursor);
        }
        if (ends_line(**cursor) || **cursor == ';' || **cursor == '#') {
            break;
        }
        if (words->count == MAX_WORDS) {
            return FAIL(error, "a command may have at most %d words", MAX_WORDS);
        }
        first = first ? first : *cursor;
        words->quoted[words->count++] = is_quote(**cursor);
        if (!read_word(cursor, &words->storage, error)) {
            return false;
        }
    }
    if (first && last - first > MAX_LINE_BYTES) {
        return FAIL(error, "a command may have at most %d bytes", MAX_LINE_BYTES);
    }
    if (first) {
        text_add_bytes(&words->typed, first, (size_t)(last - first));
    }
    return !(words->storage.failed || words->typed.failed) || FAIL_MEMORY(error);
}

bool words_read(Words *words, const char **cursor, Error *error)
{
    words->count = 0;
    text_clear(&words->typed);
    text_clear(&words->storage);
    const bool ok = split(words, cursor, error);
    *cursor += ok && **cursor == ';' ? 1 : strcspn(*cursor, "\n");
    if (!ok) {
        words->count = 0;
    }
    const char *word = words->storage.bytes;
    for (int i = 0; i < words->count; i++, word += strlen(word) + 1) {
        words->items[i] = word;
    }
    return ok;
}
