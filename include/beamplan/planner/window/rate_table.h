/* A carrier's rate as a function of its NSR, by one table look-up on the bits of a float. */
#ifndef BEAMPLAN_PLANNER_WINDOW_RATE_TABLE_H
#define BEAMPLAN_PLANNER_WINDOW_RATE_TABLE_H

#include "beamplan/base/float_bits.h"
#include "beamplan/model/model.h"

#include <string.h>

enum { RATE_STEPS = 4096 };

typedef struct {
    float values[RATE_STEPS]; /* in units of the rate at the protection ratio */
    int32_t lowest_bits;
    int shift;
} RateTable;

/* `smoothing` runs from 0, the true staircase of modcods, to 1, a slope through its steps, which
 * shows a search the way to the next one. */
void rate_table_init(RateTable *table, const Model *model, double smoothing);

static inline float rate_table_at(const RateTable *table, float nsr)
{
    const int32_t bits = float_bits(nsr);
    const int step = (int_max(bits, table->lowest_bits) - table->lowest_bits) >> table->shift;
    return table->values[int_min(step, RATE_STEPS - 1)];
}

#endif
