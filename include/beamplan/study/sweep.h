/* Plans a scenario at every point of a grid of values. */
#ifndef BEAMPLAN_STUDY_SWEEP_H
#define BEAMPLAN_STUDY_SWEEP_H

#include "beamplan/geo/selection.h"
#include "beamplan/planner/planner.h"

enum { MAX_SWEEP_AXES = 6, MAX_SWEEP_POINTS = 1000000 };

typedef enum {
    SWEEP_PARAMETER,
    SWEEP_CLUSTER, /* of a regular plan */
    SWEEP_USERS,   /* active users in all, scattered over the beams by plan.seed */
    SWEEP_FIELD,   /* of each of the beams */
    SWEEP_SCALE,   /* a factor on their demand */
} SweepKind;

typedef struct {
    SweepKind kind;
    const Parameter *parameter;
    BeamField field;
    NumberText *values;
    int count;
    int capacity;
} SweepAxis;

/* Starts zeroed. The last axis varies fastest. */
typedef struct {
    SweepAxis axes[MAX_SWEEP_AXES];
    int axis_count;
    Selection beams; /* those that users, fields and the factor apply to; set by the caller */
} Sweep;

void sweep_free(Sweep *sweep);

/* True for the name of a beam field, "scale", "users" or "cluster". Any other is a parameter's. */
bool sweep_knows(const char *name);

/* `values` is a list with commas, of values and of ranges FROM:TO:STEP. Each is checked against
 * `scenario`. */
bool sweep_add_axis(Sweep *sweep, const Scenario *scenario, const char *name, const char *values,
                    Error *error);

/* True if an axis changes the sweep's beams. */
bool sweep_changes_beams(const Sweep *sweep);

const char *sweep_axis_name(const SweepAxis *axis);
Range sweep_axis_range(const SweepAxis *axis);
int sweep_points(const Sweep *sweep);
const char *sweep_value(const Sweep *sweep, int axis, int point);

/* Changes a copy of the scenario, and the request, to those of one point. */
bool sweep_apply(const Sweep *sweep, int point, Scenario *scenario, PlanRequest *request,
                 Error *error);

#endif
