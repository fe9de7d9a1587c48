/* Sets of channels, as arrays of bits. Bits past the last channel are always clear. */
#ifndef BEAMPLAN_NETWORK_CHANNELS_H
#define BEAMPLAN_NETWORK_CHANNELS_H

#include "beamplan/base/text.h"
#include "beamplan/network/parameters.h"

#include <stdint.h>

typedef uint64_t ChannelWord;

enum { WORD_CHANNELS = 64, MAX_CHANNEL_WORDS = 2 * MAX_BAND_CHANNELS / WORD_CHANNELS };

static inline int channel_words(int channels)
{
    return (channels + WORD_CHANNELS - 1) / WORD_CHANNELS;
}

static inline bool channels_has(const ChannelWord *set, int channel)
{
    return set[(unsigned)channel / WORD_CHANNELS] >> ((unsigned)channel % WORD_CHANNELS) & 1;
}

static inline void channels_put(ChannelWord *set, int channel, bool present)
{
    const ChannelWord bit = (ChannelWord)1 << ((unsigned)channel % WORD_CHANNELS);
    ChannelWord *word = &set[(unsigned)channel / WORD_CHANNELS];
    *word = present ? *word | bit : *word & ~bit;
}

/* The first member at or after `from`, or -1. */
static inline int channels_next(const ChannelWord *set, int words, int from)
{
    for (int word = from / WORD_CHANNELS, shift = from % WORD_CHANNELS; word < words;
         word++, shift = 0) {
        const ChannelWord rest = set[word] >> shift;
        if (rest) {
            return word * WORD_CHANNELS + shift + __builtin_ctzll(rest);
        }
    }
    return -1;
}

/* Declares `channel`. The body may remove the current member. */
#define FOR_EACH_CHANNEL(channel, set, words)                                                      \
    for (int(channel) = channels_next(set, words, 0); (channel) >= 0;                              \
         (channel) = channels_next(set, words, (channel) + 1))

int channels_size(const ChannelWord *set, int words);
bool channels_equal(const ChannelWord *a, const ChannelWord *b, int words);

/* Adds those of a list such as "3,6,10-14" or "0-60/3" (every third), or "all". */
bool channels_parse(const char *text, int channels, ChannelWord *set, Error *error);

/* In the form that channels_parse reads; nothing for an empty set. */
void channels_format(const ChannelWord *set, int words, Text *out);

#endif
