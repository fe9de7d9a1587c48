#include "beamplan/base/suggest.h"
#include "beamplan/commands/groups.h"
#include "beamplan/planner/planner.h"
#include "beamplan/planner/published/regular.h"
#include "beamplan/shell/call.h"
#include "beamplan/shell/report.h"
#include "figure_table.h"

#include <ctype.h>

/* The plan that operators measure others against: two halves of the band on two polarisations, or
 * four quarters on one. */
static const PlanRequest four_colours = {.method = METHOD_REGULAR, .cluster = 4};

typedef struct {
    const Call *call;
    int planned; /* rows so far */
    int total;
    bool traffic;
    bool invalid; /* some plan breaks a rule */
    bool has_best;
    Figures best;
} MethodComparison;

/* Plans in the session's model. False if the command must stop; `refusal` is then unused, and is
 * otherwise empty unless the method has no plan for this network. */
static bool try_request(const Call *call, PlanRequest request, double progress, Figures *figures,
                        Error *refusal)
{
    const Job *job = &call->session->job;
    Model *model = call_model(call);
    PlanOutcome outcome;
    *refusal = (Error){0};
    *figures = (Figures){0};
    const bool planned = model && planner_run(model, request, job, &outcome, refusal);
    if (!model || !job_continue(job, "comparing", progress, call->error)) {
        return false;
    }
    if (planned) {
        *refusal = (Error){0};
        *figures = figures_of_plan(model);
    }
    return planned || (request.method == METHOD_REGULAR && call->scenario->beam_count > 0) ||
           FAIL(call->error, "%s", refusal->text);
}

static bool compare_one(MethodComparison *comparison, PlanRequest request)
{
    const Call *call = comparison->call;
    Table *table = &call->result->table;
    Figures figures;
    Error refusal;
    if (!call_model(call)) { /* so that no method's time includes building it */
        return false;
    }
    const double start_ms = clock_ms();
    if (!try_request(call, request, (double)++comparison->planned / comparison->total, &figures,
                     &refusal)) {
        return false;
    }
    if (request.cluster > 0) {
        table_format(table, "%s %d", method_name(request.method).text, request.cluster);
    } else {
        table_text(table, method_name(request.method).text);
    }
    if (refusal.text[0]) {
        result_warn(call->result, "regular: %s", refusal.text);
        table_end_row(table);
        return true;
    }
    figure_table_carriers(table, &figures);
    table_integer(table, figures.span);
    table_real(table, clock_ms() - start_ms);
    figure_table_traffic(table, &figures);
    table_integer(table, figures.violations);
    comparison->invalid |= figures.violations > 0;
    comparison->traffic |= figures_are_traffic(&figures, &call->scenario->parameters);
    if (request.method == METHOD_BEST) {
        comparison->has_best = true;
        comparison->best = figures;
    }
    return true;
}

/* Fills `requests`, which has room for MAX_WORDS. A number after regular is its cluster size. */
static bool read_requests(const Call *call, PlanRequest *requests, int *count)
{
    for (int method = METHOD_REGULAR; call->count == 0 && method < METHOD_COUNT; method++) {
        requests[(*count)++] = (PlanRequest){.method = (Method)method};
    }
    for (int i = 0; i < call->count; i++) {
        PlanRequest *last = *count > 0 ? &requests[*count - 1] : NULL;
        const char *word = call->arguments[i];
        int method;
        if (last && last->method == METHOD_REGULAR && last->cluster == 0 &&
            isdigit((unsigned char)word[0])) {
            if (!integer_parse(word, 1, MAX_CLUSTER, &last->cluster, call->error)) {
                return FAIL_WITHIN(call->error, "cluster size: ");
            }
        } else if (choice_parse(METHOD_CHOICES, word, &method, call->error)) {
            requests[(*count)++] = (PlanRequest){.method = (Method)method};
        } else {
            return false;
        }
    }
    return true;
}

/* Along x: watts, or carriers where the downlink is not planned. */
static double cost_of(const Figures *figures)
{
    return isnan(figures->power_w) ? figures->served : figures->power_w;
}

static void plot_plan(Plot *plot, const char *name, const Figures *figures)
{
    if (figures) {
        plot_series(plot, SERIES_POINTS, "%s", name);
        plot_point(plot, cost_of(figures), figures->delivered_bps);
    }
}

