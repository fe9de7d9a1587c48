#include "beamplan/base/memory.h"
#include "beamplan/commands/groups.h"
#include "beamplan/planner/planner.h"
#include "beamplan/shell/call.h"
#include "figure_table.h"

static void plot_clusters(const Call *call, const ClusterTrial *trials, int count)
{
    const Parameters *parameters = &call->scenario->parameters;
    const double band_hz = parameters->band.channels * parameters->band.spacing_hz;
    Plot *plot = &call->result->plot;
    if (call_choice(call, "plot", 0) == 1) {
        plot_begin(plot, "cluster size", "rate, bit/s", "Capacity against cluster size");
        for (int shannon = 1; shannon >= 0; shannon--) {
            plot_series(plot, SERIES_MARKED, "%s", shannon ? "Shannon capacity" : "rate");
            for (int i = 0; i < count; i++) {
                plot_point(plot, trials[i].size,
                           shannon ? trials[i].figures.shannon_bps : trials[i].figures.rate_bps);
            }
        }
        return;
    }
    plot_begin(plot, "cluster size", "dB; bit/s/Hz", "SINR and capacity against cluster size");
    plot_series(plot, SERIES_MARKED, "worst SINR, dB");
    for (int i = 0; i < count; i++) {
        plot_point(plot, trials[i].size, trials[i].figures.min_sinr_db);
    }
    plot_series(plot, SERIES_MARKED, "capacity, bit/s/Hz");
    for (int i = 0; i < count; i++) {
        plot_point(plot, trials[i].size, trials[i].figures.shannon_bps / band_hz);
    }
    plot_series(plot, SERIES_LINE, "protection");
    plot_point(plot, 1, parameters->link.protection_db);
    plot_point(plot, trials[count - 1].size, parameters->link.protection_db);
}

static bool run_clusters(Call *call)
{
    static const Column columns[] = {{"cluster", 0}, {"kvv", 2}, {"in_ring", 0}, {"valid", 0}};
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
    figure_table_carrier_columns(table, 2);
    for (int i = 0; i < count; i++) {
        table_integer(table, trials[i].size);
        table_real(table, trials[i].kvv);
        table_flag(table, trials[i].in_ring);
        table_flag(table, trials[i].valid);
        figure_table_carriers(table, &trials[i].figures);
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

const Command cluster_commands[] = {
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
