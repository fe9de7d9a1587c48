#include "beamplan/base/memory.h"
#include "beamplan/commands/groups.h"
#include "beamplan/model/verify.h"
#include "beamplan/shell/call.h"
#include "beamplan/shell/plots.h"
#include "beamplan/shell/report.h"

#include <stdio.h>

static void say_line(Result *result, const char *label, Text *line)
{
    result_say(result, "%-11s %s", label, text_string(line));
    result->out_of_memory |= line->failed;
    text_free(line);
}

static void say_traffic(Result *result, const Figures *figures, const Parameters *parameters)
{
    Text line = {0};
    report_delivered(figures, &line);
    text_add(&line, " delivered");
    report_short(figures, &line);
    say_line(result, "Traffic", &line);
    if (figures->under_floor_beams > 0) {
        result_say(result, "Floor       %d beam%s under %g %% of the traffic asked",
                   figures->under_floor_beams, plural(figures->under_floor_beams),
                   100 * parameters->plan.floor);
    }
}

static void say_carriers(Result *result, const Model *model, const Figures *figures)
{
    const Scenario *scenario = &model->scenario;
    int starved = 0;
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        starved += model->demand[beam] > 0 && scenario_carriers(scenario, beam) == 0;
    }
    Text line = {0};
    text_format(&line, "%d; ", figures->served);
    if (figures->open_beams == figures->beams) {
        text_format(&line, "every beam takes all it can, %d with none", starved);
    } else {
        if (!figures_are_traffic(figures, &scenario->parameters)) {
            text_format(&line, "%d of the stated demand unmet, ", figures->unmet);
        }
        text_format(&line, "%d beam%s with none", starved, plural(starved));
    }
    if (figures->off_beams > 0) {
        text_format(&line, ", and %d off", figures->off_beams);
    }
    say_line(result, "Carriers", &line);
}

static void say_power(Result *result, const Model *model, const Figures *figures)
{
    const Scenario *scenario = &model->scenario;
    const double beam_budget_w = scenario->parameters.payload.beam_power_w;
    TrimRange trims = {INFINITY, -INFINITY};
    double most_w = 0;
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        const int carriers = scenario_carriers(scenario, beam);
        const double trim_db = beam_value(&scenario->beams[beam], BEAM_TRIM);
        if (carriers > 0) {
            trims = (TrimRange){fmin(trims.low_db, trim_db), fmax(trims.high_db, trim_db)};
            most_w = fmax(most_w, carriers * model_carrier_w(model, beam));
        }
    }
    Text line = {0};
    report_watts(figures, &scenario->parameters, &line);
    text_format(&line, "; at most %.4g", most_w);
    if (!isnan(beam_budget_w)) {
        text_format(&line, " of %g", beam_budget_w);
    }
    text_add(&line, " W a beam");
    if (trims.low_db != 0 || trims.high_db != 0) {
        text_format(&line, "; trims from %+g to %+g dB", trims.low_db, trims.high_db);
    }
    say_line(result, "Power", &line);
}

static void say_signals(Result *result, const Model *model, const Figures *figures)
{
    const Scenario *scenario = &model->scenario;
    const Parameters *parameters = &scenario->parameters;
    int blocks = 0;
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        blocks = int_max(blocks, rules_count_blocks(scenario, beam));
    }
    result_say(result, "Rate        %s%s; Shannon capacity %s",
               si_text(figures->rate_bps, 4, "bit/s").text,
               figures_are_traffic(figures, parameters) ? " offered" : "",
               si_text(figures->shannon_bps, 4, "bit/s").text);
    if (!isnan(figures->power_w)) {
        say_power(result, model, figures);
    }
    result_say(result, "Worst SINR  %.2f dB; margin %+.2f dB", figures->min_sinr_db,
               figures->min_sinr_db - parameters->link.protection_db);
    result_say(result, "Spectrum    reuse factor %.2f; span %d; at most %d block%s a beam",
               figures->reuse, figures->span, blocks, plural(blocks));
}

static void say_plan(Result *result, const Model *model, const Figures *figures)
{
    const Parameters *parameters = &model->scenario.parameters;
    result_say(result, "Plan        %s; %s", model->scenario.method,
               figures->violations ? "NOT VALID, see 'verify'" : "valid");
    if (!isnan(parameters->link.availability_percent)) {
        result_say(result, "Weather     all figures are those of each beam's %g %% fade",
                   parameters->link.availability_percent);
    }
    if (figures_are_traffic(figures, parameters)) {
        say_traffic(result, figures, parameters);
    }
    say_carriers(result, model, figures);
    if (figures->served > 0) {
        say_signals(result, model, figures);
    }
}