static void plot_traffic(const MethodComparison *comparison, const Figures *present,
                         const Figures *baseline)
{
    const Call *call = comparison->call;
    const Table *table = &call->result->table;
    const bool watts = call->scenario->parameters.link.direction != LINK_UP;
    Plot *plot = &call->result->plot;
    plot_begin(plot, watts ? "power, W" : "carriers", "delivered, bit/s",
               "Traffic delivered against %s", watts ? "power" : "carriers");
    for (int row = 0; row < table_rows(table); row++) {
        const double delivered_bps =
            figure_table_number(table, row, figure_table_find(table, "delivered_bps"));
        if (isnan(delivered_bps) ||
            strcmp(table_cell(table, row, 0)->text, method_name(METHOD_BEST).text) == 0) {
            continue;
        }
        if (plot->series_count == 0) {
            plot_series(plot, SERIES_POINTS, "published methods");
        }
        plot_point(
            plot,
            figure_table_number(table, row, figure_table_find(table, watts ? "power_w" : "served")),
            delivered_bps);
    }
    plot_plan(plot, "four colours", baseline);
    plot_plan(plot, "best", comparison->has_best ? &comparison->best : NULL);
    plot_plan(plot, "present plan", present);
}

static void add_traffic(Text *line, const Figures *figures)
{
    text_add(line, si_text(figures->delivered_bps, 4, "bit/s").text);
    if (!isnan(figures->power_w)) {
        text_format(line, " on %.*f W", figures->power_w < 100 ? 1 : 0, figures->power_w);
    }
}

static void say_baseline(const Call *call, const Figures *baseline, const char *rival_name,
                         const Figures *rival)
{
    const double budget_w = call->scenario->parameters.payload.power_w;
    const bool watts = !isnan(baseline->power_w);
    Text line = {0};
    result_real(call->result, "four_colour_delivered_bps", baseline->delivered_bps);
    result_real(call->result, "four_colour_power_w", baseline->power_w);
    if (watts && !isnan(budget_w)) {
        text_format(&line, "Within the same %g W, four", budget_w);
    } else {
        text_add(&line, "Four");
    }
    text_add(&line, " colours deliver ");
    add_traffic(&line, baseline);
    if (rival && baseline->delivered_bps > 0) {
        text_format(&line, ", and %s ", rival_name);
        add_traffic(&line, rival);
        text_format(&line, " (%+.1f %%)",
                    100 * (rival->delivered_bps / baseline->delivered_bps - 1));
    }
    result_say(call->result, "%s%s.", text_string(&line),
               rival ? "" : "; 'compare best' sets the search against them");
    if (rival && watts && isnan(budget_w) && rival->power_w > baseline->power_w) {
        result_say(call->result, "For equal power: set payload.power %.6g",
                   baseline->power_w * (1 + 1e-5));
    }
    text_free(&line);
}

static bool weigh_traffic(const MethodComparison *comparison, const Figures *present)
{
    const Call *call = comparison->call;
    Figures baseline;
    Error refusal;
    if (!try_request(call, four_colours, 1, &baseline, &refusal)) {
        return false;
    }
    if (!refusal.text[0]) {
        say_baseline(call, &baseline, comparison->has_best ? "best" : "the present plan",
                     comparison->has_best ? &comparison->best : present);
    }
    if (!call->result->table.failed) {
        plot_traffic(comparison, present, refusal.text[0] ? NULL : &baseline);
    }
    return true;
}

static bool run_compare(Call *call)
{
    PlanRequest requests[MAX_WORDS];
    MethodComparison comparison = {.call = call};
    Table *table = &call->result->table;
    table_column(table, "method", 0);
    figure_table_carrier_columns(table, 2);
    table_column(table, "span", 0);
    table_column(table, "time_ms", 0);
    figure_table_traffic_columns(table);
    table_column(table, "violations", 0);
    bool ok = read_requests(call, requests, &comparison.total);
    for (int i = 0; ok && i < comparison.total; i++) {
        ok = compare_one(&comparison, requests[i]);
    }
    const Figures *present = NULL;
    if (!ok || (scenario_is_planned(call->scenario) &&
                !(present = session_figures(call->session, call->error)))) {
        return false;
    }
    figure_table_show(table, 1, comparison.traffic, "span",
                      comparison.invalid ? "violations|time_ms" : "time_ms");
    if (present) {
        Text headline = {0};
        report_totals(present, &call->scenario->parameters, &headline);
        result_say(call->result, "The present plan (%s) has %s.", call->scenario->method,
                   text_string(&headline));
        text_free(&headline);
    }
    return !comparison.traffic || weigh_traffic(&comparison, present);
}

const Command compare_commands[] = {
    {
        .name = "compare",
        .run = run_compare,
        .arguments = {{"METHOD", ARGUMENT_CHOICE, .optional = true, .repeats = true,
                       .choices = METHOD_CHOICES}},
        .summary = "tabulate the 16 published methods, or those named",
        .details = "A number after regular is its cluster size. Where demand is traffic, it also "
                   "sets the present plan, or best if that is named, against four colours within "
                   "the same payload.power. The plan is left as it was.",
        .example = "compare; compare best regular 4 E2",
    },
    {0},
};
