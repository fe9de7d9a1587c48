#include "beamplan/study/sweep.h"
#include "beamplan/base/memory.h"
#include "beamplan/base/suggest.h"
#include "beamplan/commands/groups.h"
#include "beamplan/network/derived.h"
#include "beamplan/shell/call.h"
#include "figure_table.h"
#include "sweep_plot.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define FIGURE_CHOICES CARRIER_FIGURES "|span|rate_per_user_bps|" TRAFFIC_FIGURES

/* Those that are axes come first. */
static const Option sweep_options[] = {
    {"cluster", OPTION_TEXT, .help = "Also vary the cluster size, which implies method=regular."},
    {"users", OPTION_TEXT,
     .help = "Also vary the number of active users, scattered over the beams by plan.seed."},
    {"beams", OPTION_BEAMS, .help = "Those whose field, users or scale is varied; all by default."},
    {"method", OPTION_CHOICE, .choices = METHOD_CHOICES,
     .help = "How to plan each point; best by default."},
    {"plot", OPTION_CHOICE, .choices = FIGURE_CHOICES,
     .help = "The figure to plot against the last thing varied. The default is delivered_bps where "
             "demand is traffic, and otherwise rate_bps."},
    {"shard", OPTION_TEXT,
     .help = "I/N, with I from 1 to N: do only the I-th of N equal runs of points. Only the first "
             "shard's CSV has a header, so the files join with cat."},
    {0},
};

typedef struct {
    int index; /* from 1 */
    int count;
} Shard;

/* What is learnt from point to point. */
typedef struct {
    bool traffic; /* some plan is best told in Mbit/s */
    int doubtful; /* points whose design has a doubt that the open one lacks */
    int first_doubtful;
    Doubt first_doubt;
} SweepFindings;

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
    if (strcasecmp(name, "cluster") == 0) { /* it was quoted, so it is not the option */
        return FAIL(call->error, "write cluster= without quotes");
    }
    return sweep_add_axis(sweep, call->scenario, name, equals + 1, call->error);
}

static bool read_axes(const Call *call, Sweep *sweep)
{
    for (int i = 0; i < call->count; i++) {
        if (!read_axis(call, sweep, call->arguments[i])) {
            return false;
        }
    }
    for (const Option *option = sweep_options; sweep_knows(option->name); option++) {
        const char *values = call_text(call, option->name, NULL);
        if (values && !sweep_add_axis(sweep, call->scenario, option->name, values, call->error)) {
            return false;
        }
    }
    if (sweep->axis_count == 0) {
        return FAIL(call->error, "there is nothing to vary; try sweep link.loss=1:4:0.5");
    }
    return sweep_changes_beams(sweep) || !call_has(call, "beams")
               ? call_beams_option(call, "beams", &sweep->beams)
               : FAIL(call->error, "beams= goes with a beam field, users or scale; a parameter "
                                   "holds for all beams");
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

static void add_columns(Table *table, const Sweep *sweep)
{
    static const Column columns[] = {{"span", 0}, {"rate_per_user_bps", 1}, {"note", 0}};
    for (int axis = 0; axis < sweep->axis_count; axis++) {
        table_column(table, sweep_axis_name(&sweep->axes[axis]), DECIMALS_EXACT);
    }
    figure_table_carrier_columns(table, 3);
    table_columns(table, columns, COUNT_OF(columns));
    figure_table_traffic_columns(table);
}

static void add_values(Table *table, const Sweep *sweep, int point)
{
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
}

static void add_figures(Table *table, const Scenario *scenario, const Figures *figures,
                        const char *note)
{
    double users = 0;
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        users += scenario->beams[beam].fields[BEAM_USERS];
    }
    figure_table_carriers(table, figures);
    if (figures) {
        table_integer(table, figures->span);
    } else {
        table_blank(table);
    }
    table_real(table, figures ? figures->rate_bps / users : (double)NAN);
    table_text(table, note);
    figure_table_traffic(table, figures);
}

/* A larger dish, say, shrinks the cells and leaves gaps, which flatters its figures. */
static bool note_doubts(const Call *call, const Scenario *scenario, int point,
                        SweepFindings *findings)
{
    const Doubts *known = session_doubts(call->session, call->error);
    const DoubtSubject subject = {
        .scenario = scenario, .earlier = call->scenario, .earlier_doubts = known};
    Doubts doubts;
    if (!known || !doubts_find(&doubts, &subject, &call->session->job, call->error)) {
        return false;
    }
    for (DoubtKind kind = 0; kind < DOUBT_KINDS; kind++) {
        const Doubt *doubt = doubts_of_kind(&doubts, kind);
        if (doubt && doubt_is_brought(doubt, known)) {
            if (findings->doubtful++ == 0) {
                findings->first_doubtful = point;
                findings->first_doubt = *doubt;
            }
            break;
        }
    }
    return true;
}

