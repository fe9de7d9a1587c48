#include "beamplan/planner/planner.h"

#include "beamplan/base/suggest.h"
#include "beamplan/planner/published/blocks.h"

#include <stdio.h>

MethodName method_name(Method method)
{
    MethodName name;
    int length = 0;
    const char *start = choice_at(METHOD_CHOICES, (int)method, &length);
    snprintf(name.text, sizeof name.text, "%.*s", length, start);
    return name;
}

bool planner_check(const Scenario *scenario, Error *error)
{
    return scenario->beam_count > 0 ||
           FAIL(error,
                "there are no beams to plan; add some with 'grid', 'beam add' or 'import beams'");
}

static bool plan_best(Model *model, PlanRequest request, const Job *job, PlanOutcome *outcome,
                      Error *error)
{
    if (model->scenario.parameters.plan.objective == OBJECTIVE_TRAFFIC) {
        const bool ok =
            traffic_plan(model, (TrafficRequest){request.from_current, request.most_changes}, job,
                         &outcome->traffic, error);
        outcome->interrupted = outcome->traffic.interrupted;
        return ok;
    }
    const bool ok = best_plan(model, (BestRequest){request.from_current, request.most_changes}, job,
                              &outcome->best, error);
    outcome->interrupted = outcome->best.interrupted;
    return ok;
}

bool planner_run(Model *model, PlanRequest request, const Job *job, PlanOutcome *outcome,
                 Error *error)
{
    *outcome = (PlanOutcome){0};
    if (!planner_check(&model->scenario, error)) {
        return false;
    }
    scenario_set_method(&model->scenario, method_name(request.method).text);
    if (!request.from_current) {
        if (!model_clear_plan(model, job, error)) {
            return false;
        }
        blocks_join_pins(model);
    }
    if (request.method == METHOD_REGULAR) {
        return regular_plan(model, request.cluster, &outcome->regular, job, error);
    }
    if (request.method == METHOD_BEST) {
        return plan_best(model, request, job, outcome, error);
    }
    return greedy_plan(model, greedy_method((int)request.method - METHOD_FIRST_GREEDY), job, error);
}
