#include "beamplan/study/sweep.h"

#include "beamplan/base/memory.h"
#include "beamplan/base/suggest.h"
#include "beamplan/network/change.h"
#include "beamplan/network/demand.h"
#include "beamplan/planner/published/regular.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

void sweep_free(Sweep *sweep)
{
    for (int i = 0; i < sweep->axis_count; i++) {
        free(sweep->axes[i].values);
    }
    selection_free(&sweep->beams);
    *sweep = (Sweep){0};
}

/* The axes that are neither a parameter nor a field. */
static const struct {
    const char *name;
    Range range;
} specials[] = {
    [SWEEP_CLUSTER] = {"cluster", {UNIT_NONE, 1, MAX_CLUSTER}},
    [SWEEP_USERS] = {"users", {UNIT_NONE, 0, 1e8}},
    [SWEEP_SCALE] = {"scale", {UNIT_NONE, 0, MAX_FACTOR}},
};

const char *sweep_axis_name(const SweepAxis *axis)
{
    return axis->kind == SWEEP_PARAMETER ? axis->parameter->name
           : axis->kind == SWEEP_FIELD   ? beam_field_name(axis->field)
                                         : specials[axis->kind].name;
}

Range sweep_axis_range(const SweepAxis *axis)
{
    if (axis->kind != SWEEP_PARAMETER) {
        return axis->kind == SWEEP_FIELD ? beam_field_spec(axis->field)->range
                                         : specials[axis->kind].range;
    }
    return axis->parameter->kind == PARAMETER_LONGITUDE ? (Range){UNIT_DEG_EAST, -180, 360}
                                                        : axis->parameter->range;
}

static bool find_axis(const char *name, SweepAxis *axis)
{
    Error unused;
    int field;
    static const SweepKind kinds[] = {SWEEP_CLUSTER, SWEEP_USERS, SWEEP_SCALE};
    for (int i = 0; i < COUNT_OF(kinds); i++) {
        if (strcasecmp(name, specials[kinds[i]].name) == 0) {
            axis->kind = kinds[i];
            return true;
        }
    }
    if (!choice_parse(BEAM_FIELD_CHOICES, name, &field, &unused)) {
        return false;
    }
    *axis = (SweepAxis){.kind = SWEEP_FIELD, .field = (BeamField)field};
    return true;
}

bool sweep_knows(const char *name)
{
    SweepAxis unused;
    return find_axis(name, &unused);
}

static bool normalise_parameter(const Parameter *parameter, Parameters parameters,
                                NumberText *value, Error *error)
{
    if (!parameter_parse(parameter, value->text, &parameters, error)) {
        return false;
    }
    Text written = {0};
    parameter_format(parameter, &parameters, &written);
    if (written.length > 0 && written.length < sizeof value->text) {
        memcpy(value->text, written.bytes, written.length + 1);
    }
    text_free(&written);
    return true;
}

