#include "coordination_tables.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/memory.h"
#include "beamplan/radio/appendix8.h"
#include "study_options.h"

#include <stdlib.h>

void tabulate_pairs(Table *table, const FilingList *list, const Coordination *study, int rows)
{
    static const Column columns[] = {{"victim", 0},       {"interferer", 0}, {"separation_deg", 2},
                                     {"dt_t_percent", 2}, {"cn_db", 2},      {"ci_db", 2}};
    NetworkPair *pairs = coordination_worst(study, rows);
    table_columns(table, columns, COUNT_OF(columns));
    table->failed |= !pairs;
    for (int i = 0; pairs && i < rows; i++) {
        const Filing *victim = &list->items[pairs[i].victim];
        const Filing *interferer = &list->items[pairs[i].interferer];
        const double cn_db = study->cn_db[pairs[i].victim];
        const double row[] = {
            fabs(wrap_deg(victim->orbit.longitude_deg - interferer->orbit.longitude_deg)),
            100 * pairs[i].rise, cn_db, cn_db - to_db(pairs[i].rise)};
        table_text(table, victim->name);
        table_text(table, interferer->name);
        study_reals(table, row, COUNT_OF(row));
    }
    free(pairs);
}

void tabulate_networks(Table *table, const FilingList *list, const Coordination *study)
{
    static const Column columns[] = {{"network", 0},     {"administration", 0}, {"affects", 0},
                                     {"affected_by", 0}, {"cn_db", 2},          {"total_ci_db", 2}};
    table_columns(table, columns, COUNT_OF(columns));
    for (int network = 0; network < list->count; network++) {
        int affects = 0;
        int affected_by = 0;
        double total = 0;
        for (int other = 0; other < list->count; other++) {
            const double rise = coordination_rise(study, network, other);
            affects += coordination_rise(study, other, network) > COORDINATION_THRESHOLD;
            affected_by += rise > COORDINATION_THRESHOLD;
            total += isnan(rise) ? 0 : rise;
        }
        table_text(table, list->items[network].name);
        table_text(table, list->items[network].administration);
        table_integer(table, affects);
        table_integer(table, affected_by);
        table_real(table, study->cn_db[network]);
        table_real(table, study->cn_db[network] - to_db(total));
    }
}

void tabulate_filings(Table *table, const FilingList *list)
{
    static const Column columns[] = {
        {"network", 0},
        {"administration", 0},
        {"longitude", DECIMALS_EXACT},
        {"frequency_ghz", DECIMALS_EXACT},
        {"bandwidth_mhz", DECIMALS_EXACT},
        {"density_dbw_hz", 3},
        {"peak_dbi", 3},
        {"aim_lat", 4},
        {"aim_lon", 4},
        {"major_deg", 4},
        {"minor_deg", 4},
        {"orientation_deg", 2},
        {"station_lat", DECIMALS_EXACT},
        {"station_lon", DECIMALS_EXACT},
        {"gain_dbi", 3},
        {"noise_k", DECIMALS_EXACT},
        {"height_km", DECIMALS_EXACT},
        {"r001", DECIMALS_EXACT},
        {"rain_height_km", DECIMALS_EXACT},
    };
    table_columns(table, columns, COUNT_OF(columns));
    for (const Filing *filing = list->items; filing < list->items + list->count; filing++) {
        Place aim = {NAN, NAN};
        ground_place(&filing->orbit, filing->coverage.axis, &aim);
        const double row[] = {
            filing->orbit.longitude_deg,
            filing->frequency_hz / 1e9,
            filing->bandwidth_hz / 1e6,
            filing->density_dbw_hz,
            filing->peak_dbi,
            aim.lat_deg,
            aim.lon_deg,
            filing->coverage.major_deg,
            filing->coverage.minor_deg,
            filing->coverage.orientation_deg,
            filing->station.place.lat_deg,
            filing->station.place.lon_deg,
            filing->station.gain_dbi,
            filing->station.noise_k,
            filing->station.height_km,
            filing->station.r001_mm_h,
            filing->station.rain_height_km,
        };
        table_text(table, filing->name);
        table_text(table, filing->administration);
        study_reals(table, row, COUNT_OF(row));
    }
}
