#include "beamplan/base/maths.h"
#include "beamplan/base/memory.h"
#include "beamplan/commands/groups.h"
#include "beamplan/study/capacity.h"
#include "study_options.h"

#include <strings.h>

enum { MAX_GAINS = MAX_PLOT_SERIES / ENVELOPE_COUNT, CURVE_STEPS = 300 };

static const char *const envelope_names[ENVELOPE_COUNT] = {"s580", "s465"};

static const Option count_options[] = {
    {"gain",
     OPTION_NUMBERS,
     {UNIT_DBI, 10, 90},
     .help = "Peak gains of the earth stations. Default: terminal.gain if that is 20 dBi or more, "
             "otherwise the paper's 41.9,46.4,49."},
    {"ci",
     OPTION_NUMBERS,
     {UNIT_DB, -10, 60},
     .help = "The C/I that one neighbour must leave. Default 20,25,30."},
    {"envelope", OPTION_CHOICE, .choices = "s580|s465",
     .help = "Side lobes of 29 or of 32 - 25 log(angle) dBi. Default: both, s580 first."},
    {0},
};

static const Option capacity_options[] = {
    {"gain",
     OPTION_NUMBERS,
     {UNIT_DBI, 10, 90},
     .help = "Peak gains of the earth stations. Default: terminal.gain if that is 20 dBi or more, "
             "otherwise the paper's 30,35,40,45,50,55."},
    {"spacing",
     OPTION_NUMBER,
     {UNIT_DEG, 0.001, CAPACITY_MAX_SPACING_DEG},
     .help = "Longitude between neighbours. Default: the best outside the main lobe."},
    {"polarisations",
     OPTION_INTEGER,
     {UNIT_NONE, 1, 2},
     .help = "Multiplies the capacity. Default 1."},
    {"reuse", OPTION_TEXT,
     .help = "How many times each satellite uses the band, which multiplies the capacity; 'plan' "
             "takes the open plan's carriers over its channels, and its polarisations. Default 1."},
    {0},
};

static bool read_gains(const Call *call, NumberList *gains)
{
    if (scenario_has_dish(call->scenario)) {
        *gains = (NumberList){{call->scenario->parameters.terminal.gain_dbi}, 1};
    }
    return study_list(call, "gain", MAX_GAINS, gains);
}

static void plot_counts(Plot *plot, SidelobeEnvelope envelope, double gain_dbi,
                        const NumberList *ratios)
{
    double low_db = INFINITY;
    double high_db = -INFINITY;
    for (int i = 0; i < ratios->count; i++) {
        low_db = fmin(low_db, ratios->values[i] - 5);
        high_db = fmax(high_db, ratios->values[i] + 5);
    }
    plot_series(plot, SERIES_LINE, "%g dBi, %s", gain_dbi, envelope_names[envelope]);
    for (int step = 0; step <= CURVE_STEPS; step++) {
        const double ci_db = low_db + (high_db - low_db) * step / CURVE_STEPS;
        plot_point(plot, ci_db, 360 / envelope_spacing_deg(envelope, gain_dbi, ci_db));
    }
}

/* Counts in `*outside` the rows that take the envelope beyond its range. */
static bool add_counts(const Call *call, SidelobeEnvelope envelope, double gain_dbi,
                       const NumberList *ratios, int *outside)
{
    Result *result = call->result;
    Table *table = &result->table;
    for (int i = 0; i < ratios->count; i++) {
        const double ci_db = ratios->values[i];
        const double spacing_deg = envelope_spacing_deg(envelope, gain_dbi, ci_db);
        const bool holds = envelope_holds(envelope, gain_dbi, spacing_deg);
        if (ci_db > gain_dbi + 10) {
            return FAIL(call->error,
                        "the side lobes stop falling at -10 dBi, so no spacing gives a dish of %g "
                        "dBi more than ci=%g",
                        gain_dbi, gain_dbi + 10);
        }
        if (table_rows(table) == 0) {
            result_real(result, "systems", 360 / spacing_deg);
            result_real(result, "spacing_deg", spacing_deg);
            result_say(result,
                       "With %g dBi dishes to %s and a C/I of %g dB, the arc holds %.0f systems, "
                       "%.2f deg apart.",
                       gain_dbi, envelope == ENVELOPE_S580 ? "S.580" : "S.465", ci_db,
                       360 / spacing_deg, spacing_deg);
        }
        table_text(table, envelope_names[envelope]);
        table_real(table, gain_dbi);
        table_real(table, ci_db);
        table_real(table, spacing_deg);
        table_real(table, 360 / spacing_deg);
        table_flag(table, holds);
        *outside += !holds;
    }
    plot_counts(&result->plot, envelope, gain_dbi, ratios);
    return true;
}

