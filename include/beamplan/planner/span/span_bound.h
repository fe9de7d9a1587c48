/* Lower bounds on the span, after Gamst, "Some lower bounds for a class of frequency assignment
 * problems". The carriers of a clique stand in a row, `step` channels apart at least; those of one
 * member, the centre, may need a wider berth from all the rest. */
#ifndef BEAMPLAN_PLANNER_SPAN_SPAN_BOUND_H
#define BEAMPLAN_PLANNER_SPAN_SPAN_BOUND_H

#include "beamplan/planner/bound/cliques.h"

typedef struct {
    int beams[MAX_CLIQUE]; /* the centre first */
    int count;
    int step;
    int centre_step; /* the channels that each of the centre's carriers takes up */
    int span;        /* for all their demand */
} SpanBound;

enum { MAX_SPAN_BOUNDS = 96 };

/* The tightest that differ, tightest first. */
typedef struct {
    SpanBound items[MAX_SPAN_BOUNDS];
    int count;
} SpanBounds;

bool span_bounds_find(SpanBounds *span_bounds, const Model *model, const Conflicts *conflicts,
                      const Job *job, Error *error);

#endif
