#include "beamplan/study/sweep.h"
#include "beamplan/base/memory.h"
#include "beamplan/base/suggest.h"
#include "beamplan/commands/groups.h"
#include "beamplan/shell/call.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define FIGURE_CHOICES                                                                             \
    "served|starved|rate_bps|shannon_bps|min_sinr_db|reuse|span|rate_per_user_bps"

static const Column figure_columns[] = {
    {"served", 0},      {"starved", 0}, {"rate_bps", 0}, {"shannon_bps", 0},
    {"min_sinr_db", 3}, {"reuse", 3},   {"span", 0},     {"rate_per_user_bps", 1}};

enum { RATE_FIGURE = 2 };

static const Option sweep_options[] = {
    {"cluster", OPTION_TEXT, .help = "Also vary the cluster size, which implies method=regular."},
    {"users", OPTION_TEXT,
     .help = "Also vary the number of active users, scattered over the beams by plan.seed."},
    {"method", OPTION_CHOICE, .choices = METHOD_CHOICES,
     .help = "How to plan each point; best by default."},
    {"plot", OPTION_CHOICE, .choices = FIGURE_CHOICES,
     .help = "The figure to plot against the last thing varied; rate_bps by default."},
    {"shard", OPTION_TEXT,
     .help = "I/N, with I from 1 to N: do only the I-th of N equal runs of points. Only the first "
             "shard's CSV has a header, so the files join with cat."},
    {0},
};

typedef struct {
    int index; /* from 1 */
    int count;
} Shard;

static bool read_axis(const Call *call, Sweep *sweep, const char *word)
{
    char name[96];
    const char *equals = strchr(word, '=');
    if (!equals) {
        return FAIL(call->error,
                    "'%.80s' has no values; write it as link.loss=1:4:0.5 or link.loss=1,2,4",
                    word);
    }
    snprintf(name, sizeof name, "%.*s", (int)(equals - word), word);
    const Parameter *parameter = parameter_find(name, call->error);
    return parameter && sweep_add_axis(sweep, call->scenario, SWEEP_PARAMETER, parameter,
                                       equals + 1, call->error);
}

static bool read_axes(const Call *call, Sweep *sweep)
{
    for (int i = 0; i < call->count; i++) {
        if (!read_axis(call, sweep, call->arguments[i])) {
            return false;
        }
    }
    for (SweepKind kind = SWEEP_CLUSTER; kind <= SWEEP_USERS; kind++) {
        const char *values = call_text(call, sweep_axis_name(&(SweepAxis){.kind = kind}), NULL);
        if (values && !sweep_add_axis(sweep, call->scenario, kind, NULL, values, call->error)) {
            return false;
        }
    }
    return sweep->axis_count > 0 ||
           FAIL(call->error, "there is nothing to vary; try sweep link.loss=1:4:0.5");
}

static bool read_shard(const Call *call, Shard *shard)
{
    char index[24];
    const char *text = call_text(call, "shard", "1/1");
    const char *slash = strchr(text, '/');
    snprintf(index, sizeof index, "%.*s", slash ? (int)(slash - text) : 0, text);
    return (slash && integer_parse(slash + 1, 1, MAX_SWEEP_POINTS, &shard->count, call->error) &&
            integer_parse(index, 1, shard->count, &shard->index, call->error)) ||
           FAIL(call->error, "shard: '%.40s' is not I/N with I from 1 to N", text);
}

static void add_figures(Table *table, const Model *model)
{
    const Figures figures = figures_of_plan(model);
    double users = 0;
    for (int beam = 0; beam < model->scenario.beam_count; beam++) {
        users += model->scenario.beams[beam].fields[BEAM_USERS];
    }
    table_integer(table, figures.served);
    table_integer(table, figures.starved);
    table_real(table, figures.rate_bps);
    table_real(table, figures.shannon_bps);
    table_real(table, figures.min_sinr_db);
    table_real(table, figures.reuse);
    table_integer(table, figures.span);
    table_real(table, figures.rate_bps / users);
}