static bool run_count(Call *call)
{
    static const Column columns[] = {{"envelope", 0},
                                     {"gain_dbi", DECIMALS_EXACT},
                                     {"ci_db", DECIMALS_EXACT},
                                     {"spacing_deg", 3},
                                     {"systems", 1},
                                     {"in_range", 0}};
    NumberList gains = {{41.9, 46.4, 49}, 3};
    NumberList ratios = {{20, 25, 30}, 3};
    if (!read_gains(call, &gains) || !study_list(call, "ci", MAX_LISTED, &ratios)) {
        return false;
    }
    table_columns(&call->result->table, columns, COUNT_OF(columns));
    plot_begin(&call->result->plot, "C/I from one neighbour, dB", "systems",
               "Systems that the arc can hold");
    int outside = 0;
    for (int envelope = call_choice(call, "envelope", ENVELOPE_S580);
         envelope <= call_choice(call, "envelope", ENVELOPE_S465); envelope++) {
        for (int i = 0; i < gains.count; i++) {
            if (!add_counts(call, (SidelobeEnvelope)envelope, gains.values[i], &ratios, &outside)) {
                return false;
            }
        }
    }
    if (outside > 0) {
        result_warn(call->result,
                    "in %d row%s the dish or the spacing lies outside the range for which the "
                    "envelope is given; see in_range",
                    outside, plural(outside));
    }
    return true;
}

/* What polarisations and frequency reuse multiply the capacity by. */
static bool read_multiplier(const Call *call, double *multiplier)
{
    const char *text = call_text(call, "reuse", "1");
    int polarisations = 1;
    double reuse;
    if (strcasecmp(text, "plan") == 0) {
        const Figures *figures = session_figures(call->session, call->error);
        if (!figures) {
            return false;
        }
        if (figures->served == 0) {
            return FAIL(call->error, "reuse=plan needs a plan with carriers; run 'plan' first");
        }
        polarisations = call->scenario->parameters.band.polarisations;
        reuse = (double)figures->served / channel_count(&call->scenario->parameters);
    } else if (!quantity_parse(text, (Range){UNIT_NONE, 0.01, 1e5}, &reuse, call->error)) {
        return FAIL_WITHIN(call->error, "reuse takes a number or 'plan': ");
    }
    *multiplier = reuse * call_integer(call, "polarisations", polarisations);
    return true;
}

static void plot_capacity(Plot *plot, const StationPattern *dish, double chosen_deg,
                          double multiplier)
{
    const double low_deg = fmin(chosen_deg, arc_least_spacing_deg(dish) / 2);
    const double high_deg =
        fmin(fmax(1.2 * chosen_deg, 4 * arc_least_spacing_deg(dish)), CAPACITY_MAX_SPACING_DEG);
    plot_series(plot, SERIES_LINE, "%g dBi", dish->peak_dbi);
    for (int step = 0; step <= CURVE_STEPS; step++) {
        const double spacing_deg = low_deg + (high_deg - low_deg) * step / CURVE_STEPS;
        plot_point(plot, spacing_deg, multiplier * arc_capacity(dish, spacing_deg).capacity);
    }
}

