#include "beamplan/base/maths.h"
#include "beamplan/base/memory.h"
#include "beamplan/commands/groups.h"
#include "beamplan/format/tables/filing_sheet.h"
#include "beamplan/radio/appendix8.h"
#include "beamplan/shell/call_sheet.h"
#include "beamplan/study/remedy.h"
#include "call_filings.h"
#include "coordinate_pair.h"
#include "coordination_tables.h"

enum { USUAL_PAIR_ROWS = 1000, MAX_PAIR_ROWS = 1000000 };

typedef enum { TABLE_PAIRS, TABLE_NETWORKS, TABLE_FILINGS } CoordinateTable;

// clang-format off
#define LIST_OPTIONS                                                                               \
    {"link", OPTION_CHOICE, .choices = "up|down|both",                                             \
     .help = "Which links to examine. Default: both if the list has uplinks, otherwise down."},    \
    {"scenario", OPTION_TEXT,                                                                      \
     .help = "Add the open scenario as a network of this administration."},                        \
    {"beam", OPTION_TEXT,                                                                          \
     .help = "The beam in which the scenario's station stands. Default: the one at the lowest "    \
             "elevation."},                                                                        \
    {"tolerance", OPTION_NUMBER, {UNIT_DEG, 0, 5},                                                 \
     .help = "Station-keeping of each satellite, which brings every pair nearer. Default 0.1."},   \
    {"sidelobe", OPTION_NUMBER, {UNIT_DB, -50, -10},                                               \
     .help = "The near side-lobe level of every satellite's S.672 pattern. Default -20."},         \
    {"bandwidth", OPTION_NUMBER, FILING_BANDWIDTH_RANGE,                                           \
     .help = "For rows that give none. Default 600 MHz."},                                         \
    {"r001", OPTION_NUMBER, {UNIT_MM_H, 0, 300},                                                   \
     .help = "The rain rate in mm/h, for rows that give none. Default 30."},                       \
    {"rain_height", OPTION_NUMBER, {UNIT_KM, 0, 10},                                               \
     .help = "For rows that give none. Default 3."},                                               \
    {"diameter", OPTION_NUMBER, {UNIT_M, 0.05, 30},                                                \
     .help = "Remedies equal and rain: every station's dish. Default 0.6."},                       \
    {"noise", OPTION_NUMBER, {UNIT_KELVIN, 1, 1e5},                                                \
     .help = "Remedies equal and rain: every station's noise. Default 180."},                      \
    {"cn", OPTION_NUMBER, {UNIT_DB, -30, 60},                                                      \
     .help = "Remedy equal: the C/N in a clear sky. Default 20."},                                 \
    {"rain_cn", OPTION_NUMBER, {UNIT_DB, -30, 60},                                                 \
     .help = "Remedy rain: the C/N in rain. Default 14."},                                         \
    {"availability", OPTION_NUMBER, {UNIT_PERCENT, 95, 99.999},                                    \
     .help = "Remedy rain: the share of the year for which rain_cn is met. Default 99.7."},        \
    {"min_width", OPTION_NUMBER, {UNIT_DEG, 0.01, 20},                                             \
     .help = "Remedy coverage: the narrowest beam that can be built. Default 0.6."},               \
    SHEET_OPTIONS
// clang-format on

static const Option coordinate_options[] = {
    {"remedy", OPTION_CHOICE, .choices = REMEDY_CHOICES,
     .help = "Equal stations and C/N; equal stations and the power that rain calls for; or the "
             "smallest ellipse round each service area. Default none."},
    {"table", OPTION_CHOICE, .choices = "pairs|networks|filings",
     .help = "Pairs, worst first; each network's totals; or its parameters after the remedy. "
             "Default pairs."},
    {"top",
     OPTION_INTEGER,
     {UNIT_NONE, 0, MAX_PAIR_ROWS},
     .help = "The most pairs to list. Default 1000."},
    LIST_OPTIONS,
    {0},
};

static const Option remedies_options[] = {LIST_OPTIONS, {0}};

static const char *const remedy_names[REMEDY_COUNT] = {"none", "equal", "rain", "coverage"};

