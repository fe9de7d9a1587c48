#include "beamplan/network/channels.h"

#include <ctype.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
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

/* Returns false if no channel of that link overlaps the range. One that only touches it does not,
 * and a single frequency on an edge belongs to the channel above. */
static bool add_overlapping(const Parameters *parameters, LinkDirection direction,
                            const double range_hz[2], BitWord *set)
{
    const double touch = 1e-6; /* of a channel: far above rounding, far below any real overlap */
    const double spacing_hz = parameters->band.spacing_hz;
    const double edge_hz = channel_frequency_hz(parameters, direction, 0) - spacing_hz / 2;
    const double from = floor((range_hz[0] - edge_hz) / spacing_hz + touch);
    const double to = fmax(floor((range_hz[1] - edge_hz) / spacing_hz - touch), from);
    bool any = false;
    for (int channel = 0; channel < channel_count(parameters); channel++) {
        const int frequency = channel % parameters->band.channels;
        if (frequency >= from && frequency <= to) {
            bits_put(set, channel, true);
            any = true;
        }
    }
    return any;
}

static NumberText edge_text(const Parameters *parameters, LinkDirection direction, int edge)
{
    const double first_hz = channel_frequency_hz(parameters, direction, 0);
    return si_text(first_hz + (edge - 0.5) * parameters->band.spacing_hz, 10, "Hz");
}

static bool add_frequencies(const char *item, const Parameters *parameters, BitWord *set,
                            Error *error)
{
    const Range frequencies = {UNIT_HZ, 1, 1e12};
    double range_hz[2] = {0};
    QuantityList list = {item, '-', NULL};
    for (int i = 0; i < 2 && list.next; i++) {
        NumberText end;
        if (!quantity_list_take(&list, frequencies, &end, error) ||
            !quantity_parse(end.text, frequencies, &range_hz[i], error)) {
            return false;
        }
        range_hz[1] = range_hz[i];
    }
    if (list.next || range_hz[1] < range_hz[0]) {
        return FAIL(error, "'%s' is not a rising range such as 1626MHz-1628MHz", item);
    }
    const LinkDirection first = parameters->link.direction == LINK_DOWN ? LINK_DOWN : LINK_UP;
    const LinkDirection second = first == LINK_UP ? LINK_DOWN : LINK_UP;
    bool any = add_overlapping(parameters, first, range_hz, set);
    if (!any || parameters->link.direction == LINK_BOTH) {
        any |= add_overlapping(parameters, second, range_hz, set);
    }
    return any || FAIL(error, "no channel lies at %s; the %slink runs from %s to %s", item,
                       first == LINK_UP ? "up" : "down", edge_text(parameters, first, 0).text,
                       edge_text(parameters, first, parameters->band.channels).text);
}

/* Up to a comma or a space, unless that stands before a unit or beside a dash. */
static size_t item_length(const char *text)
{
    size_t length = strcspn(text, ", ");
    while (text[length] == ' ' && length > 0 &&
           (text[length - 1] == '-' || text[length + 1] == '-' ||
            isalpha((unsigned char)text[length + 1]))) {
        length += 1 + strcspn(text + length + 1, ", ");
    }
    return length;
}

bool channels_read(const char *text, const Parameters *parameters, BitWord *set, Error *error)
{
    if (!strpbrk(text, "zZeE")) { /* neither a unit nor an exponent */
        return channels_parse(text, channel_count(parameters), set, error);
    }
    for (const char *at = text; *at; at += strspn(at, ", ")) {
        char item[96];
        const size_t length = item_length(at);
        if (length >= sizeof item) {
            return FAIL(error, "'%.80s' is not a list of channels or frequencies", at);
        }
        snprintf(item, sizeof item, "%.*s", (int)length, at);
        at += length;
        if (!(isdigit((unsigned char)item[0]) && strpbrk(item, "zZeE")
                  ? add_frequencies(item, parameters, set, error)
                  : channels_parse(item, channel_count(parameters), set, error))) {
            return false;
        }
    }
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
