/* A proof of how many carriers a plan can have.
 *
 * A beam holds at most its ceiling, and a clique at most one carrier on each channel. GLPK finds
 * the prices of the cliques that make the best such bound; the bound is then worked out from those
 * prices alone, so that it holds whatever the solver did. */
#ifndef BEAMPLAN_PLANNER_BOUND_BOUND_H
#define BEAMPLAN_PLANNER_BOUND_BOUND_H

#include "beamplan/planner/bound/cliques.h"

/* The clique that costs the most; it is empty if none binds. */
typedef struct {
    int beams[MAX_CLIQUE];
    int count;
    int demand;
} Bottleneck;

typedef struct {
    int carriers; /* no valid plan has more */
    double share; /* nor a higher lowest share of demand served */
    Bottleneck bottleneck;
    int span; /* no valid plan that serves all the demand is narrower; for OBJECTIVE_SPAN only */
    Bottleneck span_bottleneck;
} Bounds;

/* Fills all but the span. The model holds its pins alone. */
bool bound_carriers(Bounds *bounds, const Model *model, const Conflicts *conflicts, Error *error);

#endif
