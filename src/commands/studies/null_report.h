/* What `null` and `null search` say of an array. */
#ifndef BEAMPLAN_COMMANDS_STUDIES_NULL_REPORT_H
#define BEAMPLAN_COMMANDS_STUDIES_NULL_REPORT_H

#include "beamplan/shell/call.h"
#include "beamplan/study/nulling.h"

#define NULL_PLOT_CHOICES "angle|spacing|azimuth|drift"
#define NULL_TABLE_CHOICES "levels|weights|curve"

/* Fills the result, by the call's plot= and table=. */
void report_null_array(const Call *call, const NullArray *array);

#endif
