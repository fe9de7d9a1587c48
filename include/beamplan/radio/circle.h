/* The circle, as the satellite sees it, that best fits a curve on the ground. */
#ifndef BEAMPLAN_RADIO_CIRCLE_H
#define BEAMPLAN_RADIO_CIRCLE_H

#include "beamplan/radio/geometry.h"

typedef struct {
    Direction centre;
    double radius_rad; /* the mean distance of the curve from the centre */
    double least_rad;
    double most_rad;
} Circle;

/* For at least one point, joined in order; the curve may be open. Stretches that only follow the
 * horizon do not count, unless there is nothing else. */
Circle circle_fit(const Orbit *orbit, const Place *points, int count);

#endif
