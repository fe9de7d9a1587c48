/* The search for the narrowest plan that serves all the demand. */
#ifndef BEAMPLAN_PLANNER_SPAN_NARROW_H
#define BEAMPLAN_PLANNER_SPAN_NARROW_H

#include "beamplan/planner/search/anneal.h"
#include "beamplan/planner/span/strain.h"

/* Spends up to `work`, offering its plans to the annealer's incumbent, and stops at the span of the
 * tightest strain. The model's plan is left undefined. */
bool narrow_plan(Annealer *annealer, const Strains *strains, double work, Error *error);

#endif
