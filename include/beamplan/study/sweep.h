/* Plans a scenario at every point of a grid of values. */
#ifndef BEAMPLAN_STUDY_SWEEP_H
#define BEAMPLAN_STUDY_SWEEP_H

#include "beamplan/planner/planner.h"

enum { MAX_SWEEP_AXES = 6, MAX_SWEEP_POINTS = 1000000 };

typedef enum {
    SWEEP_PARAMETER,
    SWEEP_CLUSTER, /* of a regular plan */
    SWEEP_USERS,   /* active users in all, scattered over the beams by plan.seed */
} SweepKind;

typedef struct {
    SweepKind kind;
    const Parameter *parameter;
    NumberText *values;
    int count;
    int capacity;
} SweepAxis;

/* Starts zeroed. The last axis varies fastest. */
typedef struct {
    SweepAxis axes[MAX_SWEEP_AXES];
    int axis_count;
} Sweep;

void sweep_free(Sweep *sweep);

/* `values` is FROM:TO:STEP or a list with commas. Each is checked against `scenario`. */
bool sweep_add_axis(Sweep *sweep, const Scenario *scenario, SweepKind kind,
                    const Parameter *parameter, const char *values, Error *error);

const char *sweep_axis_name(const SweepAxis *axis);
int sweep_points(const Sweep *sweep);
const char *sweep_value(const Sweep *sweep, int axis, int point);

/* Changes a copy of the scenario, and the request, to those of one point. */
bool sweep_apply(const Sweep *sweep, int point, Scenario *scenario, PlanRequest *request,
                 Error *error);

#endif
