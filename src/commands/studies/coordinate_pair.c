#include "coordinate_pair.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/memory.h"
#include "beamplan/radio/appendix8.h"
#include "study_options.h"

const Option coordinate_pair_options[] = {
    {"noise",
     OPTION_NUMBER,
     {UNIT_KELVIN, 1, 1e6},
     .required = true,
     .help = "T: the victim link's equivalent noise temperature at its station's antenna or, for "
             "an uplink alone, at its satellite's."},
    {"up",
     OPTION_NUMBERS,
     {UNIT_DB, -200, 300},
     .help = "The interfering uplink: its power density in dBW/Hz, the station's gain towards the "
             "victim satellite, that satellite's gain towards the station, and the path loss."},
    {"down",
     OPTION_NUMBERS,
     {UNIT_DB, -200, 300},
     .help = "The interfering downlink: its power density, the satellite's gain towards the "
             "victim station, that station's gain towards the satellite, and the path loss."},
    {"gamma",
     OPTION_NUMBER,
     {UNIT_DB, -100, 100},
     .help = "The victim's transmission gain, from its satellite's receiving antenna to its "
             "station's. Needed with both links; otherwise 0."},
    {"isolation",
     OPTION_NUMBERS,
     {UNIT_NONE, 1, 1000},
     .help = "Polarisation isolation as a ratio, for both links or for each: by agreement, 4 for "
             "opposite circular and 1.4 for circular against linear. Default 1."},
    {"cn", OPTION_NUMBER, {UNIT_DB, -30, 60}, .help = "The victim's C/N, to give its C/I."},
    {0},
};

/* 0 if the link is not given. */
static bool read_rise(const Call *call, const char *option, double *rise_k)
{
    NumberList terms = {0};
    *rise_k = 0;
    if (!study_list(call, option, MAX_LISTED, &terms)) {
        return false;
    }
    if (terms.count == 0) {
        return true;
    }
    if (terms.count != 4 || terms.values[3] <= 0) {
        return FAIL(call->error,
                    "%s= takes the density, two gains and a positive loss, as in -37,14.5,15.5,200",
                    option);
    }
    *rise_k = noise_rise_k(
        &(InterferingPath){terms.values[0], terms.values[1], terms.values[2], terms.values[3]});
    return true;
}

/* The shares are of the link's noise temperature. */
static void plot_margin(Plot *plot, double up_percent, double down_percent)
{
    const double total_percent = up_percent + down_percent;
    const double margin_db = to_db(100 * COORDINATION_THRESHOLD / total_percent);
    const double low_db = fmin(margin_db, 0) - 3;
    const double high_db = fmax(margin_db, 0) + 3;
    const double shares[] = {total_percent, up_percent, down_percent};
    static const char *const names[] = {"total", "uplink", "downlink"};
    plot_begin(plot, "change in the interfering power, dB", "dT/T, %", "Appendix 8");
    for (int i = 0; i < (up_percent > 0 && down_percent > 0 ? COUNT_OF(shares) : 1); i++) {
        plot_series(plot, SERIES_LINE, "%s", names[i]);
        for (int step = 0; step <= 100; step++) {
            const double change_db = low_db + (high_db - low_db) * step / 100;
            plot_point(plot, change_db, shares[i] * from_db(change_db));
        }
    }
    plot_series(plot, SERIES_LINE, "threshold");
    plot_point(plot, low_db, 100 * COORDINATION_THRESHOLD);
    plot_point(plot, high_db, 100 * COORDINATION_THRESHOLD);
}

bool run_coordinate_pair(Call *call)
{
    static const Column columns[] = {{"link", 0}, {"dt_k", 2}, {"dt_t_percent", 2}};
    static const char *const links[] = {"up", "down", "total"};
    Result *result = call->result;
    NumberList isolation = {{1}, 1};
    double satellite_k;
    double station_k;
    if (!read_rise(call, "up", &satellite_k) || !read_rise(call, "down", &station_k) ||
        !study_list(call, "isolation", 2, &isolation)) {
        return false;
    }
    if (!call_has(call, "up") && !call_has(call, "down")) {
        return FAIL(call->error, "give up=, down= or both");
    }
    if (call_has(call, "up") && call_has(call, "down") && !call_has(call, "gamma")) {
        return FAIL(call->error, "gamma= is missing; it carries the uplink's noise to the station");
    }
    const double up_k = from_db(call_number(call, "gamma", 0)) * satellite_k / isolation.values[0];
    const double down_k = station_k / isolation.values[isolation.count - 1];
    const double rises_k[] = {up_k, down_k, up_k + down_k};
    const double noise_k = call_number(call, "noise", 0);
    const double rise = (up_k + down_k) / noise_k;
    table_columns(&result->table, columns, COUNT_OF(columns));
    for (int i = 0; i < COUNT_OF(links); i++) {
        table_text(&result->table, links[i]);
        table_real(&result->table, rises_k[i]);
        table_real(&result->table, 100 * rises_k[i] / noise_k);
    }
    result_real(result, "dt_satellite_k", satellite_k);
    result_real(result, "dt_station_k", station_k);
    result_real(result, "dt_k", up_k + down_k);
    result_real(result, "dt_t_percent", 100 * rise);
    result_flag(result, "triggered", rise > COORDINATION_THRESHOLD);
    result_say(result, "The satellite's noise rises by %.3g K, and the station's by %.3g K.",
               satellite_k, station_k);
    result_say(result, "dT/T is %.1f %%, so coordination is %s; the margin to %g %% is %.2f dB.",
               100 * rise, rise > COORDINATION_THRESHOLD ? "needed" : "not needed",
               100 * COORDINATION_THRESHOLD, to_db(COORDINATION_THRESHOLD / rise));
    if (call_has(call, "cn")) {
        const double ci_db = call_number(call, "cn", 0) - to_db(rise);
        result_real(result, "ci_db", ci_db);
        result_say(result, "C/I is %.2f dB.", ci_db);
    }
    plot_margin(&result->plot, 100 * up_k / noise_k, 100 * down_k / noise_k);
    return true;
}