static void add_doubt_fields(Result *result, const Doubts *doubts)
{
    result_list(result, "contradictions");
    result_list(result, "doubts");
    result_list(result, "fixes");
    for (DoubtKind kind = 0; kind < DOUBT_KINDS; kind++) {
        const Doubt *doubt = doubts_of_kind(doubts, kind);
        if (doubt) {
            result_list_add(result, kind == DOUBT_SYMBOL_RATE ? "contradictions" : "doubts",
                            doubt->text);
        }
        if (doubt && doubt->fix[0]) {
            result_list_add(result, "fixes", doubt->fix);
        }
    }
}

static void say_doubts(Result *result, const char *contradiction_label, const char *doubt_label,
                       const Doubts *doubts)
{
    add_doubt_fields(result, doubts);
    for (int i = 0; i < doubts->contradiction_count; i++) {
        result_say(result, "%s%s.", contradiction_label, doubts->contradictions[i].text);
    }
    for (int i = 0; i < doubts->count; i++) {
        result_say(result, "%s%s.", doubt_label, doubts->items[i].text);
    }
}

static bool run_summary(Call *call)
{
    const Figures *figures = session_figures(call->session, call->error);
    const Doubts *doubts = figures ? session_doubts(call->session, call->error) : NULL;
    const Model *model = doubts ? call_model(call) : NULL;
    const Parameters *parameters = &call->scenario->parameters;
    Result *result = call->result;
    if (!model) {
        return false;
    }
    report_fields(result, figures);
    result_text(result, "method", call->scenario->method);
    result_say(result, "Network     %s: %d beam%s, %d channel%s%s", call->session->origin.name,
               figures->beams, plural(figures->beams), parameters->band.channels,
               plural(parameters->band.channels),
               parameters->band.polarisations == 2 ? " in each polarisation" : "");
    if (scenario_is_planned(call->scenario)) {
        say_plan(result, model, figures);
    } else {
        result_say(result, "Plan        none yet; 'plan' makes one");
        if (figures_are_traffic(figures, parameters)) {
            result_say(result, "Traffic     %s asked",
                       si_text(figures->asked_bps, 4, "bit/s").text);
        }
    }
    report_design(result, parameters);
    say_doubts(result, "Wrong       ", "Doubt       ", doubts);
    return true;
}

static void list_violations(const Call *call, const Verification *verification)
{
    static const Column columns[] = {
        {"beam", 0}, {"channel", 0}, {"rule", 0}, {"pinned", 0}, {"detail", 0}};
    Table *table = &call->result->table;
    Text detail = {0};
    table_columns(table, columns, COUNT_OF(columns));
    for (int i = 0; i < verification->count; i++) {
        const Violation *violation = &verification->violations[i];
        const Carrier carrier = violation->carrier;
        text_clear(&detail);
        violation_describe(violation, call->scenario, &detail);
        if (carrier.beam >= 0) {
            table_text(table, call->scenario->beams[carrier.beam].name);
        } else {
            table_blank(table);
        }
        if (carrier.channel >= 0) {
            table_integer(table, carrier.channel);
        } else {
            table_blank(table);
        }
        table_text(table, rule_name(violation->rule));
        table_flag(table, carrier.channel >= 0 && scenario_marked(call->scenario, carrier.beam,
                                                                  MARK_PINNED, carrier.channel));
        table_text(table, text_string(&detail));
    }
    text_free(&detail);
}

static bool run_verify(Call *call)
{
    Verification verification = {0};
    const Doubts *doubts = session_doubts(call->session, call->error);
    const bool ok =
        doubts && verify_plan(call->scenario, &call->session->job, &verification, call->error);
    if (ok) {
        const int violations = verification.figures.violations;
        Text headline = {0};
        report_totals(&verification.figures, &call->scenario->parameters, &headline);
        report_fields(call->result, &verification.figures);
        list_violations(call, &verification);
        call->result->plan_invalid = violations > 0;
        if (violations == 0) {
            result_say(call->result, "Valid: %s.", text_string(&headline));
        } else {
            result_say(
                call->result, "NOT VALID: %d violation%s%s; %s.", violations, plural(violations),
                figures_plan_faults(&verification.figures) > verification.count ? ", not all listed"
                                                                                : "",
                text_string(&headline));
        }
        say_doubts(call->result, "Contradiction: ", "Doubt: ", doubts);
        text_free(&headline);
    }
    verification_free(&verification);
    return ok;
}

