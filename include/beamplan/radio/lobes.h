/* The side lobes of a pattern, and the envelope through their peaks. */
#ifndef BEAMPLAN_RADIO_LOBES_H
#define BEAMPLAN_RADIO_LOBES_H

#include "beamplan/base/job.h"
#include "beamplan/radio/pattern.h"

typedef struct {
    CutPoint *peaks; /* outward from the main lobe, each at its worst bearing */
    int count;
    int capacity;
} Lobes;

/* Finds the peaks within `span_rad` of the axis. Free `lobes` whether or not this succeeds. */
bool lobes_list(const Pattern *pattern, double span_rad, const Job *job, Lobes *lobes,
                Error *error);
void lobes_free(Lobes *lobes);

/* The curve that leaves the main lobe at the level of the first peak and passes through every
 * peak. It is left empty if there are no side lobes. */
bool lobes_smooth(const Pattern *pattern, double span_rad, const Job *job, Curve *envelope,
                  Error *error);

/* The whole of `spec`, with its envelope. A Pattern is freed whether or not this succeeds. */
bool pattern_build(Pattern *pattern, const PatternSpec *spec, const Job *job, Error *error);

#endif
