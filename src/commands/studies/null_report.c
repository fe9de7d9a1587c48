#include "null_report.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/memory.h"
#include "study_options.h"

enum { CURVE_STEPS = 600 };

typedef enum { AGAINST_ANGLE, AGAINST_SPACING, AGAINST_AZIMUTH, AGAINST_DRIFT } Against;

/* What is below this is rounding. */
static const double deepest_db = -200;

typedef enum { TABLE_LEVELS, TABLE_WEIGHTS, TABLE_CURVE } NullTable;

static double level_db(double level)
{
    return fmax(to_db(level), deepest_db);
}

static void tabulate_levels(Table *table, const NullArray *array)
{
    static const Column columns[] = {
        {"satellite", 0},     {"longitude_deg", 2}, {"dish_db", 1},      {"west_array_db", 1},
        {"west_total_db", 1}, {"east_array_db", 1}, {"east_total_db", 1}};
    const NullSetup *setup = &array->setup;
    table_columns(table, columns, COUNT_OF(columns));
    for (int m = 0; m < setup->count; m++) {
        const double longitude_deg = setup->satellites_deg[m];
        table_text(table, m == 0 ? "wanted" : "other");
        table_real(table, longitude_deg);
        table_real(table, level_db(null_level(array, longitude_deg).dish));
        for (int side = -1; side <= 1; side += 2) {
            const NullLevel level = null_level(array, longitude_deg + side * setup->drift_deg);
            table_real(table, level_db(level.array));
            table_real(table, level_db(level.array * level.dish));
        }
    }
}

static void tabulate_weights(Table *table, const NullArray *array)
{
    static const Column columns[] = {
        {"dish", 0}, {"position_m", 3}, {"amplitude", 5}, {"phase_deg", 3}};
    table_columns(table, columns, COUNT_OF(columns));
    for (int dish = 0; dish < array->setup.count; dish++) {
        table_integer(table, dish + 1);
        table_real(table, dish * array->setup.spacing_m);
        table_real(table, cabs(array->weights[dish]));
        table_real(table, to_deg(carg(array->weights[dish])));
    }
}

/* The level at one point of a plot; NaN where the system is singular. */
static NullLevel level_at(const NullArray *array, Against against, double x)
{
    if (against == AGAINST_ANGLE) {
        return null_level(array, x);
    }
    NullSetup setup = array->setup;
    NullArray changed;
    int satellite;
    *(against == AGAINST_SPACING   ? &setup.spacing_m
      : against == AGAINST_AZIMUTH ? &setup.azimuth_deg
                                   : &setup.drift_deg) = x;
    return null_solve(&setup, &changed, NULL) ? null_nearest(&changed, &satellite)
                                              : (NullLevel){NAN, NAN};
}

static PlotAxis axis_against(const NullSetup *setup, Against against)
{
    double west_deg = INFINITY;
    double east_deg = -INFINITY;
    double nearest_deg = INFINITY;
    for (int m = 0; m < setup->count; m++) {
        const double longitude_deg = setup->satellites_deg[m];
        west_deg = fmin(west_deg, longitude_deg);
        east_deg = fmax(east_deg, longitude_deg);
        if (m > 0) {
            nearest_deg = fmin(nearest_deg, fabs(longitude_deg - setup->satellites_deg[0]));
        }
    }
    const PlotAxis axes[] = {
        {"longitude from the station, deg", west_deg - nearest_deg, east_deg + nearest_deg},
        {"spacing, m", 0, fmax(4 * null_natural_spacing_m(setup), 1.5 * setup->spacing_m)},
        {"azimuth, deg", 0, 180},
        {"drift, deg", 0, fmin(fmax(2 * setup->drift_deg, 0.2), nearest_deg)},
    };
    return axes[against];
}

