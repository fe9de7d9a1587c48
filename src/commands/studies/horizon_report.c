#include "horizon_report.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/memory.h"
#include "study_options.h"

/* Returns their total width. */
static double list_sectors(const Call *call, const Horizon *horizon, SectorKind kind, double limit)
{
    static const char *const names[] = {"crossing", "near arc", "interference"};
    Table *table = &call->result->table;
    double width_deg = 0;
    Sector sector;
    for (int at = 0; horizon_next_sector(horizon, kind, limit, &at, &sector);) {
        width_deg += sector.width_deg;
        if (call_choice(call, "table", 0) == 0) {
            const double row[] = {sector.from_deg, sector.to_deg, sector.width_deg, sector.peak_db};
            table_text(table, names[kind]);
            study_reals(table, row, COUNT_OF(row));
        }
    }
    return width_deg;
}

static void describe_crossings(Result *result, const Horizon *horizon)
{
    double crossings_deg[2];
    int count = 0;
    Sector sector;
    for (int at = 0; count < 2 && horizon_next_sector(horizon, SECTOR_CROSSING, 0, &at, &sector);) {
        crossings_deg[count++] = sector.from_deg;
    }
    study_real_list(result, "crossings_deg", crossings_deg, count);
    if (count == 2) {
        result_say(result, "The antenna crosses the arc at azimuths %.2f and %.2f deg.",
                   crossings_deg[0], crossings_deg[1]);
    } else {
        result_say(result, "The antenna does not cross the arc at this elevation.");
    }
}

void report_horizon(const Call *call, const Horizon *horizon, double limit_db)
{
    static const Column sector_columns[] = {
        {"sector", 0}, {"from_deg", 2}, {"to_deg", 2}, {"width_deg", 2}, {"peak_in_db", 1}};
    static const Column curve_columns[] = {{"azimuth_deg", 1}, {"in_db", 2}, {"from_arc_deg", 2}};
    Result *result = call->result;
    const bool curve = call_choice(call, "table", 0) == 1;
    const double avoid_deg = call_number(call, "avoid", 1.5);
    double peak_db = -INFINITY;
    table_columns(&result->table, curve ? curve_columns : sector_columns,
                  curve ? COUNT_OF(curve_columns) : COUNT_OF(sector_columns));
    plot_series(&result->plot, SERIES_LINE, "I/N");
    for (int step = 0; step < HORIZON_STEPS; step++) {
        const double row[] = {horizon_azimuth_deg(step), horizon->ratios_db[step],
                              horizon->from_arc_deg[step]};
        peak_db = fmax(peak_db, row[1]);
        if (step % (HORIZON_STEPS / 3600) == 0) {
            plot_point(&result->plot, row[0], isfinite(row[1]) ? row[1] : NAN);
            study_reals(&result->table, row, curve ? COUNT_OF(row) : 0);
        }
    }
    plot_series(&result->plot, SERIES_LINE, "limit");
    plot_point(&result->plot, 0, limit_db);
    plot_point(&result->plot, 360, limit_db);
    describe_crossings(result, horizon);
    list_sectors(call, horizon, SECTOR_CROSSING, 0);
    const double near_deg = list_sectors(call, horizon, SECTOR_NEAR_ARC, avoid_deg);
    const double harmed_deg = list_sectors(call, horizon, SECTOR_INTERFERENCE, limit_db);
    result_real(result, "peak_in_db", peak_db);
    result_real(result, "percent", harmed_deg / 3.6);
    if (isfinite(peak_db)) {
        result_say(result, "I/N peaks at %.1f dB, and is over %g dB for %.1f deg of azimuth%s.",
                   peak_db, limit_db, harmed_deg,
                   call_has(call, "offset") ? "" : ", at the worst offsets");
    } else {
        result_say(result, "No satellite is above the horizon.");
    }
    result_say(result, "Keeping %g deg from the arc rules out %.1f deg.", avoid_deg, near_deg);
}