static void plot_counts(Plot *plot, Remedy remedy, const PairCounts *counts)
{
    if (plot->series_count == 0) {
        plot_begin(plot, "dT/T, dB", "pairs above it, %", "Interference between networks");
        plot_series(plot, SERIES_LINE, "%g %%", 100 * COORDINATION_THRESHOLD);
        plot_point(plot, to_db(COORDINATION_THRESHOLD), 0);
        plot_point(plot, to_db(COORDINATION_THRESHOLD), 100);
    }
    plot_series(plot, SERIES_LINE, "%s", remedy == REMEDY_NONE ? "as filed" : remedy_names[remedy]);
    for (int bin = 0; bin < COUNT_OF(counts->above_db); bin++) {
        plot_point(plot, RISE_MIN_DB + bin, 100.0 * counts->above_db[bin] / counts->pairs);
    }
}

/* Applies the remedy to `list`, examines it and plots it. `study` is for the caller to free. */
static bool examine(const Call *call, FilingList *list, LinkDirection links, Remedy remedy,
                    Coordination *study)
{
    const Job *job = &call->session->job;
    const CoordinationSettings settings = {.links = links,
                                           .sidelobe_db = call_number(call, "sidelobe", -20),
                                           .tolerance_deg = call_number(call, "tolerance", 0.1)};
    const RemedySettings remedies = {
        .diameter_m = call_number(call, "diameter", 0.6),
        .noise_k = call_number(call, "noise", 180),
        .clear_cn_db = call_number(call, "cn", 20),
        .rain_cn_db = call_number(call, "rain_cn", 14),
        .availability_percent = call_number(call, "availability", 99.7),
        .least_width_deg = call_number(call, "min_width", 0.6),
        .sidelobe_db = settings.sidelobe_db,
        .uplinks = links != LINK_DOWN,
    };
    int changed;
    if (!remedy_apply(list, remedy, &remedies, job, &changed, call->error) ||
        !coordination_run(study, list, &settings, job, call->error)) {
        return false;
    }
    if (study->counts.pairs == 0) {
        return FAIL(call->error, "there is no pair to coordinate; the list needs networks of two "
                                 "administrations");
    }
    if (remedy == REMEDY_COVERAGE && changed < list->count) {
        result_warn(call->result,
                    "%d of %d networks keep their coverage, having no service area or no smaller "
                    "ellipse round it",
                    list->count - changed, list->count);
    }
    plot_counts(&call->result->plot, remedy, &study->counts);
    return true;
}

static double percent_of(int part, int whole)
{
    return whole > 0 ? 100.0 * part / whole : NAN;
}

static void describe(Result *result, Remedy remedy, const Coordination *study)
{
    static const char *const links[] = {
        [LINK_UP] = " on the uplink", [LINK_DOWN] = "", [LINK_BOTH] = ", counting both links"};
    const PairCounts *counts = &study->counts;
    const int networks = study->count;
    const double percent = percent_of(counts->over, counts->pairs);
    const double ci14_percent = percent_of(counts->meeting[0], counts->over);
    const double ci20_percent = percent_of(counts->meeting[1], counts->over);
    result_text(result, "link", (const char *[]){"up", "down", "both"}[study->links]);
    result_integer(result, "networks", networks);
    result_integer(result, "pairs", counts->pairs);
    result_integer(result, "over", counts->over);
    result_real(result, "percent", percent);
    result_real(result, "ci14_percent", ci14_percent);
    result_real(result, "ci20_percent", ci20_percent);
    result_say(result, "%s%s, %d of %d pairs among %d networks (%.1f %%) have dT/T over %g %%%s.",
               remedy == REMEDY_NONE ? "As filed" : "With remedy ",
               remedy == REMEDY_NONE ? "" : remedy_names[remedy], counts->over, counts->pairs,
               networks, percent, 100 * COORDINATION_THRESHOLD, links[study->links]);
    if (counts->over > 0) {
        result_say(result, "Of those, %.1f %% still meet a C/I of %g dB, and %.1f %% meet %g dB.",
                   ci14_percent, ci_criteria_db[0], ci20_percent, ci_criteria_db[1]);
    }
    if (counts->in_band < counts->pairs) {
        result_say(result, "%d pairs have no frequency in common, and count as 0.",
                   counts->pairs - counts->in_band);
    }
}

static void tabulate(const Call *call, const FilingList *list, const Coordination *study)
{
    Table *table = &call->result->table;
    const int rows = int_min(call_integer(call, "top", USUAL_PAIR_ROWS), study->counts.pairs);
    switch ((CoordinateTable)call_choice(call, "table", TABLE_PAIRS)) {
    case TABLE_PAIRS:
        tabulate_pairs(table, list, study, rows);
        if (rows < study->counts.pairs && !call_has(call, "top")) {
            result_say(call->result, "The table holds the worst %d; top= asks for more.", rows);
        }
        break;
    case TABLE_NETWORKS:
        tabulate_networks(table, list, study);
        break;
    case TABLE_FILINGS:
        tabulate_filings(table, list, study->links != LINK_DOWN);
        break;
    }
}

