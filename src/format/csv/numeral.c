#include "beamplan/format/csv/numeral.h"

#include "beamplan/base/memory.h"

#include <string.h>

static const char marks[] = {[DECIMAL_POINT] = '.', [DECIMAL_COMMA] = ','};

static size_t digit_count(const char *text)
{
    size_t count = 0;
    while (text[count] >= '0' && text[count] <= '9') {
        count++;
    }
    return count;
}

static const char *after_sign(const char *text)
{
    if (strncmp(text, "\u2212", 3) == 0 || strncmp(text, "\u2013", 3) == 0) {
        return text + 3;
    }
    return text + (*text == '-' || *text == '+');
}

/* The length of a separator of thousands at `at`, or 0. */
static size_t separator_length(const char *at, DecimalMark mark)
{
    static const char *const separators[] = {",", ".", " ", "'", "\u00a0", "\u202f", "\u2019"};
    for (int i = 0; *at && *at != marks[mark] && i < COUNT_OF(separators); i++) {
        const size_t length = strlen(separators[i]);
        if (strncmp(at, separators[i], length) == 0 && digit_count(at + length) == 3) {
            return length;
        }
    }
    return 0;
}

/* Where the whole part of a number ends, with its groups. */
static const char *after_whole(const char *digits, DecimalMark mark)
{
    const size_t lead = digit_count(digits);
    const char *first = digits + lead;
    const size_t length =
        lead >= 1 && lead <= 3 && *digits != '0' ? separator_length(first, mark) : 0;
    const char *at = first;
    while (length > 0 && strncmp(at, first, length) == 0 && separator_length(at, mark)) {
        at += length + 3;
    }
    return at;
}

static bool reads_with(const char *digits, DecimalMark mark)
{
    const char *at = after_whole(digits, mark);
    const bool grouped = at > digits + digit_count(digits);
    if (*at == marks[mark]) {
        at += 1 + digit_count(at + 1);
    }
    return *at != '.' && *at != ',' && !(grouped && (*at == 'e' || *at == 'E'));
}

/* The mark of a number such as 1,250, which reads both ways; or none, for one such as 1250. */
static DecimalMark doubtful_mark(const char *digits)
{
    const char next = digits[digit_count(digits)];
    return next == '.' ? DECIMAL_POINT : next == ',' ? DECIMAL_COMMA : DECIMAL_UNKNOWN;
}

void numeral_observe(DecimalEvidence *evidence, const char *text, bool small)
{
    const char *digits = after_sign(text);
    const bool point = reads_with(digits, DECIMAL_POINT);
    const bool comma = reads_with(digits, DECIMAL_COMMA);
    if (point != comma) {
        evidence->certain[point ? DECIMAL_POINT : DECIMAL_COMMA] = true;
    } else if (point) {
        (small ? evidence->certain : evidence->doubtful)[doubtful_mark(digits)] = true;
    }
}

DecimalMark numeral_conclude(const DecimalEvidence *evidence, bool semicolons)
{
    const bool point = evidence->certain[DECIMAL_POINT];
    const bool comma = evidence->certain[DECIMAL_COMMA];
    if (point || comma) {
        return point == comma ? DECIMAL_UNKNOWN : point ? DECIMAL_POINT : DECIMAL_COMMA;
    }
    if (evidence->doubtful[semicolons ? DECIMAL_POINT : DECIMAL_COMMA]) {
        return DECIMAL_UNKNOWN;
    }
    return semicolons ? DECIMAL_COMMA : DECIMAL_POINT;
}

static bool choose_mark(const char *text, DecimalRule rule, DecimalMark *mark, Error *error)
{
    const char *digits = after_sign(text);
    const bool point = reads_with(digits, DECIMAL_POINT);
    const bool comma = reads_with(digits, DECIMAL_COMMA);
    if (!point && !comma) {
        return FAIL(error, "'%s' is not a number", text);
    }
    if (point && comma) {
        *mark = doubtful_mark(digits) == DECIMAL_UNKNOWN ? DECIMAL_POINT : rule.mark;
        return *mark != DECIMAL_UNKNOWN ||
               FAIL(error,
                    "the mark in '%s' may part decimals or thousands; say decimal=point or "
                    "decimal=comma",
                    text);
    }
    *mark = point ? DECIMAL_POINT : DECIMAL_COMMA;
    return !rule.stated || *mark == rule.mark ||
           FAIL(error, "'%s' does not go with decimal=%s", text, point ? "comma" : "point");
}

bool numeral_plain(const char *text, DecimalRule rule, char plain[NUMERAL_SIZE], Error *error)
{
    DecimalMark mark;
    if (strlen(text) >= NUMERAL_SIZE) {
        return FAIL(error, "'%.40s...' is too long for a number", text);
    }
    if (!choose_mark(text, rule, &mark, error)) {
        return false;
    }
    const char *digits = after_sign(text);
    const char *end = after_whole(digits, mark);
    /* The mark is settled, so 5.000 must not look doubtful again. */
    const bool whole = *end == marks[mark] && end > digits && strcmp(end + 1, "000") == 0;
    for (const char *at = text; *at && !(whole && at == end); at++) {
        if (at == end && *at == ',') {
            *plain++ = '.';
        } else if (at < digits || at >= end || digit_count(at) > 0) {
            *plain++ = *at;
        }
    }
    *plain = '\0';
    return true;
}
