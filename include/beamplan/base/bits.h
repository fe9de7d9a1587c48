/* Sets of small numbers, such as channels or beams, as arrays of bits. */
#ifndef BEAMPLAN_BASE_BITS_H
#define BEAMPLAN_BASE_BITS_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

typedef uint64_t BitWord;

enum { WORD_BITS = 64 };

static inline int bit_words(int bits)
{
    return (bits + WORD_BITS - 1) / WORD_BITS;
}

static inline bool bits_has(const BitWord *set, int bit)
{
    return set[(unsigned)bit / WORD_BITS] >> ((unsigned)bit % WORD_BITS) & 1;
}

static inline void bits_put(BitWord *set, int bit, bool present)
{
    const BitWord mask = (BitWord)1 << ((unsigned)bit % WORD_BITS);
    BitWord *word = &set[(unsigned)bit / WORD_BITS];
    *word = present ? *word | mask : *word & ~mask;
}

/* The first member at or after `from`, or -1. */
static inline int bits_next(const BitWord *set, int words, int from)
{
    for (int word = from / WORD_BITS, shift = from % WORD_BITS; word < words; word++, shift = 0) {
        const BitWord rest = set[word] >> shift;
        if (rest) {
            return word * WORD_BITS + shift + __builtin_ctzll(rest);
        }
    }
    return -1;
}

/* Declares `bit`. The body may remove the current member. */
#define FOR_EACH_BIT(bit, set, words)                                                              \
    for (int(bit) = bits_next(set, words, 0); (bit) >= 0; (bit) = bits_next(set, words, (bit) + 1))

static inline int bits_size(const BitWord *set, int words)
{
    int size = 0;
    for (int word = 0; word < words; word++) {
        size += set[word] ? __builtin_popcountll(set[word]) : 0;
    }
    return size;
}

static inline bool bits_equal(const BitWord *a, const BitWord *b, int words)
{
    return memcmp(a, b, (size_t)words * sizeof *a) == 0;
}

#endif