static void chart_curve(const Call *call, const NullArray *array)
{
    static const char *const keys[] = {"longitude_deg", "spacing_m", "azimuth_deg", "drift_deg"};
    static const Column columns[] = {{"total_db", 2}, {"array_db", 2}, {"dish_db", 2}};
    static const char *const names[] = {"array and dish", "array alone", "one dish"};
    const Against against = (Against)call_choice(call, "plot", AGAINST_ANGLE);
    const PlotAxis axis = axis_against(&array->setup, against);
    double rows[CURVE_STEPS + 1][1 + COUNT_OF(columns)];
    for (int step = 0; step <= CURVE_STEPS; step++) {
        const double x = axis.min + (axis.max - axis.min) * step / CURVE_STEPS;
        const NullLevel level = level_at(array, against, x);
        rows[step][0] = x;
        rows[step][1] = isnan(level.array) ? NAN : level_db(level.array * level.dish);
        rows[step][2] = isnan(level.array) ? NAN : level_db(level.array);
        rows[step][3] = to_db(level.dish);
    }
    Plot *plot = &call->result->plot;
    plot_begin(plot, axis.label, "level, dB", "%d dishes: level %s", array->setup.count,
               against == AGAINST_ANGLE ? "along the arc" : "at the nearest neighbours");
    /* A null has no bottom, so the curves stop a little under the levels that matter. */
    const double bottom_db = fmax(level_db(null_worst(array)) - 40, -140);
    for (int series = 0; series < COUNT_OF(names); series++) {
        plot_series(plot, SERIES_LINE, "%s", names[series]);
        for (int step = 0; step <= CURVE_STEPS; step++) {
            const double y = rows[step][series + 1];
            plot_point(plot, rows[step][0], y < bottom_db ? bottom_db : y);
        }
    }
    if (call_choice(call, "table", TABLE_LEVELS) == TABLE_CURVE) {
        table_column(&call->result->table, keys[against], 4);
        table_columns(&call->result->table, columns, COUNT_OF(columns));
        for (int step = 0; step <= CURVE_STEPS; step++) {
            study_reals(&call->result->table, rows[step], COUNT_OF(rows[step]));
        }
    }
}

static void describe_weights(Result *result, const NullArray *array)
{
    double amplitudes[MAX_DISHES];
    double phases_deg[MAX_DISHES];
    Text line = {0};
    for (int dish = 0; dish < array->setup.count; dish++) {
        amplitudes[dish] = cabs(array->weights[dish]);
        phases_deg[dish] = to_deg(carg(array->weights[dish]));
        text_format(&line, "%s%.4f at %.1f deg", dish ? ", " : "", amplitudes[dish],
                    round(10 * phases_deg[dish]) / 10 + 0.0); /* not -0 */
    }
    study_real_list(result, "amplitudes", amplitudes, array->setup.count);
    study_real_list(result, "phases_deg", phases_deg, array->setup.count);
    result_real(result, "power", array->power);
    result_flag(result, "passive", array->passive);
    result_say(result, "Weights: %s.", text_string(&line));
    result_say(result, "They take %.3g times the power of one dish, and the array %s be passive.",
               array->power, array->passive ? "can" : "cannot");
    result->out_of_memory |= line.failed;
    text_free(&line);
}

void report_null_array(const Call *call, const NullArray *array)
{
    Result *result = call->result;
    const NullSetup *setup = &array->setup;
    int satellite;
    const NullLevel nearest = null_nearest(array, &satellite);
    const double total_db = level_db(nearest.array * nearest.dish);
    const double worst_db = level_db(null_worst(array));
    const double wanted_db = level_db(null_wanted(array));
    result_real(result, "array_db", level_db(nearest.array));
    result_real(result, "total_db", total_db);
    result_real(result, "worst_db", worst_db);
    result_real(result, "wanted_db", wanted_db);
    result_real(result, "spacing_m", setup->spacing_m);
    result_real(result, "azimuth_deg", setup->azimuth_deg);
    result_say(result, "%d dishes stand %.4g m apart, at azimuth %.4g deg.", setup->count,
               setup->spacing_m, setup->azimuth_deg);
    describe_weights(result, array);
    result_say(result,
               "Drifted %g deg inwards, the satellite at %g deg gets %.1f dB, %.1f of it "
               "from the array.",
               setup->drift_deg, setup->satellites_deg[satellite], total_db,
               level_db(nearest.array));
    result_say(result,
               "Within the drift, no other gets over %.1f dB, nor the wanted one under "
               "%.1f dB.",
               worst_db, wanted_db);
    if (setup->spacing_m < setup->diameter_m) {
        result_warn(result, "dishes %g m across cannot stand %.4g m apart; the levels ignore that",
                    setup->diameter_m, setup->spacing_m);
    }
    const NullTable table = (NullTable)call_choice(call, "table", TABLE_LEVELS);
    if (table != TABLE_CURVE) {
        (table == TABLE_LEVELS ? tabulate_levels : tabulate_weights)(&result->table, array);
    }
    chart_curve(call, array);
}
