/* How the annealer values a plan and cools, for each thing that it seeks. */
#ifndef BEAMPLAN_PLANNER_WINDOW_SCHEDULE_H
#define BEAMPLAN_PLANNER_WINDOW_SCHEDULE_H

#include "beamplan/model/model.h"

/* In carriers. */
typedef struct {
    float carrier; /* each one */
    float quota;   /* more for each that a beam needs to reach its quota */
    float rate;    /* for each unit of RateTable; with 0, rates are not looked at */
    float temperature;
} Values;

typedef struct {
    Values first; /* the temperature falls geometrically to `last_temperature` */
    double last_temperature;
    double work;
    int enough; /* stop once this many carriers are served and every quota is met */
} Schedule;

Schedule schedule_for_carriers(double work, int enough);

/* Carriers beyond a beam's quota count for little, and it stops once all quotas are met. */
Schedule schedule_for_quotas(double work);

/* With `keep_carriers`, no gain in rate pays for a carrier. */
Schedule schedule_for_rate(const Model *model, double work, bool keep_carriers);

#endif
