/* The optimiser of the traffic objective. */
#ifndef BEAMPLAN_PLANNER_TRAFFIC_TRAFFIC_H
#define BEAMPLAN_PLANNER_TRAFFIC_TRAFFIC_H

#include "beamplan/model/model.h"

typedef struct {
    bool from_current; /* improve the model's plan; otherwise it holds its pins alone */
    int most_changes;  /* then, how many beams may change; 0 for any number */
} TrafficRequest;

typedef struct {
    double bound_bps;   /* no valid plan delivers more, whatever its trims */
    int bound_carriers; /* nor has more carriers */
    bool interrupted;   /* it kept its best plan so far */
} TrafficOutcome;

/* Replaces the model's carriers and trims. An interruption is a failure only if it comes before
 * there is a plan. */
bool traffic_plan(Model *model, TrafficRequest request, const Job *job, TrafficOutcome *outcome,
                  Error *error);

#endif
