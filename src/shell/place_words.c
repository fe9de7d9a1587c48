#include "place_words.h"

#include "beamplan/base/maths.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

/* Degrees, minutes and seconds with their marks apart, a hemisphere and a comma. */
enum { MAX_COORDINATE_WORDS = 8 };

typedef struct {
    bool valid;
    bool lettered; /* it names its hemisphere */
    bool loose;    /* a word after the first is a bare number, which might be something else */
} CoordinateWords;

static bool is_bare(const char *word)
{
    return isdigit((unsigned char)*word) && !word[strspn(word, "0123456789.,e+-")];
}

static CoordinateWords read_words(const char *const *words, int count, Axis axis, NumberText *out)
{
    CoordinateWords reading = {0};
    size_t length = 0;
    for (int i = 0; i < count && length < sizeof out->text; i++) {
        length += (size_t)snprintf(out->text + length, sizeof out->text - length, "%s%s",
                                   i > 0 ? " " : "", words[i]);
        reading.loose |= i > 0 && is_bare(words[i]);
    }
    if (length == 0 || length >= sizeof out->text) {
        return reading;
    }
    if (axis == AXIS_LATITUDE && out->text[length - 1] == ',') {
        out->text[length - 1] = '\0';
    }
    reading.valid = coordinate_parse(out->text, axis, &(double){0}, &(Error){0});
    reading.lettered = strpbrk(out->text, "NSEWnsew") != NULL;
    return reading;
}

/* 55.03,82.92 is a place, but 55,03 is a number with a decimal comma. */
static bool split_at_comma(const char *word, NumberText *lat, NumberText *lon)
{
    const char *comma = strchr(word, ',');
    if (!comma || !word[strspn(word, "+-0123456789,")] || strlen(word) >= sizeof lat->text) {
        return false;
    }
    snprintf(lat->text, sizeof lat->text, "%.*s", (int)(comma - word), word);
    snprintf(lon->text, sizeof lon->text, "%s", comma + 1);
    return coordinate_parse(lat->text, AXIS_LATITUDE, &(double){0}, &(Error){0}) &&
           coordinate_parse(lon->text, AXIS_LONGITUDE, &(double){0}, &(Error){0});
}

int place_words_join(const char *const *words, int count, NumberText *lat, NumberText *lon)
{
    /* The longest reading first, or 82.92 W would be east, with a word left over. */
    for (int used = int_min(count, 2 * MAX_COORDINATE_WORDS); used >= 2; used--) {
        for (int split = int_min(used - 1, MAX_COORDINATE_WORDS); split >= 1; split--) {
            const CoordinateWords first = read_words(words, split, AXIS_LATITUDE, lat);
            const CoordinateWords second =
                read_words(words + split, used - split, AXIS_LONGITUDE, lon);
            /* Only a hemisphere that stands apart, or at the end, shows where loose numbers go. */
            const bool closed =
                !second.loose || !is_bare(words[used - 1]) || strlen(words[split]) == 1;
            if (first.valid && second.valid && closed &&
                (!(first.loose || second.loose) || (first.lettered && second.lettered))) {
                return used;
            }
        }
    }
    return count > 0 && split_at_comma(words[0], lat, lon);
}
