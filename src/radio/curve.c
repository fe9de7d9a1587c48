#include "beamplan/radio/curve.h"

#include "beamplan/base/memory.h"

#include <stdlib.h>
#include <string.h>

static double inner_slope(const CutPoint *at)
{
    const double left = at[0].angle_deg - at[-1].angle_deg;
    const double right = at[1].angle_deg - at[0].angle_deg;
    const double before = (at[0].gain_db - at[-1].gain_db) / left;
    const double after = (at[1].gain_db - at[0].gain_db) / right;
    if (before * after <= 0) {
        return 0;
    }
    return 3 * (left + right) / ((2 * right + left) / before + (right + 2 * left) / after);
}

bool curve_init(Curve *curve, const CutPoint *points, int count, Error *error)
{
    *curve = (Curve){NEW_ARRAY(CutPoint, count), NEW_ARRAY(double, count), count};
    if (!curve->points || !curve->slopes) {
        curve_free(curve);
        return FAIL_MEMORY(error);
    }
    memcpy(curve->points, points, (size_t)count * sizeof *points);
    for (int i = 1; i + 1 < count; i++) {
        curve->slopes[i] = inner_slope(&points[i]);
    }
    return true;
}

void curve_free(Curve *curve)
{
    free(curve->points);
    free(curve->slopes);
    *curve = (Curve){0};
}

double curve_gain_db(const Curve *curve, double angle_deg)
{
    const CutPoint *points = curve->points;
    int low = 0;
    int high = curve->count - 1;
    if (angle_deg <= points[low].angle_deg) {
        return points[low].gain_db;
    }
    if (angle_deg >= points[high].angle_deg) {
        return points[high].gain_db;
    }
    while (high - low > 1) {
        const int middle = (low + high) / 2;
        *(points[middle].angle_deg <= angle_deg ? &low : &high) = middle;
    }
    const double width = points[high].angle_deg - points[low].angle_deg;
    const double t = (angle_deg - points[low].angle_deg) / width;
    const double rise = points[high].gain_db - points[low].gain_db;
    const double bow = (1 - t) * curve->slopes[low] - t * curve->slopes[high];
    return points[low].gain_db + rise * t * t * (3 - 2 * t) + width * t * (1 - t) * bow;
}
