/* The bits of a float, which for a positive one rise about as its logarithm does. */
#ifndef BEAMPLAN_BASE_FLOAT_BITS_H
#define BEAMPLAN_BASE_FLOAT_BITS_H

#include "beamplan/base/vectors.h"

#include <stdint.h>
#include <string.h>

static ALWAYS_INLINE int32_t float_bits(float value)
{
    int32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

#endif