static bool run_coordinate(Call *call)
{
    const Remedy remedy = (Remedy)call_choice(call, "remedy", REMEDY_NONE);
    FilingList list = {0};
    Coordination study = {0};
    LinkDirection links;
    const bool ok =
        call_filings(call, &list, &links) && examine(call, &list, links, remedy, &study);
    if (ok) {
        describe(call->result, remedy, &study);
        tabulate(call, &list, &study);
    }
    coordination_free(&study);
    filings_free(&list);
    return ok;
}

static bool add_remedy_row(const Call *call, const FilingList *filed, LinkDirection links,
                           Remedy remedy)
{
    Table *table = &call->result->table;
    FilingList list = {0};
    Coordination study = {0};
    const PairCounts *counts = &study.counts;
    const bool ok =
        filings_copy(&list, filed, call->error) && examine(call, &list, links, remedy, &study);
    if (ok) {
        table_text(table, remedy_names[remedy]);
        table_integer(table, counts->pairs);
        table_integer(table, counts->over);
        table_real(table, percent_of(counts->over, counts->pairs));
        table_real(table, percent_of(counts->meeting[0], counts->over));
        table_real(table, percent_of(counts->meeting[1], counts->over));
    }
    if (ok && remedy == REMEDY_NONE) {
        describe(call->result, remedy, &study);
    }
    coordination_free(&study);
    filings_free(&list);
    return ok;
}

static bool run_remedies(Call *call)
{
    static const Column columns[] = {{"remedy", 0},  {"pairs", 0},        {"over", 0},
                                     {"percent", 1}, {"ci14_percent", 1}, {"ci20_percent", 1}};
    FilingList filed = {0};
    table_columns(&call->result->table, columns, COUNT_OF(columns));
    LinkDirection links;
    bool ok = call_filings(call, &filed, &links);
    for (Remedy remedy = 0; ok && remedy < REMEDY_COUNT; remedy++) {
        ok = add_remedy_row(call, &filed, links, remedy);
    }
    filings_free(&filed);
    return ok;
}

const Command coordinate_commands[] = {
    {
        .name = "coordinate",
        .run = run_coordinate,
        .arguments = {{"FILE", .kind = ARGUMENT_FILE}},
        .options = coordinate_options,
        .summary = "find dT/T and C/I between the networks of a list",
        .details =
            "Every ordered pair from different administrations is examined by Appendix 8. "
            "The JSON field percent is the share with dT/T over 6 %; ci14_percent and "
            "ci20_percent are the shares of those that still meet that C/I.\n"
            "FILE is a CSV table of up to 5000 networks, or " FILINGS_EXAMPLE ", an invented list "
            "that is built in. Its columns are network, administration, longitude, "
            "frequency (GHz), density (dBW/Hz into the antenna), aim_lat, aim_lon, major "
            "(the beam's full width), station_lat, station_lon, gain and noise; and, if "
            "wanted, bandwidth, peak, minor, orientation, height, r001, rain_height and "
            "service. An uplink takes up_frequency, up_density and satellite_noise; and, if "
            "wanted, up_bandwidth, up_peak, up_gain and gamma.",
        .example = "coordinate " FILINGS_EXAMPLE " remedy=coverage top=5",
    },
    {
        .name = "coordinate remedies",
        .run = run_remedies,
        .arguments = {{"FILE", .kind = ARGUMENT_FILE}},
        .options = remedies_options,
        .summary = "compare a list of networks as filed and under each remedy",
        .details = "FILE and the remedies are those of 'coordinate'.",
        .example = "coordinate remedies " FILINGS_EXAMPLE,
    },
    {
        .name = "coordinate pair",
        .run = run_coordinate_pair,
        .options = coordinate_pair_options,
        .summary = "find dT/T for one pair of links, from their gains and losses",
        .details = "This is the sum of Appendix 8 for a transponder. If the satellite "
                   "demodulates, examine each link alone.",
        .example =
            "coordinate pair up=-37,14.5,15.5,200 down=-57,15.5,14.5,196 gamma=-15 noise=105",
    },
    {0},
};
