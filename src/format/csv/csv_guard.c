#include "csv_guard.h"

#include <string.h>

/* The length of the blank at `at`, or 0. */
static size_t blank_length(const char *at)
{
    return *at == ' ' || *at == '\t' || *at == '\n' ? 1 : strncmp(at, "\u00a0", 2) == 0 ? 2 : 0;
}

static size_t last_blank_length(const char *text, size_t length)
{
    if (length >= 2 && blank_length(text + length - 2) == 2) {
        return 2;
    }
    return length >= 1 ? blank_length(text + length - 1) : 0;
}

bool csv_needs_guard(const char *text)
{
    text += strspn(text, "'");
    return *text &&
           (strchr("=+-@\r", *text) || blank_length(text) || last_blank_length(text, strlen(text)));
}

const char *csv_unguard(const char *cell, size_t *length)
{
    if (cell[0] == '\'' && csv_needs_guard(cell)) {
        --*length;
        return cell + 1;
    }
    for (size_t blank; (blank = blank_length(cell)); cell += blank) {
        *length -= blank;
    }
    for (size_t blank; (blank = last_blank_length(cell, *length));) {
        *length -= blank;
    }
    return cell;
}
