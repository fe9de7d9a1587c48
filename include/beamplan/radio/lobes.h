/* The side lobes of a pattern, and the envelope through their peaks. */
#ifndef BEAMPLAN_RADIO_LOBES_H
#define BEAMPLAN_RADIO_LOBES_H

#include "beamplan/radio/pattern.h"

typedef struct {
    CutPoint *peaks; /* outward from the main lobe, each at its worst bearing */
    int count;
    int capacity;
} Lobes;

/* Finds the peaks within `span_rad` of the axis. Free `lobes` whether or not this succeeds. */
bool lobes_find(const Pattern *pattern, double span_rad, Lobes *lobes, Error *error);
void lobes_free(Lobes *lobes);

/* The curve that leaves the main lobe at the level of the first peak and passes through every
 * peak. It is left empty if there are no side lobes. */
bool lobes_envelope(const Pattern *pattern, double span_rad, Curve *envelope, Error *error);

#endif
