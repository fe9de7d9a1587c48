#include "beamplan/command/commit.h"
#include "beamplan/command/groups.h"
#include "beamplan/command/planning.h"
#include "beamplan/command/report.h"
#include "beamplan/planner/regular.h"

static bool run_plan(Call *call)
{
    PlanRequest request = {.method = call->count > 0 ? (Method)call_argument_choice(call, 0)
                                                     : METHOD_BEST};
    if (call->count > 1 &&
        !integer_parse(call->arguments[1], 1, MAX_CLUSTER, &request.cluster, call->error)) {
        return false;
    }
    Scenario next = {0};
    PlanOutcome outcome;
    const bool ok = scenario_copy(&next, call->scenario, call->error) &&
                    plan_scenario(call, &next, request, &outcome) && commit_scenario(call, &next);
    scenario_free(&next);
    if (ok) {
        Text line = {0};
        report_headline(&call->session->figures, &line);
        report_fields(call->result, &call->session->figures);
        result_say(call->result, "%s.", text_string(&line));
        text_free(&line);
    }
    return ok;
}

const Command plan_commands[] = {
    {
        .name = "plan",
        .kind = COMMAND_ACTION,
        .run = run_plan,
        .arguments = {{"METHOD", ARGUMENT_CHOICE, .optional = true, .choices = METHOD_CHOICES},
                      {"N", .optional = true}},
        .summary = "make a plan afresh, keeping only pins",
        .example = "plan E2",
    },
    {0},
};
