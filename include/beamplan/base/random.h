/* Seeded random numbers, the same on every machine: the SplitMix64 generator. */
#ifndef BEAMPLAN_BASE_RANDOM_H
#define BEAMPLAN_BASE_RANDOM_H

#include <stdint.h>

/* Any value is a good seed. */
typedef struct {
    uint64_t state;
} Random;

static inline uint64_t random_bits(Random *random)
{
    uint64_t bits = random->state += 0x9E3779B97F4A7C15U;
    bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EBU;
    return bits ^ (bits >> 31);
}

/* In 0..count-1. */
static inline int random_below(Random *random, int count)
{
    return (int)(((random_bits(random) >> 32) * (uint64_t)count) >> 32);
}

/* In [low, high). */
static inline double random_between(Random *random, double low, double high)
{
    return low + (high - low) * (double)(random_bits(random) >> 11) * 0x1p-53;
}

#endif
