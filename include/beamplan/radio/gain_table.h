/* A pattern's east cut as cubic pieces, some thirty times faster than its formula.
 *
 * Each piece is checked against the formula when it is made. One that is off by more than a part
 * in ten million, as at a step or a corner, is dropped, and there the formula answers. */
#ifndef BEAMPLAN_RADIO_GAIN_TABLE_H
#define BEAMPLAN_RADIO_GAIN_TABLE_H

#include "beamplan/base/job.h"
#include "beamplan/radio/pattern.h"

typedef struct {
    const Pattern *pattern;
    double (*pieces)[4]; /* coefficients, lowest power first; NaN where dropped */
    int count;           /* pieces[count] is a dropped piece that stands for all beyond */
    double pieces_per_rad;
    bool vectors;
} GainTable;

/* Directions laid out for vector code. */
typedef struct {
    double *u;
    double *v;
    double *w;
    double *scale; /* of the beam whose pattern is read */
} DirectionArrays;

/* `pattern` must outlive the table. With a zero span, every answer comes from the formula. Free the
 * table whether or not this succeeds. */
bool gain_table_build(GainTable *table, const Pattern *pattern, double span_rad, const Job *job,
                      Error *error);
void gain_table_free(GainTable *table);

/* As pattern_cut and pattern_gain. */
double gain_table_cut(const GainTable *table, double angle_rad);
double gain_table_gain(const GainTable *table, Direction axis, Direction point, double scale);

/* gain_table_gain between `fixed` and each of `many`, at `scale` times that one's own. Patterns
 * are symmetric, so either end may be the axis. */
void gain_table_sweep(const GainTable *table, Direction fixed, double scale,
                      const DirectionArrays *many, int count, double *gains);

#endif