/* Checks a value, and writes it as the table will show it. */
static bool normalise(const SweepAxis *axis, const Scenario *scenario, NumberText *value,
                      Error *error)
{
    const Range range = sweep_axis_range(axis);
    Beam beam = {0};
    double factor = 0;
    int whole = 0;
    switch (axis->kind) {
    case SWEEP_PARAMETER:
        return normalise_parameter(axis->parameter, scenario->parameters, value, error);
    case SWEEP_FIELD:
        if (!beam_parse_field(&beam, axis->field, value->text, error)) {
            return false;
        }
        *value = beam_has(&beam, axis->field) ? number_text(beam.fields[axis->field])
                                              : (NumberText){"none"};
        return true;
    case SWEEP_SCALE:
        if (!change_read_factor(value->text, &factor, error)) {
            return FAIL_WITHIN(error, "scale: ");
        }
        *value = number_text(factor);
        return true;
    case SWEEP_CLUSTER:
    case SWEEP_USERS:
        break;
    }
    if (!integer_parse(value->text, (int)range.min, (int)range.max, &whole, error)) {
        return FAIL_WITHIN(error, "%s: ", sweep_axis_name(axis));
    }
    *value = number_text(whole);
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
    if (!quantity_steps_parse(text, sweep_axis_range(axis), &range, error)) {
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

static bool add_values(SweepAxis *axis, const Scenario *scenario, const char *values, int most,
                       Error *error)
{
    const Range range = sweep_axis_range(axis);
    for (QuantityList list = {values, ',', NULL}; list.next;) {
        NumberText item;
        if (!quantity_list_take(&list, range, &item, error) ||
            !(strchr(item.text, ':') && range.min < range.max
                  ? add_range(axis, scenario, item.text, most - axis->count, error)
                  : add_value(axis, scenario, item, error))) {
            return false;
        }
    }
    return axis->count <= most ||
           FAIL(error, "a sweep may have at most %d points", MAX_SWEEP_POINTS);
}

static bool sets_demand(const SweepAxis *axis)
{
    return axis->kind == SWEEP_USERS ||
           (axis->kind == SWEEP_FIELD && (axis->field == BEAM_DEMAND || axis->field == BEAM_MBPS));
}

bool sweep_add_axis(Sweep *sweep, const Scenario *scenario, const char *name, const char *values,
                    Error *error)
{
    const int most = MAX_SWEEP_POINTS / sweep_points(sweep);
    SweepAxis added = {.kind = SWEEP_PARAMETER};
    find_axis(name, &added);
    if (added.kind == SWEEP_PARAMETER && !(added.parameter = parameter_find(name, error))) {
        return false;
    }
    if (added.kind == SWEEP_FIELD && added.field == BEAM_TRIM) {
        return FAIL(error, "every plan chooses its trims afresh; sweep power or plan.trim");
    }
    for (int i = 0; i < sweep->axis_count; i++) {
        const char *earlier = sweep_axis_name(&sweep->axes[i]);
        if (strcmp(earlier, sweep_axis_name(&added)) == 0) {
            return FAIL(error, "%s is swept twice", earlier);
        }
        if (sets_demand(&sweep->axes[i]) && sets_demand(&added)) {
            return FAIL(error, "%s and %s each replace the demand; sweep one of them", earlier,
                        sweep_axis_name(&added));
        }
    }
    if (sweep->axis_count == MAX_SWEEP_AXES) {
        return FAIL(error, "a sweep may vary at most %d things", MAX_SWEEP_AXES);
    }
    sweep->axes[sweep->axis_count] = added;
    return add_values(&sweep->axes[sweep->axis_count++], scenario, values, most, error);
}

bool sweep_changes_beams(const Sweep *sweep)
{
    for (int i = 0; i < sweep->axis_count; i++) {
        if (sweep->axes[i].kind != SWEEP_PARAMETER && sweep->axes[i].kind != SWEEP_CLUSTER) {
            return true;
        }
    }
    return false;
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

static bool scale_demand(const Selection *beams, double factor, Scenario *scenario, Error *error)
{
    int open = 0;
    for (int i = 0; i < beams->count; i++) {
        open += beam_is_open(&scenario->beams[beams->beams[i]]);
        if (!change_demand(&scenario->beams[beams->beams[i]], factor, error)) {
            return false;
        }
    }
    return open < beams->count || FAIL(error, "the beams have no demand to scale");
}

static bool apply_axis(const Sweep *sweep, const SweepAxis *axis, const char *value,
                       Scenario *scenario, PlanRequest *request, Error *error)
{
    const Selection *beams = &sweep->beams;
    const double number = strtod(value, NULL);
    bool ok = true;
    switch (axis->kind) {
    case SWEEP_PARAMETER:
        return scenario_set(scenario, axis->parameter, value, error);
    case SWEEP_CLUSTER:
        request->cluster = (int)number;
        break;
    case SWEEP_USERS:
        demand_scatter_users(scenario, beams->beams, beams->count, (int)number,
                             scenario->parameters.plan.seed);
        break;
    case SWEEP_FIELD:
        for (int i = 0; ok && i < beams->count; i++) {
            ok = change_field(scenario, beams->beams[i], axis->field, (Change){CHANGE_SET, value},
                              error);
        }
        break;
    case SWEEP_SCALE:
        return scale_demand(beams, number, scenario, error);
    }
    return ok;
}

/* By kind, so that users are scattered by the point's seed, and the factor comes last. */
bool sweep_apply(const Sweep *sweep, int point, Scenario *scenario, PlanRequest *request,
                 Error *error)
{
    for (SweepKind kind = SWEEP_PARAMETER; kind <= SWEEP_SCALE; kind++) {
        for (int i = 0; i < sweep->axis_count; i++) {
            if (sweep->axes[i].kind == kind &&
                !apply_axis(sweep, &sweep->axes[i], sweep_value(sweep, i, point), scenario, request,
                            error)) {
                return false;
            }
        }
    }
    return scenario_check(scenario, error);
}
