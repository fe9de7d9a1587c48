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
    static const Column link_columns[] = {{"up_dt_t_percent", 2}, {"down_dt_t_percent", 2}};
    const int links = study->links == LINK_BOTH ? COUNT_OF(link_columns) : 0;
    NetworkPair *pairs = coordination_worst(study, rows);
    table_columns(table, columns, COUNT_OF(columns));
    table_columns(table, link_columns, links);
    table->failed |= !pairs;
    for (int i = 0; pairs && i < rows; i++) {
        const Filing *victim = &list->items[pairs[i].victim];
        const Filing *interferer = &list->items[pairs[i].interferer];
        const Rises rises = coordination_rises(study, pairs[i].victim, pairs[i].interferer);
        const Harm harm = coordination_harm(&study->own[pairs[i].victim], rises);
        const double row[] = {
            fabs(wrap_deg(victim->orbit.longitude_deg - interferer->orbit.longitude_deg)),
            100 * harm.rise, harm.cn_db, harm.ci_db};
        table_text(table, victim->name);
        table_text(table, interferer->name);
        study_reals(table, row, COUNT_OF(row));
        study_reals(table,
                    (const double[]){100 * rises.by_link[LINK_UP], 100 * rises.by_link[LINK_DOWN]},
                    links);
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
        Rises sum = {0};
        for (int other = 0; other < list->count; other++) {
            const double rise = coordination_rise(study, network, other);
            affects += coordination_rise(study, other, network) > COORDINATION_THRESHOLD;
            affected_by += rise > COORDINATION_THRESHOLD;
            const Rises rises = coordination_rises(study, network, other);
            for (int link = 0; link < COUNT_OF(sum.by_link) && !isnan(rise); link++) {
                sum.by_link[link] += rises.by_link[link];
            }
        }
        const Harm harm = coordination_harm(&study->own[network], sum);
        table_text(table, list->items[network].name);
        table_text(table, list->items[network].administration);
        table_integer(table, affects);
        table_integer(table, affected_by);
        table_real(table, harm.cn_db);
        table_real(table, harm.ci_db);
    }
}

static const Column uplink_columns[] = {{"up_frequency_ghz", DECIMALS_EXACT},
                                        {"up_bandwidth_mhz", DECIMALS_EXACT},
                                        {"up_density_dbw_hz", 3},
                                        {"up_peak_dbi", 3},
                                        {"up_gain_dbi", 3},
                                        {"satellite_noise_k", DECIMALS_EXACT},
                                        {"gamma_db", 3}};

static void add_uplink(Table *table, const Filing *filing)
{
    const FiledLink *up = &filing->links[LINK_UP];
    const double row[COUNT_OF(uplink_columns)] = {up->frequency_hz / 1e9, up->bandwidth_hz / 1e6,
                                                  up->density_dbw_hz,     up->peak_dbi,
                                                  up->station_dbi,        up->noise_k,
                                                  filing->gamma_db};
    for (int i = 0; i < COUNT_OF(row); i++) {
        table_real(table, filing_has(filing, LINK_UP) ? row[i] : NAN);
    }
}

void tabulate_filings(Table *table, const FilingList *list, bool uplinks)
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
    table_columns(table, uplink_columns, uplinks ? COUNT_OF(uplink_columns) : 0);
    for (const Filing *filing = list->items; filing < list->items + list->count; filing++) {
        const FiledLink *down = &filing->links[LINK_DOWN];
        Place aim = {NAN, NAN};
        ground_place(&filing->orbit, filing->coverage.axis, &aim);
        const double row[] = {
            filing->orbit.longitude_deg,
            down->frequency_hz / 1e9,
            down->bandwidth_hz / 1e6,
            down->density_dbw_hz,
            down->peak_dbi,
            aim.lat_deg,
            aim.lon_deg,
            filing->coverage.major_deg,
            filing->coverage.minor_deg,
            filing->coverage.orientation_deg,
            filing->station.place.lat_deg,
            filing->station.place.lon_deg,
            down->station_dbi,
            down->noise_k,
            filing->station.height_km,
            filing->station.r001_mm_h,
            filing->station.rain_height_km,
        };
        table_text(table, filing->name);
        table_text(table, filing->administration);
        study_reals(table, row, COUNT_OF(row));
        if (uplinks) {
            add_uplink(table, filing);
        }
    }
}
