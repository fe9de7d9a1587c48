#include "beamplan/commands/groups.h"
#include "beamplan/shell/commit.h"
#include "beamplan/shell/journal.h"
#include "beamplan/shell/planning.h"
#include "beamplan/shell/report.h"
#include "claims.h"

static const Option plan_options[] = {
    {"from", OPTION_CHOICE, .choices = "scratch|current",
     .help = "For best: start afresh, which is the default, or improve the present plan."},
    {"changes",
     OPTION_INTEGER,
     {UNIT_NONE, 1, MAX_BEAMS},
     .help = "For best: improve the present plan, changing at most this many beams."},
    {0},
};

static bool read_request(const Call *call, PlanRequest *request)
{
    *request = (PlanRequest){
        .method = call->count > 0 ? (Method)call_argument_choice(call, 0) : METHOD_BEST,
        .from_current = call_choice(call, "from", call_has(call, "changes")) == 1,
        .most_changes = call_integer(call, "changes", 0),
    };
    if (request->most_changes > 0 && !request->from_current) {
        return FAIL(call->error,
                    "changes= counts from the present plan, so it cannot go with from=scratch");
    }
    if (request->from_current && request->method != METHOD_BEST) {
        return FAIL(call->error, "only best can start from the present plan");
    }
    if (call->count > 1 && request->method != METHOD_REGULAR) {
        return FAIL(call->error, "only regular takes a cluster size");
    }
    return call->count < 2 ||
           integer_parse(call->arguments[1], 1, MAX_CLUSTER, &request->cluster, call->error) ||
           FAIL_WITHIN(call->error, "cluster size: ");
}

static void say_headline(const Call *call, const char *lead, const Figures *figures)
{
    const Scenario *scenario = &call->session->scenario;
    int starved = figures->starved;
    Text line = {0};
    report_totals(figures, &scenario->parameters, &line);
    for (int beam = 0; figures->off_beams > 0 && beam < scenario->beam_count; beam++) {
        starved -= beam_is_off(&scenario->beams[beam]) && scenario_carriers(scenario, beam) == 0 &&
                   demand_carriers(scenario, beam, 1) > 0; /* the totals have named it */
    }
    if (starved > 0) {
        text_format(&line, "; %d beam%s with no carrier", starved, plural(starved));
    }
    result_say(call->result, "%s: %s.", lead, text_string(&line));
    text_free(&line);
    report_fields(call->result, figures);
}

static void say_regular(Result *result, const RegularChoice *choice)
{
    result_integer(result, "cluster", choice->size);
    result_integer(result, "unpowered", choice->unpowered);
    if (choice->thinned) {
        result_warn(
            result,
            "cluster %d is not valid at full load, so the carriers that break a rule were left out",
            choice->size);
    }
    if (choice->unpowered > 0) {
        result_warn(result,
                    "the power budget leaves out %d carrier%s, taken from the best-served beams",
                    choice->unpowered, plural(choice->unpowered));
    }
    if (choice->beyond_ring) {
        result_warn(
            result,
            "no cluster size in the coordination ring is valid; %d is, at KVV %.2f, and was used",
            choice->size, choice->kvv);
    }
}

static void say_plan(const Call *call, PlanRequest request, const PlanOutcome *outcome, bool kept)
{
    const Session *session = call->session;
    Text lead = {0};
    text_format(&lead, "Plan %s", method_name(request.method).text);
    if (request.method == METHOD_REGULAR) {
        text_format(&lead, ", cluster %d", outcome->regular.size);
    }
    text_add(&lead, outcome->interrupted ? ", stopped early" : "");
    say_headline(
        call, kept ? "Stopped early with nothing better, so the plan is kept" : text_string(&lead),
        &session->figures);
    text_free(&lead);
    result_text(call->result, "method", method_name(request.method).text);
    result_flag(call->result, "interrupted", outcome->interrupted);
    result_flag(call->result, "kept", kept);
    if (request.method == METHOD_REGULAR) {
        say_regular(call->result, &outcome->regular);
    } else if (request.method == METHOD_BEST) {
        claims_say(call->result, &session->scenario, &session->figures, outcome);
    }
}

/* A search that was stopped never replaces a valid plan that is as good. The session's model holds
 * the search's plan. */
static bool keeps_present(const Call *call, const Figures *present)
{
    const Session *session = call->session;
    const Figures found = figures_of_plan(&session->model);
    return scenario_is_planned(&session->scenario) && present->violations <= found.violations &&
           (present->violations < found.violations ||
            !figures_better(&found, present, session->scenario.parameters.plan.objective));
}

static bool run_plan(Call *call)
{
    Session *session = call->session;
    PlanRequest request;
    PlanOutcome outcome;
    Scenario next = {0};
    /* The present figures are found first, since nothing long can be done after an interruption. */
    bool ok = read_request(call, &request) &&
              (!scenario_is_planned(&session->scenario) || session_figures(session, call->error)) &&
              scenario_copy(&next, call->scenario, call->error) &&
              plan_scenario(call, &next, request, &outcome);
    const bool kept = ok && outcome.interrupted && keeps_present(call, &session->figures);
    if (kept) {
        result_list(call->result, "changed");
        result_integer(call->result, "revision", journal_revision(session));
    }
    ok = ok && (kept || commit_scenario(call, &next));
    scenario_free(&next);
    if (ok) {
        say_plan(call, request, &outcome, kept);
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
        .options = plan_options,
        .summary = "make a plan afresh, keeping only pins",
        .details =
            "METHOD is best, regular, A1 to E1, A2 to E2, or F to J. The default, best, searches "
            "under plan.objective for as long as plan.effort allows, and proves how far from the "
            "optimum it can be. Ctrl-C keeps its best plan so far, unless the present one is as "
            "good.\nregular takes the size N, or "
            "the smallest cluster that is valid at full load, trying those in the coordination "
            "ring first. The "
            "lettered methods are the greedy ones of Geniatulin's thesis.",
        .example = "plan regular 4; plan E2; plan changes=6",
    },
    {0},
};
