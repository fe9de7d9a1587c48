#include "service.h"

#include "beamplan/base/memory.h"
#include "beamplan/geo/coverage.h"
#include "beamplan/model/figures.h"

#include <stdio.h>

enum { CURVE_STEPS = 100 };

static const int told_percents[] = {5, 50, 95};

static void tell_percentiles(Result *result, const char *key, const char *name,
                             const Distribution *distribution)
{
    NumberText texts[COUNT_OF(told_percents)];
    for (int i = 0; i < COUNT_OF(told_percents); i++) {
        const double level_db = distribution_percentile_db(distribution, told_percents[i]);
        char field[32];
        snprintf(field, sizeof field, "%s_%d_db", key, told_percents[i]);
        result_real(result, field, level_db);
        snprintf(texts[i].text, sizeof texts[i].text, isinf(level_db) ? "unlimited" : "%.2f dB",
                 level_db);
    }
    result_say(result, "%s: %s at 5 %%, %s at the median, %s at 95 %%.", name, texts[0].text,
               texts[1].text, texts[2].text);
}

/* The last half per cent at either end is left out: it would set the scale. */
static void add_curve(Plot *plot, const char *name, const Distribution *distribution)
{
    for (int step = 0; step < CURVE_STEPS; step++) {
        const double percent = 100 * (step + 0.5) / CURVE_STEPS;
        const double level_db = distribution_percentile_db(distribution, percent);
        if (!isfinite(level_db)) {
            return;
        }
        if (step == 0) {
            plot_series(plot, SERIES_LINE, "%s", name);
        }
        plot_point(plot, level_db, percent);
    }
}

static void draw(Plot *plot, const Coverage *coverage, double protection_db)
{
    plot_begin(plot, "level, dB", "share under it, %", "C/I and SINR over whole cells");
    plot->y.max = 100;
    add_curve(plot, "SINR", coverage->sinr);
    add_curve(plot, "C/I", coverage->ci);
    plot_series(plot, SERIES_LINE, "protection");
    plot_point(plot, protection_db, 0);
    plot_point(plot, protection_db, 100);
}

/* Returns the sum of the rates at the worst corners. */
static double list_beams(Table *table, const Model *model, const Coverage *coverage,
                         const int *beams, int count)
{
    static const Column columns[] = {{"beam", 0},
                                     {"min_sinr_db", 2},
                                     {"mean_sinr_db", 2},
                                     {"rate_bps", 0},
                                     {"mean_rate_bps", 0}};
    double rate_bps = 0;
    table_columns(table, columns, COUNT_OF(columns));
    for (int i = 0; i < count; i++) {
        const BeamFigures figures = figures_of_beam(model, beams[i]);
        table_text(table, model->scenario.beams[beams[i]].name);
        table_real(table, figures.min_sinr_db);
        table_real(table, coverage->cells[i].mean_sinr_db);
        table_real(table, figures.rate_bps);
        table_real(table, coverage->cells[i].mean_rate_bps);
        rate_bps += figures.rate_bps;
    }
    return rate_bps;
}

static void tell(Result *result, const Model *model, const Coverage *coverage, const int *beams,
                 int count)
{
    const Parameters *parameters = &model->scenario.parameters;
    const double rate_bps = list_beams(&result->table, model, coverage, beams, count);
    const double under_percent =
        distribution_percent_under(coverage->sinr, parameters->link.protection_db);
    result_integer(result, "beams", count);
    result_integer(result, "points", coverage->points);
    if (isnan(parameters->link.availability_percent)) {
        result_say(result, "Over %d cell%s in clear sky, every carrier at %d points a cell:", count,
                   plural(count), coverage->points);
    } else {
        result_say(result,
                   "Over %d cell%s, each in its %g %% fade, every carrier at %d points a cell:",
                   count, plural(count), parameters->link.availability_percent, coverage->points);
    }
    tell_percentiles(result, "ci", "C/I", coverage->ci);
    tell_percentiles(result, "sinr", "SINR", coverage->sinr);
    result_real(result, "under_protection_percent", under_percent);
    result_real(result, "mean_rate_bps", coverage->mean_rate_bps);
    result_real(result, "rate_bps", rate_bps);
    result_say(result, "The mean rate offered is %s, against %s at the worst corners.",
               si_text(coverage->mean_rate_bps, 4, "bit/s").text,
               si_text(rate_bps, 4, "bit/s").text);
    if (under_percent > 0) {
        result_say(result, "%.3g %% of the samples are under link.protection.", under_percent);
    }
    draw(&result->plot, coverage, parameters->link.protection_db);
}

static bool check_carriers(const Call *call, const int *beams, int count)
{
    int idle = 0;
    for (int i = 0; i < count; i++) {
        idle += scenario_carriers(call->scenario, beams[i]) == 0;
    }
    if (idle > 0 && idle < count) {
        result_warn(call->result, "the percentiles leave out %d beam%s with no carrier", idle,
                    plural(idle));
    }
    return idle < count || FAIL(call->error, "there is no carrier to measure%s; run 'plan' first",
                                call->count > 0 ? " in those beams" : "");
}

bool run_coverage(Call *call)
{
    const Model *model = call_model(call);
    Selection chosen = {0};
    Coverage coverage = {0};
    const bool ok = model && call_beams(call, 0, &chosen) &&
                    check_carriers(call, chosen.beams, chosen.count) &&
                    coverage_sample(&coverage, model, chosen.beams, chosen.count,
                                    &call->session->job, call->error);
    if (ok) {
        tell(call->result, model, &coverage, chosen.beams, chosen.count);
        call->result->table_in_message = call->count == 0;
    }
    coverage_free(&coverage);
    selection_free(&chosen);
    return ok;
}
