/* What `plan` says of the best plan after its headline: what is proven, what limits the plan, and
 * what might suit better. Each is one short line at most, so that on a small screen the headline
 * stays in sight. */
#ifndef BEAMPLAN_COMMANDS_PLAN_CLAIMS_H
#define BEAMPLAN_COMMANDS_PLAN_CLAIMS_H

#include "beamplan/planner/planner.h"
#include "beamplan/shell/result.h"

/* `figures` are those of the scenario's plan. */
void claims_say(Result *result, const Scenario *scenario, const Figures *figures,
                const PlanOutcome *outcome);

#endif
