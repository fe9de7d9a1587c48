#include "beamplan/commands/groups.h"
#include "beamplan/planner/published/regular.h"
#include "beamplan/shell/commit.h"
#include "beamplan/shell/planning.h"
#include "beamplan/shell/report.h"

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

static void say_bottleneck(const Call *call, const Bottleneck *bottleneck, const char *why)
{
    Text names = {0};
    result_list(call->result, "bottleneck");
    for (int i = 0; i < bottleneck->count; i++) {
        const char *name = call->session->scenario.beams[bottleneck->beams[i]].name;
        result_list_add(call->result, "bottleneck", name);
        text_format(&names, "%s%s", i ? ", " : "", name);
    }
    if (bottleneck->count == 1) {
        result_say(call->result, "Bottleneck: beam %s wants %d carrier%s%s.", text_string(&names),
                   bottleneck->demand, plural(bottleneck->demand), why);
    } else if (bottleneck->count > 1) {
        result_say(call->result,
                   "Bottleneck: beams %s can share no channel, and want %d carriers%s.",
                   text_string(&names), bottleneck->demand, why);
    }
    text_free(&names);
}

static void say_bounds(const Call *call, const Figures *figures, const BestOutcome *best)
{
    const Bounds *bounds = &best->bounds;
    Result *result = call->result;
    const double gap_percent =
        bounds->carriers > 0 ? 100.0 * (bounds->carriers - figures->served) / bounds->carriers : 0;
    const bool spans = call->session->scenario.parameters.plan.objective == OBJECTIVE_SPAN;
    result_integer(result, "bound", bounds->carriers);
    result_real(result, "gap_percent", gap_percent < 0 ? NAN : gap_percent);
    if (spans) {
        result_integer(result, "span_bound", bounds->span);
    }
    if (gap_percent < 0) { /* a limit on changes has left the user's faults in place */
        result_say(result, "This plan breaks rules; no valid one has more than %d carrier%s.",
                   bounds->carriers, plural(bounds->carriers));
        return;
    }
    if (spans && figures->served == figures->demand) {
        result_say(result,
                   figures->span == bounds->span
                       ? "Span %d, the best possible: no plan for all the demand is under %d."
                       : "Span %d; no plan for all the demand is under %d.",
                   figures->span, bounds->span);
        say_bottleneck(call, &best->bottleneck, "");
        return;
    }
    if (figures->served >= bounds->carriers) {
        result_say(result, "No plan has more carriers.");
    } else { /* rounded up, so that the claim stays true */
        result_say(result,
                   "Within %.2f %% of the best possible: no plan has more than %d carrier%s.",
                   ceil(100 * gap_percent) / 100, bounds->carriers, plural(bounds->carriers));
    }
    if (figures->open_beams < figures->beams) {
        say_bottleneck(call, &best->bottleneck, ", more than the band holds");
    }
}

/* Seeking the total alone can leave the heart of a hot spot nearly empty. */
static void say_imbalance(const Call *call, const Figures *figures)
{
    const Objective objective = call->session->scenario.parameters.plan.objective;
    const double mean_share = (double)figures->served / figures->demand;
    if (objective != OBJECTIVE_FAIR && figures->starved == 0 && figures->violations == 0 &&
        figures->min_share < mean_share / 3) {
        result_say(call->result,
                   "The plan is uneven; 'set plan.objective fair' and 'plan' would share it out.");
    }
}

static void say_plan(const Call *call, PlanRequest request, const PlanOutcome *outcome)
{
    const Figures *figures = &call->session->figures;
    Text line = {0};
    text_add(&line, method_name(request.method).text);
    if (request.method == METHOD_REGULAR) {
        text_format(&line, ", cluster %d", outcome->regular.size);
        result_integer(call->result, "cluster", outcome->regular.size);
    }
    text_add(&line, outcome->interrupted ? ", stopped early: " : ": ");
    report_headline(figures, &line);
    if (figures->starved > 0) {
        text_format(&line, "; %d beam%s with no carrier", figures->starved,
                    plural(figures->starved));
    }
    result_say(call->result, "Plan %s.", text_string(&line));
    text_free(&line);
    result_text(call->result, "method", method_name(request.method).text);
    result_flag(call->result, "interrupted", outcome->interrupted);
    report_fields(call->result, figures);
    if (request.method == METHOD_BEST) {
        say_bounds(call, figures, &outcome->best);
        say_imbalance(call, figures);
    }
    if (outcome->regular.thinned) {
        result_warn(
            call->result,
            "cluster %d is not valid at full load, so the carriers that break a rule were left out",
            outcome->regular.size);
    }
    if (outcome->regular.beyond_ring) {
        result_warn(
            call->result,
            "no cluster size in the coordination ring is valid; %d is, at KVV %.2f, and was used",
            outcome->regular.size, outcome->regular.kvv);
    }
}

static bool run_plan(Call *call)
{
    PlanRequest request;
    PlanOutcome outcome;
    Scenario next = {0};
    const bool ok = read_request(call, &request) &&
                    scenario_copy(&next, call->scenario, call->error) &&
                    plan_scenario(call, &next, request, &outcome) && commit_scenario(call, &next);
    scenario_free(&next);
    if (ok) {
        say_plan(call, request, &outcome);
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
            "optimum it can be. Ctrl-C keeps its best plan so far.\nregular takes the size N, or "
            "the smallest cluster that is valid at full load, trying those in the coordination "
            "ring first. The "
            "lettered methods are the greedy ones of Geniatulin's thesis.",
        .example = "plan regular 4; plan E2; plan changes=6",
    },
    {0},
};
