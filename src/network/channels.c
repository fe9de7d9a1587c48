#include "beamplan/network/channels.h"

#include <ctype.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Reads a number after `lead`, if that is next. -1 means malformed. */
static long read_part(const char **text, const char *lead, long absent)
{
    if (strncmp(*text, lead, strlen(lead)) != 0) {
        return absent;
    }
    *text += strlen(lead);
    if (!isdigit((unsigned char)**text)) {
        return -1;
    }
    char *end;
    const long number = strtol(*text, &end, 10);
    *text = end;
    return number < INT_MAX ? number : INT_MAX;
}

bool channels_parse(const char *text, int channels, BitWord *set, Error *error)
{
    if (strcasecmp(text, "all") == 0) {
        for (int channel = 0; channel < channels; channel++) {
            bits_put(set, channel, true);
        }
        return true;
    }
    const char *at = text;
    do {
        const long first = read_part(&at, "", -1);
        const long last = read_part(&at, "-", first);
        const long step = read_part(&at, "/", 1);
        if (first < 0 || last < first || step < 1 || (*at && *at != ',' && *at != ' ')) {
            return FAIL(error, "'%.80s' is not a list of channels such as 3,6,10-14", text);
        }
        if (last >= channels) {
            return FAIL(error, "there is no channel %ld; they run from 0 to %d", last,
                        channels - 1);
        }
        for (long channel = first; channel <= last; channel += step) {
            bits_put(set, (int)channel, true);
        }
        at += strspn(at, ", ");
    } while (*at);
    return true;
}

void channels_format(const BitWord *set, int words, Text *out)
{
    const char *separator = "";
    for (int first = bits_next(set, words, 0); first >= 0; separator = ",") {
        const int step = bits_next(set, words, first + 1) - first;
        int last = first;
        int members = 1;
        for (; step > 0 && bits_next(set, words, last + 1) == last + step; members++) {
            last += step;
        }
        if (step == 1 && members >= 3) {
            text_format(out, "%s%d-%d", separator, first, last);
        } else if (members >= 5) {
            text_format(out, "%s%d-%d/%d", separator, first, last, step);
        } else {
            text_format(out, "%s%d", separator, first);
            last = first;
        }
        first = bits_next(set, words, last + 1);
    }
}
