/* A carrier's rate as a function of its NSR, by one look-up on the bits of a float. */
#ifndef BEAMPLAN_PLANNER_TRAFFIC_RATE_CURVE_H
#define BEAMPLAN_PLANNER_TRAFFIC_RATE_CURVE_H

#include "beamplan/base/float_bits.h"
#include "beamplan/model/model.h"

enum { CURVE_BINS = 512 };

/* The rate of a carrier within the margin of the protection ratio; one under the ratio has twice
 * this. It is negative, so that such a carrier is worse than none and can be told from one that
 * closes no modcod. */
#define LOST_RATE (-0.25F)

/* A line, with at most one modcod's step in it. */
typedef struct {
    float base;
    float slope;
    float edge; /* the highest NSR that earns `step` */
    float step;
} CurveBin;

typedef struct {
    CurveBin bins[CURVE_BINS];
    int32_t lowest_bits;
    int shift;
    float limit; /* the highest NSR that is valid, which is over the curve's own by the margin */
} RateCurve;

/* Rates are in units of `unit_bps`. At `smoothing` 0 they are the modcods' steps, and at 1 a ramp
 * from the foot of each to the next. Every threshold is raised by the share `margin`. */
void rate_curve_init(RateCurve *curve, const Model *model, double unit_bps, double smoothing,
                     double margin);

static ALWAYS_INLINE float rate_curve_at(const RateCurve *curve, float nsr)
{
    const int index =
        (int_max(float_bits(nsr), curve->lowest_bits) - curve->lowest_bits) >> curve->shift;
    const CurveBin *bin = &curve->bins[int_min(index, CURVE_BINS - 1)];
    return bin->base + bin->slope * nsr + (float)(nsr <= bin->edge) * bin->step +
           (float)(nsr > curve->limit) * LOST_RATE;
}

#endif