static void add_beam_row(Table *table, const Model *model, int index)
{
    const Scenario *scenario = &model->scenario;
    const Beam *beam = &scenario->beams[index];
    const BeamFigures figures = figures_of_beam(model, index);
    Text channels = {0};
    channels_format(scenario_marks(scenario, index, MARK_HELD), scenario->words, &channels);
    table_text(table, beam->name);
    table_real(table, beam->place.lat_deg);
    table_real(table, beam->place.lon_deg);
    if (beam_is_open(beam)) {
        table_blank(table);
    } else {
        table_integer(table, model->asked[index].carriers);
    }
    table_integer(table, figures.carriers);
    table_real(table, figures.min_sinr_db);
    table_real(table, beam_is_open(beam) ? (double)NAN : figures.asked_bps / 1e6);
    table_real(table, figures.rate_bps / 1e6);
    table_text(table, text_string(&channels));
    table_real(table, figures.delivered_bps / 1e6);
    table_real(table, fmax(figures.asked_bps - figures.delivered_bps, 0) / 1e6);
    table_real(table, figures.power_w);
    table_real(table, beam_value(beam, BEAM_TRIM));
    table_integer(table, figures.blocks);
    table_flag(table, beam_is_off(beam));
    table->failed |= channels.failed;
    text_free(&channels);
}

/* People see the columns that matter in this network, and traffic first if that is its demand. */
static void choose_columns(Table *table, const Figures *figures, const Parameters *parameters)
{
    const bool traffic = figures_are_traffic(figures, parameters);
    const bool watts = report_has_watts(figures, parameters);
    const TrimRange trims = parameters->plan.trim;
    char keys[sizeof table->shown];
    snprintf(keys, sizeof keys, "beam %s%s min_sinr_db %s%s%s%schannels",
             figures->off_beams > 0 ? "off " : "",
             traffic ? "asked_mbps delivered_mbps short_mbps" : "lat lon demand carriers",
             traffic ? "" : "offered_mbps ", watts ? "power_w " : "",
             trims.low_db < trims.high_db ? "trim_db " : "",
             parameters->plan.blocks > 1 ? "blocks " : "");
    table_show(table, keys);
}

static bool run_beams(Call *call)
{
    static const Column columns[] = {{"beam", 0},           {"lat", 2},          {"lon", 2},
                                     {"demand", 0},         {"carriers", 0},     {"min_sinr_db", 2},
                                     {"asked_mbps", 3},     {"offered_mbps", 3}, {"channels", 0},
                                     {"delivered_mbps", 3}, {"short_mbps", 3},   {"power_w", 2},
                                     {"trim_db", 1},        {"blocks", 0},       {"off", 0}};
    Table *table = &call->result->table;
    Selection selection = {0};
    const Figures *figures = session_figures(call->session, call->error);
    const Model *model = figures && call_beams(call, 0, &selection) ? call_model(call) : NULL;
    if (model) {
        table_columns(table, columns, COUNT_OF(columns));
        choose_columns(table, figures, &call->scenario->parameters);
        for (int i = 0; i < selection.count; i++) {
            add_beam_row(table, model, selection.beams[i]);
        }
    }
    if (call->scenario->beam_count == 0) {
        result_say(call->result, "There are no beams.");
    }
    selection_free(&selection);
    return model != NULL;
}

static bool run_histogram(Call *call)
{
    static const Column columns[] = {{"sinr_db", 3}, {"carriers", 0}};
    const Model *model = call_model(call);
    if (!model) {
        return false;
    }
    plot_histogram(&call->result->plot, model);
    const Series *bars = &call->result->plot.series[0];
    table_columns(&call->result->table, columns, COUNT_OF(columns));
    for (int i = 0; i < bars->count; i++) {
        table_real(&call->result->table, bars->points[i].x);
        table_integer(&call->result->table, (int64_t)bars->points[i].y);
    }
    return true;
}

const Command summary_commands[] = {
    {
        .name = "verify",
        .run = run_verify,
        .summary = "recheck the plan from first principles",
        .details = "Recomputes every gain from its formula in double precision, and names each "
                   "violation. A contradiction in the parameters is one too. A batch run then "
                   "exits with status 3 if there were any. "
                   "Doubts are listed, but fail nothing; see beamplan-model(7). In JSON, 'fixes' "
                   "holds the commands that would mend them.",
        .example = "verify",
    },
    {
        .name = "summary",
        .run = run_summary,
        .summary = "show the figures of the plan and of the design, and any doubts",
        .details = "In JSON, a beam with no stated demand counts towards 'demand' all the carriers "
                   "that plan.guard allows it, and nothing towards 'unmet'.",
        .example = "summary",
    },
    {
        .name = "beams",
        .run = run_beams,
        .arguments = {{"BEAMS", ARGUMENT_BEAMS, .optional = true, .repeats = true}},
        .summary = "list the beams, with their demand, channels, SINR and rate",
        .details =
            "Where demand is in Mbit/s, each beam's traffic comes first: asked, delivered and "
            "short. JSON and CSV always have every column, watts, trim and blocks among them.",
        .example = "beams 14 26; beams margin<0.5",
    },
    {
        .name = "histogram",
        .run = run_histogram,
        .summary = "count and plot the carriers by SINR",
        .details = "Each row gives the middle of its bin.",
        .example = "histogram",
    },
    {0},
};
