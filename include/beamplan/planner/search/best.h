/* The optimiser. */
#ifndef BEAMPLAN_PLANNER_SEARCH_BEST_H
#define BEAMPLAN_PLANNER_SEARCH_BEST_H

#include "beamplan/planner/planner.h"

/* As planner_run, for METHOD_BEST. */
bool best_plan(Model *model, PlanRequest request, const Job *job, PlanOutcome *outcome,
               Error *error);

#endif
