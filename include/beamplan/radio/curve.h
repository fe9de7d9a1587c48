/* A curve through given points that never overshoots them (Fritsch and Butland, "A method for
 * constructing local monotone piecewise cubic interpolants"). */
#ifndef BEAMPLAN_RADIO_CURVE_H
#define BEAMPLAN_RADIO_CURVE_H

#include "beamplan/base/error.h"

/* One point of a pattern cut. */
typedef struct {
    double angle_deg;
    double gain_db;
} CutPoint;

typedef struct {
    CutPoint *points;
    double *slopes;
    int count;
} Curve;

/* Copies at least one point, in strictly rising order of angle. */
bool curve_init(Curve *curve, const CutPoint *points, int count, Error *error);
void curve_free(Curve *curve);

/* Level beyond both ends. */
double curve_gain_db(const Curve *curve, double angle_deg);

#endif