static void warn_of_doubts(const Call *call, const Sweep *sweep, const SweepFindings *findings)
{
    Text values = {0};
    for (int axis = 0; axis < sweep->axis_count; axis++) {
        text_format(&values, " %s=%s", sweep_axis_name(&sweep->axes[axis]),
                    sweep_value(sweep, axis, findings->first_doubtful));
    }
    result_warn(call->result, "the design is in doubt at %d point%s; at%s, %s", findings->doubtful,
                plural(findings->doubtful), text_string(&values), findings->first_doubt.text);
    text_free(&values);
}

static const char *note_on(const Scenario *scenario, const Figures *figures,
                           const PlanOutcome *outcome)
{
    return figures->violations > 0 || parameters_contradict(&scenario->parameters) ? "not valid"
           : outcome->regular.thinned ? "not valid at full load"
                                      : "";
}

/* A point that cannot be planned is a row with the reason, not the end of the sweep. */
static bool run_point(const Call *call, const Sweep *sweep, int point, PlanRequest request,
                      SweepFindings *findings)
{
    Session *session = call->session;
    Table *table = &call->result->table;
    Scenario scenario = {0};
    PlanOutcome outcome;
    Error refusal;
    if (!scenario_copy(&scenario, call->scenario, call->error)) {
        return false;
    }
    bool ok = true;
    add_values(table, sweep, point);
    if (sweep_apply(sweep, point, &scenario, &request, &refusal) &&
        model_sync(&session->model, &scenario, &session->job, &refusal) &&
        planner_run(&session->model, request, &session->job, &outcome, &refusal)) {
        const Figures figures = figures_of_plan(&session->model);
        findings->traffic |= figures_are_traffic(&figures, &scenario.parameters);
        add_figures(table, &scenario, &figures, note_on(&scenario, &figures, &outcome));
        ok = note_doubts(call, &scenario, point, findings);
    } else {
        add_figures(table, &scenario, NULL, refusal.text);
    }
    scenario_free(&scenario);
    return ok;
}

static void draw(const Call *call, const Sweep *sweep, int first_point, bool traffic)
{
    Column plotted;
    int length = 0;
    const char *key = choice_at(FIGURE_CHOICES, call_choice(call, "plot", 0), &length);
    snprintf(plotted.key, sizeof plotted.key, "%.*s", length, key);
    sweep_plot(call->result, sweep, first_point,
               call_has(call, "plot") ? plotted.key
               : traffic              ? "delivered_bps"
                                      : "rate_bps");
}

static bool run_points(const Call *call, const Sweep *sweep, Shard shard, PlanRequest request)
{
    const long points = sweep_points(sweep);
    const int first = (int)(points * (shard.index - 1) / shard.count);
    const int end = (int)(points * shard.index / shard.count);
    Table *table = &call->result->table;
    SweepFindings findings = {0};
    add_columns(table, sweep);
    table->continues = shard.index > 1;
    for (int point = first; point < end; point++) {
        if (!run_point(call, sweep, point, request, &findings) ||
            !job_continue(&call->session->job, "sweeping", (point + 1.0 - first) / (end - first),
                          call->error)) {
            return false;
        }
    }
    if (findings.doubtful > 0) {
        warn_of_doubts(call, sweep, &findings);
    }
    figure_table_show(table, sweep->axis_count, findings.traffic, "span|rate_per_user_bps", "note");
    if (!table->failed) {
        draw(call, sweep, first, findings.traffic);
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
        .arguments = {{"NAME=VALUES", ARGUMENT_AXIS, .optional = true, .repeats = true}},
        .options = sweep_options,
        .summary = "plan over ranges of values; tabulate and plot the figures",
        .details = "NAME is a parameter, a beam field such as power or mbps, or scale, which is a "
                   "factor on demand. "
                   "VALUES is a list with commas of numbers, words such as none or auto, and "
                   "ranges FROM:TO:STEP. Every combination is planned "
                   "afresh, and the open scenario is left as it was. A point that cannot be "
                   "planned gets the reason in its note.",
        .example = "sweep link.protection=4,5 terminal.eirp=8:10:1 method=E2; sweep power=-3:3:3 "
                   "beams=in:Mongolia method=E2",
    },
    {0},
};