static void describe_capacity(const Call *call, double gain_dbi, ArcCapacity arc, double multiplier)
{
    Result *result = call->result;
    result_real(result, "spacing_deg", arc.spacing_deg);
    result_real(result, "ci_db", arc.ci_db);
    result_real(result, "capacity", arc.capacity);
    result_real(result, "multiplier", multiplier);
    result_say(result,
               "With %g dBi dishes %s %.3g deg, C/I is %.2f dB and the arc carries %.0f "
               "bit/s/Hz.",
               gain_dbi, call_has(call, "spacing") ? "and a spacing of" : "at the best spacing,",
               arc.spacing_deg, arc.ci_db, arc.capacity);
    if (multiplier != 1) {
        result_say(result, "That counts the band %.4g times over, for polarisations and reuse.",
                   multiplier);
    } else if (!call_has(call, "reuse") && scenario_is_planned(call->scenario)) {
        result_say(result, "That is for one use of the band; reuse=plan takes the open plan's.");
    }
}

static bool run_capacity(Call *call)
{
    static const Column columns[] = {{"gain_dbi", DECIMALS_EXACT},
                                     {"spacing_deg", 3},
                                     {"systems", 1},
                                     {"ci_db", 2},
                                     {"capacity", 1},
                                     {"capacity_per_deg", 2}};
    Result *result = call->result;
    NumberList gains = {{30, 35, 40, 45, 50, 55}, 6};
    ArcCapacity arcs[MAX_GAINS];
    double multiplier;
    if (!read_gains(call, &gains) || !read_multiplier(call, &multiplier)) {
        return false;
    }
    table_columns(&result->table, columns, COUNT_OF(columns));
    plot_begin(&result->plot, "spacing, deg", "capacity, bit/s/Hz", "Capacity of the arc");
    for (int i = 0; i < gains.count; i++) {
        StationPattern dish;
        if (!station_pattern_of_gain(&dish, STATION_APPENDIX_8, gains.values[i], call->error)) {
            return false;
        }
        ArcCapacity arc = call_has(call, "spacing")
                              ? arc_capacity(&dish, call_number(call, "spacing", 0))
                              : arc_best_capacity(&dish);
        arc.capacity *= multiplier;
        arcs[i] = arc;
        if (arc.spacing_deg < arc_least_spacing_deg(&dish)) {
            result_warn(result,
                        "under %.3g deg the neighbours are inside the main lobe of a %g dBi dish, "
                        "where the formula grows without limit",
                        arc_least_spacing_deg(&dish), dish.peak_dbi);
        }
        if (i == 0) {
            describe_capacity(call, dish.peak_dbi, arc, multiplier);
        }
        const double row[] = {dish.peak_dbi, arc.spacing_deg, 360 / arc.spacing_deg,
                              arc.ci_db,     arc.capacity,    arc.capacity / 360};
        study_reals(&result->table, row, COUNT_OF(row));
        plot_capacity(&result->plot, &dish, arc.spacing_deg, multiplier);
    }
    plot_series(&result->plot, SERIES_POINTS, call_has(call, "spacing") ? "given" : "best");
    for (int i = 0; i < gains.count; i++) {
        plot_point(&result->plot, arcs[i].spacing_deg, arcs[i].capacity);
    }
    return true;
}

const Command orbit_commands[] = {
    {
        .name = "orbit count",
        .run = run_count,
        .options = count_options,
        .summary = "count the identical systems that the geostationary arc can hold",
        .details = "The spacing is the angle at which the earth station's side-lobe envelope "
                   "leaves one neighbour the given C/I. With lists, the JSON fields systems and "
                   "spacing_deg are those of the first row.",
        .example = "orbit count gain=46.4 ci=25 envelope=s580",
    },
    {
        .name = "orbit capacity",
        .run = run_capacity,
        .options = capacity_options,
        .summary = "find the Shannon capacity of the arc, and the best spacing",
        .details = "Each system suffers two neighbours on each side, through the Appendix 8 "
                   "pattern, and no noise. The capacity is in bit/s/Hz for the whole arc. With a "
                   "list, the JSON fields spacing_deg, ci_db and capacity are those of the first "
                   "row.",
        .example = "orbit capacity gain=40 spacing=2; orbit capacity gain=40 reuse=plan",
    },
    {0},
};
