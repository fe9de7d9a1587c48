#include "beamplan/base/memory.h"
#include "beamplan/commands/groups.h"
#include "beamplan/model/verify.h"
#include "beamplan/shell/call.h"
#include "beamplan/shell/plots.h"
#include "beamplan/shell/report.h"

static bool run_summary(Call *call)
{
    const Figures *figures = session_figures(call->session, call->error);
    const Parameters *parameters = &call->scenario->parameters;
    Result *result = call->result;
    if (!figures) {
        return false;
    }
    report_fields(result, figures);
    result_text(result, "method", call->scenario->method);
    result_say(result, "Network     %s: %d beam%s, %d channel%s%s", call->session->origin.name,
               figures->beams, plural(figures->beams), parameters->band.channels,
               plural(parameters->band.channels),
               parameters->band.polarisations == 2 ? " in each polarisation" : "");
    if (!scenario_is_planned(call->scenario)) {
        result_say(result, "Plan        none yet; 'plan' makes one");
        return true;
    }
    result_say(result, "Plan        %s; %s", call->scenario->method,
               figures->violations ? "NOT VALID, see 'verify'" : "valid");
    if (figures->open_beams == figures->beams) {
        result_say(result, "Carriers    %d; every beam takes all it can, %d with none",
                   figures->served, figures->starved);
    } else {
        result_say(result, "Carriers    %d; %d of the stated demand unmet, %d beam%s with none",
                   figures->served, figures->unmet, figures->starved, plural(figures->starved));
    }
    if (figures->served > 0) {
        result_say(result, "Rate        %s; Shannon capacity %s",
                   si_text(figures->rate_bps, 4, "bit/s").text,
                   si_text(figures->shannon_bps, 4, "bit/s").text);
        result_say(result, "Worst SINR  %.2f dB; margin %+.2f dB", figures->min_sinr_db,
                   figures->min_sinr_db - parameters->link.protection_db);
        result_say(result, "Spectrum    reuse factor %.2f; span %d", figures->reuse, figures->span);
    }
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
    Verification verification;
    const bool ok = verify_plan(call->scenario, &call->session->job, &verification, call->error);
    if (ok) {
        const int violations = verification.figures.violations;
        Text headline = {0};
        report_headline(&verification.figures, &headline);
        report_fields(call->result, &verification.figures);
        list_violations(call, &verification);
        call->result->plan_invalid = violations > 0;
        if (violations == 0) {
            result_say(call->result, "Valid: %s.", text_string(&headline));
        } else {
            result_say(
                call->result, "NOT VALID: %d violation%s%s; %s.", violations, plural(violations),
                violations > verification.count ? ", not all listed" : "", text_string(&headline));
        }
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
        table_integer(table, model->demand[index]);
    }
    table_integer(table, figures.carriers);
    table_real(table, figures.min_sinr_db);
    table_real(table, beam->fields[BEAM_MBPS]);
    table_real(table, figures.rate_bps / 1e6);
    table_text(table, text_string(&channels));
    table->failed |= channels.failed;
    text_free(&channels);
}

static bool run_beams(Call *call)
{
    static const Column columns[] = {{"beam", 0},       {"lat", 2},          {"lon", 2},
                                     {"demand", 0},     {"carriers", 0},     {"min_sinr_db", 2},
                                     {"asked_mbps", 3}, {"offered_mbps", 3}, {"channels", 0}};
    const Model *model = call_model(call);
    if (!model) {
        return false;
    }
    table_columns(&call->result->table, columns, COUNT_OF(columns));
    for (int i = 0; i < (call->count > 0 ? call->count : call->scenario->beam_count); i++) {
        int beam = i;
        if (call->count > 0 && !call_beam(call, i, &beam)) {
            return false;
        }
        add_beam_row(&call->result->table, model, beam);
    }
    if (call->scenario->beam_count == 0) {
        result_say(call->result, "There are no beams.");
    }
    return true;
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
                   "violation. A batch run then exits with status 3 if there were any.",
        .example = "verify",
    },
    {
        .name = "summary",
        .run = run_summary,
        .summary = "show the figures of the plan",
        .details = "In JSON, a beam with no stated demand counts towards 'demand' all the carriers "
                   "that plan.guard allows it, and nothing towards 'unmet'.",
        .example = "summary",
    },
    {
        .name = "beams",
        .run = run_beams,
        .arguments = {{"BEAM", ARGUMENT_BEAM, .optional = true, .repeats = true}},
        .summary = "list the beams, with their demand, channels, SINR and rate",
        .example = "beams 14 26",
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
