#include "beamplan/study/sweep.h"

#include "beamplan/base/memory.h"
#include "beamplan/network/demand.h"
#include "beamplan/planner/published/regular.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void sweep_free(Sweep *sweep)
{
    for (int i = 0; i < sweep->axis_count; i++) {
        free(sweep->axes[i].values);
    }
    *sweep = (Sweep){0};
}

const char *sweep_axis_name(const SweepAxis *axis)
{
    return axis->kind == SWEEP_PARAMETER ? axis->parameter->name
           : axis->kind == SWEEP_CLUSTER ? "cluster"
                                         : "users";
}

static Range range_of(const SweepAxis *axis)
{
    if (axis->kind != SWEEP_PARAMETER) {
        return axis->kind == SWEEP_CLUSTER ? (Range){UNIT_NONE, 1, MAX_CLUSTER}
                                           : (Range){UNIT_NONE, 0, 1e8};
    }
    return axis->parameter->kind == PARAMETER_LONGITUDE ? (Range){UNIT_DEG_EAST, -180, 360}
                                                        : axis->parameter->range;
}

/* Checks a value, and writes it as the table will show it. */
static bool normalise(const SweepAxis *axis, const Scenario *scenario, NumberText *value,
                      Error *error)
{
    Parameters parameters = scenario->parameters;
    int whole = 0;
    if (axis->kind != SWEEP_PARAMETER) {
        if (!integer_parse(value->text, (int)range_of(axis).min, (int)range_of(axis).max, &whole,
                           error)) {
            return FAIL_WITHIN(error, "%s: ", sweep_axis_name(axis));
        }
        *value = number_text(whole);
    } else if (!parameter_parse(axis->parameter, value->text, &parameters, error)) {
        return false;
    } else if (!isnan(parameter_number(axis->parameter, &parameters))) {
        *value = number_text(parameter_number(axis->parameter, &parameters));
    }
    return true;
}

static bool add_value(SweepAxis *axis, const Scenario *scenario, NumberText value, Error *error)
{
    NumberText *values = array_grow(axis->values, &axis->capacity, axis->count + 1, sizeof *values);
    if (!values) {
        return FAIL_MEMORY(error);
    }
    axis->values = values;
    values[axis->count] = value;
    return normalise(axis, scenario, &values[axis->count++], error);
}

static bool add_range(SweepAxis *axis, const Scenario *scenario, const char *text, int most,
                      Error *error)
{
    QuantitySteps range;
    if (!quantity_steps_parse(text, range_of(axis), &range, error)) {
        return FAIL_WITHIN(error, "%s: ", sweep_axis_name(axis));
    }
    const double step = copysign(range.step, range.to - range.from);
    const double steps = floor((range.to - range.from) / step + 1e-9);
    if (!(steps < most)) {
        return step == 0 ? FAIL(error, "%s: the step is zero", sweep_axis_name(axis))
                         : FAIL(error, "a sweep may have at most %d points", MAX_SWEEP_POINTS);
    }
    for (int i = 0; i <= (int)steps; i++) {
        NumberText value;
        const double number = range.from + i * step;
        snprintf(value.text, sizeof value.text, "%.13g",
                 fabs(number) < 1e-9 * fabs(step) ? 0 : number);
        if (!add_value(axis, scenario, value, error)) {
            return false;
        }
    }
    return true;
}

bool sweep_add_axis(Sweep *sweep, const Scenario *scenario, SweepKind kind,
                    const Parameter *parameter, const char *values, Error *error)
{
    const int most = MAX_SWEEP_POINTS / sweep_points(sweep);
    const SweepAxis added = {.kind = kind, .parameter = parameter};
    for (int i = 0; i < sweep->axis_count; i++) {
        if (sweep->axes[i].kind == kind && sweep->axes[i].parameter == parameter) {
            return FAIL(error, "%s is swept twice", sweep_axis_name(&added));
        }
    }
    if (sweep->axis_count == MAX_SWEEP_AXES) {
        return FAIL(error, "a sweep may vary at most %d things", MAX_SWEEP_AXES);
    }
    SweepAxis *axis = &sweep->axes[sweep->axis_count++];
    *axis = added;
    if (strchr(values, ':') && range_of(axis).min < range_of(axis).max) {
        return add_range(axis, scenario, values, most, error);
    }
    for (QuantityList list = {values, ',', NULL}; list.next;) {
        NumberText value;
        if (!quantity_list_take(&list, range_of(axis), &value, error) ||
            !add_value(axis, scenario, value, error)) {
            return false;
        }
    }
    return axis->count <= most ||
           FAIL(error, "a sweep may have at most %d points", MAX_SWEEP_POINTS);
}

int sweep_points(const Sweep *sweep)
{
    int points = 1;
    for (int i = 0; i < sweep->axis_count; i++) {
        points *= sweep->axes[i].count;
    }
    return points;
}

const char *sweep_value(const Sweep *sweep, int axis, int point)
{
    for (int i = sweep->axis_count - 1; i > axis; i--) {
        point /= sweep->axes[i].count;
    }
    return sweep->axes[axis].values[point % sweep->axes[axis].count].text;
}

bool sweep_apply(const Sweep *sweep, int point, Scenario *scenario, PlanRequest *request,
                 Error *error)
{
    int users = -1;
    for (int i = 0; i < sweep->axis_count; i++) {
        const SweepAxis *axis = &sweep->axes[i];
        const char *value = sweep_value(sweep, i, point);
        if (axis->kind != SWEEP_PARAMETER) {
            *(axis->kind == SWEEP_CLUSTER ? &request->cluster : &users) = (int)strtod(value, NULL);
        } else if (!scenario_set(scenario, axis->parameter, value, error)) {
            return false;
        }
    }
    if (users >= 0) {
        demand_scatter_users(scenario, users, scenario->parameters.plan.seed);
    }
    return scenario_check(scenario, error);
}
