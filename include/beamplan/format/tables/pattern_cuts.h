/* Makes a round antenna pattern of measured cuts, whatever file they came from. */
#ifndef BEAMPLAN_FORMAT_TABLES_PATTERN_CUTS_H
#define BEAMPLAN_FORMAT_TABLES_PATTERN_CUTS_H

#include "beamplan/network/scenario.h"

enum { MAX_PATTERN_POINTS = 100000, MAX_PATTERN_CUTS = 721, MAX_PATTERN_SAMPLES = 2000000 };

/* A stored point: from the axis, and relative to the peak. */
#define PATTERN_ANGLE_RANGE ((Range){UNIT_DEG, 0, 180})
#define PATTERN_GAIN_RANGE ((Range){UNIT_DB, -400, 0})

/* The axis must lie within the main lobe. */
#define PATTERN_AXIS_GAIN_RANGE ((Range){UNIT_DB, -3, 0})

typedef struct {
    int cut;
    int line;
    CutPoint point; /* from -180 to 360 deg; the gain of a null is -INFINITY */
} PatternSample;

typedef struct {
    double peak_db; /* in the file; taken off every gain */
    bool two_sided; /* the cuts were folded, keeping the higher side */
    int cuts;
    double width_deg; /* between the half-power points */
} PatternFacts;

/* Replaces the scenario's pattern, and selects it. Reorders `samples`; `name` is for errors. */
bool pattern_cuts_adopt(const char *name, PatternSample *samples, int count, Scenario *scenario,
                        PatternFacts *facts, Error *error);

#endif
