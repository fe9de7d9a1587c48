/* Running a planner for a command. */
#ifndef BEAMPLAN_COMMAND_PLANNING_H
#define BEAMPLAN_COMMAND_PLANNING_H

#include "beamplan/command/call.h"
#include "beamplan/planner/planner.h"

/* Plans `scenario` in place, using the session's model. `outcome` may be NULL. */
bool plan_scenario(const Call *call, Scenario *scenario, PlanRequest request, PlanOutcome *outcome);

#endif
