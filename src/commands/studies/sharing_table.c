#include "sharing_table.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/memory.h"
#include "beamplan/study/survey.h"
#include "study_options.h"

enum { PAPER_SPACINGS = 2, PAPER_ROWS = MAX_SURVEY_NOISES * PAPER_SPACINGS * STATION_SETS };

static const double paper_spacings_deg[PAPER_SPACINGS] = {4, 10};

/* The paper's tables 1 and 2, to print beside ours. Rows go by noise, spacing and avoidance. */
static const double paper_percent[2][PAPER_ROWS][MAX_SURVEY_GAINS] = {
    [TERM_LONG] = {{2.63, 2.16, 1.98, 1.75},
                   {1.00, 0.71, 0.59, 0.43},
                   {1.40, 1.06, 0.94, 0.79},
                   {0.45, 0.29, 0.23, 0.17},
                   {1.06, 0.78, 0.70, 0.60},
                   {0.10, 0.06, 0.05, 0.04},
                   {0.42, 0.30, 0.27, 0.23},
                   {0.046, 0.023, 0.017, 0.011}},
    [TERM_SHORT] = {{1.5, 1.16, 1.02, 0.85},
                    {0.26, 0.11, 0.08, 0.05},
                    {0.62, 0.44, 0.38, 0.32},
                    {0.08, 0.03, 0.02, 0.014},
                    {0.49, 0.35, 0.3, 0.25},
                    {0.013, 3e-3, 1.3e-3, 2.8e-4},
                    {0.18, 0.14, 0.12, 0.1},
                    {2.3e-3, 4.7e-4, 1.7e-4, 1.9e-5}},
};

/* Plots the last three columns of the table against the first of them, the paper's. */
static void plot_against_paper(Plot *plot, const Table *table)
{
    const int paper = table->column_count - 3;
    plot_begin(plot, "log10 of the paper's %", "log10 of the computed %", "Against the paper");
    for (int column = paper; column < table->column_count; column++) {
        plot_series(plot, column == paper ? SERIES_LINE : SERIES_POINTS, "%s",
                    column == paper ? "equal" : table->columns[column].key);
        for (int row = 0; row < table_rows(table); row++) {
            const double percent = table_cell(table, row, column)->real;
            if (percent > 0) {
                plot_point(plot, log10(table_cell(table, row, paper)->real), log10(percent));
            }
        }
    }
}

bool report_sharing_table(const Call *call, Sharing sharing)
{
    static const Column columns[] = {
        {"noise_dbw_mhz", DECIMALS_EXACT}, {"spacing_deg", DECIMALS_EXACT},
        {"avoid_deg", DECIMALS_EXACT},     {"gain_dbi", DECIMALS_EXACT},
        {"paper", DECIMALS_BRIEF},         {"published", DECIMALS_BRIEF},
        {"physical", DECIMALS_BRIEF}};
    const Survey survey = {{32, 39, 42, 46}, 4,
                           {-142, -135},     2,
                           .avoid_deg = 1.5, .refine = call_integer(call, "refine", 1)};
    Result *result = call->result;
    Census found[PAPER_SPACINGS][2];
    for (int i = 0; i < PAPER_SPACINGS * 2; i++) {
        SurveyResult surveyed;
        sharing.spacing_deg = paper_spacings_deg[i / 2];
        sharing.model = (SharingModel)(i % 2);
        if (!survey_run(&sharing, &survey, &call->session->job, &surveyed, call->error)) {
            return false;
        }
        found[i / 2][sharing.model] = surveyed.all;
    }
    table_columns(&result->table, columns, COUNT_OF(columns));
    for (int row = 0; row < PAPER_ROWS; row++) {
        const int noise = row / (PAPER_SPACINGS * STATION_SETS);
        const int spacing = row / STATION_SETS % PAPER_SPACINGS;
        const StationSet set = (StationSet)(row % STATION_SETS);
        for (int gain = 0; gain < survey.gain_count; gain++) {
            const double cells[] = {
                survey.noises_dbw_mhz[noise],
                paper_spacings_deg[spacing],
                set == STATIONS_ALL ? 0 : survey.avoid_deg,
                survey.gains_dbi[gain],
                paper_percent[sharing.term][row][gain],
                census_percent(&found[spacing][SHARING_PUBLISHED], set, noise, gain),
                census_percent(&found[spacing][SHARING_PHYSICAL], set, noise, gain)};
            study_reals(&result->table, cells, COUNT_OF(cells));
        }
    }
    result_say(result,
               "Percentages of receivers over the %s: as the paper prints them, and by "
               "each model.",
               sharing.term == TERM_LONG ? "long-term limit" : "short-term limits");
    plot_against_paper(&result->plot, &result->table);
    return true;
}
