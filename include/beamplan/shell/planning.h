/* Running a planner for a command. */
#ifndef BEAMPLAN_SHELL_PLANNING_H
#define BEAMPLAN_SHELL_PLANNING_H

#include "beamplan/planner/planner.h"
#include "beamplan/shell/call.h"

/* Plans `scenario` in place, using the session's model, and marks a search that was stopped.
 * `outcome` may be NULL. */
bool plan_scenario(const Call *call, Scenario *scenario, PlanRequest request, PlanOutcome *outcome);

#endif
