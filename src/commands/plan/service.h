/* The commands that say what service a plan gives: on one link, at one place, in the rain and over
 * whole cells. service.c holds their table. */
#ifndef BEAMPLAN_COMMANDS_PLAN_SERVICE_H
#define BEAMPLAN_COMMANDS_PLAN_SERVICE_H

#include "beamplan/shell/call.h"

bool run_link(Call *call);
bool run_look(Call *call);
bool run_availability(Call *call);
bool run_coverage(Call *call);

#endif
