/* Lower bounds on the span, after Gamst, "Some lower bounds for a class of frequency assignment
 * problems". The carriers of a clique stand in a row, `step` channels apart at least; those of one
 * member, the centre, may need a wider berth from all the rest. */
#ifndef BEAMPLAN_PLANNER_SPAN_STRAIN_H
#define BEAMPLAN_PLANNER_SPAN_STRAIN_H

#include "beamplan/planner/bound/bound.h"

typedef struct {
    int beams[MAX_CLIQUE]; /* the centre first */
    int count;
    int step;
    int centre_step; /* the channels that each of the centre's carriers takes up */
    int span;        /* for all their demand */
} Strain;

enum { MAX_STRAINS = 96 };

/* The tightest that differ, tightest first. */
typedef struct {
    Strain items[MAX_STRAINS];
    int count;
} Strains;

bool strains_find(Strains *strains, const Model *model, const Conflicts *conflicts, Error *error);

#endif
