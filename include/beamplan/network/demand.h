/* What each beam asks for, in carriers and in bit/s, however it was stated. */
#ifndef BEAMPLAN_NETWORK_DEMAND_H
#define BEAMPLAN_NETWORK_DEMAND_H

#include "beamplan/network/scenario.h"

typedef struct {
    int carriers;      /* demand_carriers */
    double asked_bps;  /* its Mbit/s, or its carriers at demand_carrier_rate_bps; 0 if it is open */
    double useful_bps; /* the most that counts as delivered: all of it if every beam is open */
} Demand;

/* What one carrier delivers at the protection ratio, or with the most robust modcod if none
 * closes there. */
double demand_carrier_rate_bps(const Scenario *scenario);

/* The most carriers that the guard lets one beam hold. */
int demand_ceiling(const Parameters *parameters);

/* From the first that is given of demand, Mbit/s and users; the ceiling for an open beam.
 * `least_rate_bps` is demand_carrier_rate_bps, which is too slow to repeat for each beam. */
int demand_carriers(const Scenario *scenario, int beam, double least_rate_bps);

/* True if the demand that counts is the beam's Mbit/s. */
bool demand_is_traffic(const Beam *beam);

/* Fills one Demand for each beam. */
void demand_of_beams(const Scenario *scenario, Demand *demands);

/* Of `registered` subscribers, those on a call at one time. `share` of them call in the busy hours.
 */
int demand_active_users(int registered, double share, double busy_hours);

/* Each of these replaces the demand of `count` beams by users. */

/* Every beam gets from `least` to `most`, drawn evenly. */
void demand_draw_users(Scenario *scenario, const int *beams, int count, int least, int most,
                       int seed);

/* As evenly as whole numbers allow. */
void demand_spread_users(Scenario *scenario, const int *beams, int count, int users);

/* Each user goes to a beam drawn at random. */
void demand_scatter_users(Scenario *scenario, const int *beams, int count, int users, int seed);

#endif
