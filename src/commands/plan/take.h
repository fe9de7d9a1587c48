/* `take`, and the words for its obstacles and fixes, which `why` shares. */
#ifndef BEAMPLAN_COMMANDS_PLAN_TAKE_H
#define BEAMPLAN_COMMANDS_PLAN_TAKE_H

#include "beamplan/planner/repair/fix.h"
#include "beamplan/shell/call.h"

bool run_take(Call *call);

/* What forbids a Taking, as a clause. */
void take_describe_obstacle(const Scenario *scenario, Verdict obstacle, Text *out);

/* The fix's steps and the `take` that ends them, as a line that can be run. */
void take_write_fix(const Scenario *scenario, Carrier wanted, const Fix *fix, Text *out);

#endif
