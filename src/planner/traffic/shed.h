/* Brings a plan within payload.power by lowering the trims that buy least. */
#ifndef BEAMPLAN_PLANNER_TRAFFIC_SHED_H
#define BEAMPLAN_PLANNER_TRAFFIC_SHED_H

#include "beamplan/model/model.h"

/* A beam whose trim can go one step down without losing a carrier. */
typedef struct {
    int beam;
    double saved_w;
    double loss_bps_per_w; /* by priority; a floor counts for far more */
} TrimDonor;

/* Fills `donors`, which has room for every beam, cheapest first, and returns how many. `keeps_trim`
 * is [beam], or NULL. */
int shed_list_donors(const Model *model, const bool *keeps_trim, TrimDonor *donors);

/* Stops when the budget is met or no trim can go lower. Nobody's interference rises, so a plan that
 * kept the other rules still does. */
bool shed_trims(Model *model, const bool *keeps_trim, Error *error);

#endif
