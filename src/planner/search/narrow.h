/* The search for the narrowest plan that serves all the demand. */
#ifndef BEAMPLAN_PLANNER_SEARCH_NARROW_H
#define BEAMPLAN_PLANNER_SEARCH_NARROW_H

#include "anneal.h"
#include "beamplan/planner/span/span_bound.h"

/* Spends up to `work`, offering its plans to the annealer's incumbent, and stops at the span of the
 * tightest of the bounds. The model's plan is left undefined. */
bool narrow_plan(Annealer *annealer, const SpanBounds *span_bounds, double work, Error *error);

#endif
