#include "beamplan/shell/planning.h"

bool plan_scenario(const Call *call, Scenario *scenario, PlanRequest request, PlanOutcome *outcome)
{
    Session *session = call->session;
    PlanOutcome unused;
    outcome = outcome ? outcome : &unused;
    if (!model_sync(&session->model, scenario, &session->job, call->error) ||
        !planner_run(&session->model, request, &session->job, outcome, call->error)) {
        return false;
    }
    if (outcome->interrupted) {
        scenario_mark_stopped(&session->model.scenario);
    }
    return scenario_copy(scenario, &session->model.scenario, call->error);
}
