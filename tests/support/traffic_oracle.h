/* The true optimum of a tiny network under the traffic objective, by trying every plan at every
 * trim. It takes exact gains from the payload, and states the rules and the objective afresh. */
#ifndef TESTS_SUPPORT_TRAFFIC_ORACLE_H
#define TESTS_SUPPORT_TRAFFIC_ORACLE_H

#include "beamplan/network/scenario.h"

typedef struct {
    int unserved_beams;
    double under_floor_bps;
    double weighted_bps;
    double power_w;
    /* Of any valid plan, and not only of the best. */
    double most_delivered_bps;
    int most_carriers;
} TrafficOptimum;

/* At most 4 beams and 12 pairs of a beam and a channel. The pins must be valid together. */
TrafficOptimum traffic_oracle(const Scenario *scenario);

#endif