/* A point that cannot be planned is a row with the reason, not the end of the sweep. */
static bool run_point(const Call *call, const Sweep *sweep, int point, PlanRequest request)
{
    Session *session = call->session;
    Table *table = &call->result->table;
    Scenario scenario = {0};
    PlanOutcome outcome;
    Error refusal;
    if (!scenario_copy(&scenario, call->scenario, call->error)) {
        return false;
    }
    for (int axis = 0; axis < sweep->axis_count; axis++) {
        char *end;
        const char *value = sweep_value(sweep, axis, point);
        const double number = strtod(value, &end);
        if (*end == '\0') {
            table_real(table, number);
        } else {
            table_text(table, value);
        }
    }
    if (sweep_apply(sweep, point, &scenario, &request, &refusal) &&
        model_sync(&session->model, &scenario, &session->job, &refusal) &&
        planner_run(&session->model, request, &session->job, &outcome, &refusal)) {
        add_figures(table, &session->model);
        table_text(table, outcome.regular.thinned ? "not valid at full load" : "");
    } else {
        for (int i = 0; i < COUNT_OF(figure_columns); i++) {
            table_blank(table);
        }
        table_text(table, refusal.text);
    }
    scenario_free(&scenario);
    return true;
}

static double number_in(const Table *table, int row, int column, double otherwise)
{
    const TableCell *cell = table_cell(table, row, column);
    return cell->kind == CELL_REAL      ? cell->real
           : cell->kind == CELL_INTEGER ? (double)cell->integer
                                        : otherwise;
}

/* One line for each run of the last axis that varies. */
static void plot_sweep(const Call *call, const Sweep *sweep, int first_point)
{
    const Table *table = &call->result->table;
    int last = sweep->axis_count - 1;
    while (last > 0 && sweep->axes[last].count == 1) {
        last--;
    }
    const int column = sweep->axis_count + call_choice(call, "plot", RATE_FIGURE);
    const char *key = table->columns[column].key;
    Plot *plot = &call->result->plot;
    plot_begin(plot, table->columns[last].key, key, "%s against %s", key, table->columns[last].key);
    for (int row = 0; row < table_rows(table); row++) {
        const int place = (first_point + row) % sweep->axes[last].count;
        if (row == 0 || place == 0) {
            Text name = {0};
            if (plot->series_count == MAX_PLOT_SERIES) {
                result_warn(call->result, "the plot shows only the first %d lines",
                            MAX_PLOT_SERIES);
                return;
            }
            for (int axis = 0; axis < last; axis++) {
                text_format(&name, "%s%s=%s", axis ? " " : "", table->columns[axis].key,
                            sweep_value(sweep, axis, first_point + row));
            }
            plot_series(plot, SERIES_LINE, "%s", last ? text_string(&name) : key);
            text_free(&name);
        }
        plot_point(plot, number_in(table, row, last, place), number_in(table, row, column, NAN));
    }
}

static bool run_points(const Call *call, const Sweep *sweep, Shard shard, PlanRequest request)
{
    const long points = sweep_points(sweep);
    const int first = (int)(points * (shard.index - 1) / shard.count);
    const int end = (int)(points * shard.index / shard.count);
    Table *table = &call->result->table;
    for (int axis = 0; axis < sweep->axis_count; axis++) {
        table_column(table, sweep_axis_name(&sweep->axes[axis]), DECIMALS_EXACT);
    }
    table_columns(table, figure_columns, COUNT_OF(figure_columns));
    table_column(table, "note", 0);
    table->continues = shard.index > 1;
    for (int point = first; point < end; point++) {
        if (!run_point(call, sweep, point, request) ||
            !job_continue(&call->session->job, "sweeping", (point + 1.0 - first) / (end - first),
                          call->error)) {
            return false;
        }
    }
    if (!table->failed) {
        plot_sweep(call, sweep, first);
    }
    result_integer(call->result, "points", points);
    return true;
}

static bool run_sweep(Call *call)
{
    const bool by_cluster = call_has(call, "cluster");
    const PlanRequest request = {
        .method = (Method)call_choice(call, "method", by_cluster ? METHOD_REGULAR : METHOD_BEST)};
    if (by_cluster && request.method != METHOD_REGULAR) {
        return FAIL(call->error, "cluster= goes only with method=regular");
    }
    Sweep sweep = {0};
    Shard shard;
    const bool ok = planner_check(call->scenario, call->error) && read_shard(call, &shard) &&
                    read_axes(call, &sweep) && run_points(call, &sweep, shard, request);
    sweep_free(&sweep);
    return ok;
}

const Command sweep_commands[] = {
    {
        .name = "sweep",
        .run = run_sweep,
        .arguments = {{"NAME=VALUES", ARGUMENT_PARAMETER, .optional = true, .repeats = true}},
        .options = sweep_options,
        .summary = "plan over ranges of parameters, and tabulate and plot the figures",
        .details = "VALUES is FROM:TO:STEP, or a list with commas. Every combination is planned "
                   "afresh, and the open scenario is left as it was. A point that cannot be "
                   "planned gets the reason in its note.",
        .example = "sweep link.protection=4,5 terminal.eirp=8:10:1 method=E2",
    },
    {0},
};
