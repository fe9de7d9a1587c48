#include "beamplan/base/memory.h"
#include "beamplan/base/suggest.h"
#include "beamplan/commands/groups.h"
#include "beamplan/planner/planner.h"
#include "beamplan/planner/published/regular.h"
#include "beamplan/shell/call.h"
#include "beamplan/shell/report.h"

static void add_figures(Table *table, const Figures *figures)
{
    table_integer(table, figures->served);
    table_integer(table, figures->starved);
    table_real(table, figures->rate_bps);
    table_real(table, figures->shannon_bps);
    table_real(table, figures->min_sinr_db);
    table_real(table, figures->reuse);
}

static bool compare_one(const Call *call, Method method)
{
    const Job *job = &call->session->job;
    Table *table = &call->result->table;
    Model *model = call_model(call);
    PlanOutcome outcome;
    Error refusal;
    const double start_ms = clock_ms();
    const bool planned =
        model && planner_run(model, (PlanRequest){.method = method}, job, &outcome, &refusal);
    const double elapsed_ms = clock_ms() - start_ms;
    if (!model ||
        !job_continue(job, "comparing", ((int)method + 1.0) / METHOD_COUNT, call->error)) {
        return false;
    }
    if (!planned && (method != METHOD_REGULAR || model->scenario.beam_count == 0)) {
        return FAIL(call->error, "%s", refusal.text);
    }
    table_text(table, method_name(method).text);
    if (!planned) {
        result_warn(call->result, "regular: %s", refusal.text);
        table_end_row(table);
        return true;
    }
    const Figures figures = figures_of_plan(model);
    add_figures(table, &figures);
    table_integer(table, figures.span);
    table_real(table, elapsed_ms);
    return true;
}

static bool run_compare(Call *call)
{
    static const Column columns[] = {{"method", 0},   {"served", 0},      {"starved", 0},
                                     {"rate_bps", 0}, {"shannon_bps", 0}, {"min_sinr_db", 2},
                                     {"reuse", 2},    {"span", 0},        {"time_ms", 0}};
    table_columns(&call->result->table, columns, COUNT_OF(columns));
    for (int i = 0; i < (call->count > 0 ? call->count : METHOD_COUNT - METHOD_REGULAR); i++) {
        int method = METHOD_REGULAR + i;
        if ((call->count > 0 &&
             !choice_parse(METHOD_CHOICES, call->arguments[i], &method, call->error)) ||
            !compare_one(call, (Method)method)) {
            return false;
        }
    }
    if (scenario_is_planned(call->scenario)) {
        const Figures *figures = session_figures(call->session, call->error);
        Text headline = {0};
        if (!figures) {
            return false;
        }
        report_headline(figures, &headline);
        result_say(call->result, "The present plan (%s) has %s.", call->scenario->method,
                   text_string(&headline));
        text_free(&headline);
    }
    return true;
}

static void plot_clusters(const Call *call, const ClusterTrial *trials, int count)
{
    const Parameters *parameters = &call->scenario->parameters;
    const double band_hz = parameters->band.channels * parameters->band.spacing_hz;
    Plot *plot = &call->result->plot;
    if (call_choice(call, "plot", 0) == 1) {
        plot_begin(plot, "cluster size", "Mbit/s", "Capacity against cluster size");
        for (int shannon = 1; shannon >= 0; shannon--) {
            plot_series(plot, SERIES_LINE, "%s", shannon ? "Shannon capacity" : "rate");
            for (int i = 0; i < count; i++) {
                plot_point(plot, trials[i].size,
                           (shannon ? trials[i].figures.shannon_bps : trials[i].figures.rate_bps) /
                               1e6);
            }
        }
        return;
    }
    plot_begin(plot, "cluster size", "dB; bit/s/Hz", "SINR and capacity against cluster size");
    plot_series(plot, SERIES_LINE, "worst SINR, dB");
    for (int i = 0; i < count; i++) {
        plot_point(plot, trials[i].size, trials[i].figures.min_sinr_db);
    }
    plot_series(plot, SERIES_LINE, "capacity, bit/s/Hz");
    for (int i = 0; i < count; i++) {
        plot_point(plot, trials[i].size, trials[i].figures.shannon_bps / band_hz);
    }
    plot_series(plot, SERIES_LINE, "protection");
    plot_point(plot, 1, parameters->link.protection_db);
    plot_point(plot, trials[count - 1].size, parameters->link.protection_db);
}

static bool run_clusters(Call *call)
{
    static const Column columns[] = {
        {"cluster", 0}, {"kvv", 2},      {"in_ring", 0},     {"valid", 0},       {"served", 0},
        {"starved", 0}, {"rate_bps", 0}, {"shannon_bps", 0}, {"min_sinr_db", 2}, {"reuse", 2}};
    ClusterTrial trials[MAX_CLUSTER];
    int count = 0;
    Model *model = call_model(call);
    if (!model || !planner_check(call->scenario, call->error) ||
        !regular_survey(model, call_integer(call, "max", 13), trials, &count, &call->session->job,
                        call->error)) {
        return false;
    }
    Table *table = &call->result->table;
    table_columns(table, columns, COUNT_OF(columns));
    for (int i = 0; i < count; i++) {
        table_integer(table, trials[i].size);
        table_real(table, trials[i].kvv);
        table_flag(table, trials[i].in_ring);
        table_flag(table, trials[i].valid);
        add_figures(table, &trials[i].figures);
    }
    plot_clusters(call, trials, count);
    return true;
}

static const Option cluster_options[] = {
    {"max",
     OPTION_INTEGER,
     {UNIT_NONE, 1, MAX_CLUSTER},
     .help = "The largest size to try; 13 by default."},
    {"plot", OPTION_CHOICE, .choices = "sinr|capacity",
     .help = "Plot the SINR beside the capacity per hertz of the band, which is the default, or "
             "the capacity beside the rate."},
    {0},
};

const Command compare_commands[] = {
    {
        .name = "compare",
        .run = run_compare,
        .arguments = {{"METHOD", ARGUMENT_CHOICE, .optional = true, .repeats = true,
                       .choices = METHOD_CHOICES}},
        .summary = "tabulate the 16 published methods, or those named",
        .details = "The plan is left as it was.",
        .example = "compare; compare best regular E2",
    },
    {
        .name = "clusters",
        .run = run_clusters,
        .options = cluster_options,
        .summary = "tabulate and plot regular plans against their cluster size",
        .details = "Every beam is fully loaded, whatever its demand, and invalid plans are shown "
                   "too. The plan is left as it was.",
        .example = "clusters max=7",
    },
    {0},
};
