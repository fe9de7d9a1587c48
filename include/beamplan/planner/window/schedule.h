/* How the annealer values a plan and cools, for each thing that it seeks. */
#ifndef BEAMPLAN_PLANNER_WINDOW_SCHEDULE_H
#define BEAMPLAN_PLANNER_WINDOW_SCHEDULE_H

#include "beamplan/model/model.h"

/* What a move gains or loses. Only their ratios matter. */
typedef struct {
    float carrier; /* each one */
    float quota;   /* more for each that a beam needs to reach its quota */
    float rate;    /* for each unit of a RateTable; with 0, rates are not looked at */
    float thrift;  /* for each `usual_w` that a carrier saves; with 0, watts are only a limit */
    float usual_w;
    float temperature;
} Values;

typedef struct {
    Values first; /* the temperature falls geometrically to `last_temperature` */
    double last_temperature;
    double work;
    int enough; /* stop once this many carriers are served and every quota is met */
} Schedule;

Schedule schedule_for_carriers(double work, int enough);

/* Carriers beyond a beam's quota count for nothing, and it stops once all quotas are met. */
Schedule schedule_for_quotas(double work);

/* With `keep_carriers`, no gain in rate pays for a carrier. */
Schedule schedule_for_rate(const Model *model, double work, bool keep_carriers);

/* For where summed interference is the limit. It counts carriers and rate together, since a packing
 * of high rate has margin to spare, and so room for more. */
Schedule schedule_for_room(const Model *model, double work);

#endif
