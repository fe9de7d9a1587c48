/* The difference between two scenarios, as bytes; beamplan-history(5) gives the layout. A
 * checkpoint is the difference from nothing. The shared arrays are left to attachment.h. */
#ifndef BEAMPLAN_HISTORY_DELTA_H
#define BEAMPLAN_HISTORY_DELTA_H

#include "beamplan/history/bytes.h"
#include "beamplan/network/scenario.h"

/* False if only a checkpoint can describe `to`. */
bool delta_possible(const Scenario *from, const Scenario *to);

/* Appends to `out`. With `from` NULL, writes a checkpoint. */
void delta_encode(const Scenario *from, const Scenario *to, Text *out);

/* A checkpoint applies to a scenario fresh from scenario_init. After a failure the scenario is fit
 * only to be freed. */
bool delta_apply(Scenario *scenario, Bytes delta, Error *error);

#endif
