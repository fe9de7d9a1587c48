/* The colours of a map, by what they are for. */
#ifndef BEAMPLAN_FORMAT_LAYERS_TINT_H
#define BEAMPLAN_FORMAT_LAYERS_TINT_H

enum { GROUP_TINTS = 12, HEAT_TINTS = 7 };

typedef enum {
    TINT_NONE,
    TINT_QUIET,
    TINT_ALARM,
    TINT_GROUP,                           /* the first of those that only differ */
    TINT_HEAT = TINT_GROUP + GROUP_TINTS, /* the first of a scale, from low and dark */
    TINT_COUNT = TINT_HEAT + HEAT_TINTS,
} Tint;

/* Wraps round. */
static inline Tint tint_group(int index)
{
    return (Tint)(TINT_GROUP + index % GROUP_TINTS);
}

/* For `step` of so many, spread over the whole scale. */
static inline Tint tint_heat(int step, int steps)
{
    return (Tint)(TINT_HEAT + (steps > 1 ? step * (HEAT_TINTS - 1) / (steps - 1) : HEAT_TINTS - 1));
}

#endif
