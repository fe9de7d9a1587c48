/* Sets of channels, as text. Bits past the last channel are always clear. */
#ifndef BEAMPLAN_NETWORK_CHANNELS_H
#define BEAMPLAN_NETWORK_CHANNELS_H

#include "beamplan/base/bits.h"
#include "beamplan/base/text.h"
#include "beamplan/network/parameters.h"

enum { MAX_CHANNEL_WORDS = 2 * MAX_BAND_CHANNELS / WORD_BITS };

/* Adds those of a list such as "3,6,10-14" or "0-60/3" (every third), or "all". */
bool channels_parse(const char *text, int channels, BitWord *set, Error *error);

/* The same as users type it: an item may also be a frequency or a range, such as 1626-1628MHz, for
 * every channel that overlaps it, on either polarisation. The planned link is tried first. */
bool channels_read(const char *text, const Parameters *parameters, BitWord *set, Error *error);

/* In the form that channels_parse reads; nothing for an empty set. */
void channels_format(const BitWord *set, int words, Text *out);

#endif
