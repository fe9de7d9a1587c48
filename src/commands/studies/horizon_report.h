/* What `terrestrial station` says of a station. */
#ifndef BEAMPLAN_COMMANDS_STUDIES_HORIZON_REPORT_H
#define BEAMPLAN_COMMANDS_STUDIES_HORIZON_REPORT_H

#include "beamplan/shell/call.h"
#include "beamplan/study/horizon.h"

/* Fills the result, by the call's avoid= and table=. Its plot has been begun. */
void report_horizon(const Call *call, const Horizon *horizon, double limit_db);

#endif
