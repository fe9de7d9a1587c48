#include "beamplan/shell/planning.h"

bool plan_scenario(const Call *call, Scenario *scenario, PlanRequest request, PlanOutcome *outcome)
{
    Session *session = call->session;
    PlanOutcome unused;
    return model_sync(&session->model, scenario, &session->job, call->error) &&
           planner_run(&session->model, request, &session->job, outcome ? outcome : &unused,
                       call->error) &&
           scenario_copy(scenario, &session->model.scenario, call->error);
}
