#include "propagation_charts.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/memory.h"
#include "beamplan/radio/scintillation.h"
#include "study_options.h"

enum { CURVE_STEPS = 180 };

/* Puts the value that was asked for in its place among a table's usual, rising ones. */
static void insert_value(NumberList *list, double value)
{
    int at = 0;
    while (at < list->count && list->values[at] < value) {
        at++;
    }
    if (at == list->count || list->values[at] != value) {
        array_splice(list->values, sizeof value, list->count++, at, 0, 1);
        list->values[at] = value;
    }
}

/* The x of a plot against the share of time, which spans decades. */
static double log_percent_at(int step, double low_percent, double high_percent)
{
    return log10(low_percent) + log10(high_percent / low_percent) * step / CURVE_STEPS;
}

void chart_rain(Result *result, const RainPath *rain, double percent)
{
    static const Column columns[] = {
        {"percent", DECIMALS_BRIEF}, {"availability_percent", 3}, {"attenuation_db", 2}};
    NumberList percents = {{0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 5}, 8};
    insert_value(&percents, percent);
    table_columns(&result->table, columns, COUNT_OF(columns));
    for (int i = 0; i < percents.count; i++) {
        const double share = percents.values[i];
        const double row[] = {share, 100 - share, rain_attenuation_db(rain, share)};
        study_reals(&result->table, row, COUNT_OF(row));
    }
    Plot *plot = &result->plot;
    plot_begin(plot, "log10 of the % of the year", "attenuation, dB", "Rain at %g GHz",
               rain->frequency_hz / 1e9);
    plot_series(plot, SERIES_LINE, "exceeded");
    for (int step = 0; step <= CURVE_STEPS; step++) {
        const double x = log_percent_at(step, RAIN_MIN_PERCENT, RAIN_MAX_PERCENT);
        plot_point(plot, x, rain_attenuation_db(rain, pow(10, x)));
    }
    plot_series(plot, SERIES_POINTS, "%g %%", percent);
    plot_point(plot, log10(percent), rain_attenuation_db(rain, percent));
}

void chart_gas(Result *result, const Atmosphere *atmosphere, double frequency_hz, double given_deg)
{
    static const Column columns[] = {{"elevation_deg", DECIMALS_BRIEF},
                                     {"oxygen_db", 3},
                                     {"vapour_db", 3},
                                     {"attenuation_db", 3}};
    NumberList elevations = {{0, 1, 2, 5, 10, 30, 90}, 7};
    insert_value(&elevations, given_deg);
    table_columns(&result->table, columns, COUNT_OF(columns));
    for (int i = 0; i < elevations.count; i++) {
        const double elevation_deg = elevations.values[i];
        const double row[] = {elevation_deg, gas_layer_db(atmosphere->oxygen, elevation_deg),
                              gas_layer_db(atmosphere->vapour, elevation_deg),
                              gas_attenuation_db(atmosphere, elevation_deg)};
        study_reals(&result->table, row, COUNT_OF(row));
    }
    Plot *plot = &result->plot;
    const double low_deg = fmin(given_deg, 5);
    plot_begin(plot, "elevation, deg", "attenuation, dB", "Gases at %g GHz", frequency_hz / 1e9);
    plot_series(plot, SERIES_LINE, "oxygen and vapour");
    for (int step = 0; step <= CURVE_STEPS; step++) {
        const double elevation_deg = low_deg + (90 - low_deg) * square((double)step / CURVE_STEPS);
        plot_point(plot, elevation_deg, gas_attenuation_db(atmosphere, elevation_deg));
    }
    plot_series(plot, SERIES_POINTS, "%.1f deg", given_deg);
    plot_point(plot, given_deg, gas_attenuation_db(atmosphere, given_deg));
}

void chart_scintillation(Result *result, double sigma_db, double percent)
{
    static const Column columns[] = {
        {"percent", DECIMALS_BRIEF}, {"attenuation_db", 3}, {"enhancement_db", 3}};
    NumberList percents = {{0.01, 0.03, 0.1, 0.3, 1, 3, 10}, 7};
    insert_value(&percents, percent);
    table_columns(&result->table, columns, COUNT_OF(columns));
    for (int i = 0; i < percents.count; i++) {
        const double share = percents.values[i];
        const double row[] = {share, scintillation_fade_db(sigma_db, share),
                              scintillation_enhancement_db(sigma_db, share)};
        study_reals(&result->table, row, COUNT_OF(row));
    }
    Plot *plot = &result->plot;
    plot_begin(plot, "log10 of the % of the time", "exceeded, dB", "Scintillation");
    for (int fade = 1; fade >= 0; fade--) {
        plot_series(plot, SERIES_LINE, fade ? "fade" : "enhancement");
        for (int step = 0; step <= CURVE_STEPS; step++) {
            const double x =
                log_percent_at(step, SCINTILLATION_MIN_PERCENT, SCINTILLATION_MAX_PERCENT);
            plot_point(plot, x,
                       fade ? scintillation_fade_db(sigma_db, pow(10, x))
                            : scintillation_enhancement_db(sigma_db, pow(10, x)));
        }
    }
}
