/* Demand in carriers, however it was stated. */
#ifndef BEAMPLAN_NETWORK_DEMAND_H
#define BEAMPLAN_NETWORK_DEMAND_H

#include "beamplan/network/scenario.h"

/* What one carrier delivers at the protection ratio, or with the most robust modcod if none
 * closes there. */
double demand_carrier_rate_bps(const Scenario *scenario);

/* The most carriers that the guard lets one beam hold. */
int demand_ceiling(const Parameters *parameters);

/* From the first that is given of demand, Mbit/s and users; the ceiling for an open beam.
 * `carrier_rate_bps` is demand_carrier_rate_bps, which is too slow to repeat for each beam. */
int demand_carriers(const Scenario *scenario, int beam, double carrier_rate_bps);

/* Replaces all demand by `users`, each in a beam drawn at random. */
void demand_scatter_users(Scenario *scenario, int users, int seed);

#endif
