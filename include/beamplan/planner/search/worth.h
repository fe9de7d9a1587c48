/* A carrier's rate as a function of its NSR, by one table look-up on the bits of a float. */
#ifndef BEAMPLAN_PLANNER_SEARCH_WORTH_H
#define BEAMPLAN_PLANNER_SEARCH_WORTH_H

#include "beamplan/model/model.h"

#include <string.h>

enum { WORTH_STEPS = 4096 };

typedef struct {
    float values[WORTH_STEPS]; /* in units of the rate at the protection ratio */
    int32_t lowest_bits;
    int shift;
} Worth;

/* `smoothing` runs from 0, the true staircase of modcods, to 1, a slope through its steps, which
 * shows a search the way to the next one. */
void worth_init(Worth *worth, const Model *model, double smoothing);

static inline float worth_of(const Worth *worth, float nsr)
{
    int32_t bits;
    memcpy(&bits, &nsr, sizeof bits);
    const int step = (int_max(bits, worth->lowest_bits) - worth->lowest_bits) >> worth->shift;
    return worth->values[int_min(step, WORTH_STEPS - 1)];
}

#endif
