#include "beamplan/study/horizon.h"

#include "beamplan/base/maths.h"
#include "beamplan/radio/station_pattern.h"

double horizon_azimuth_deg(double step)
{
    return fmod(360 * step / HORIZON_STEPS, 360);
}

static SkyVector axis_at(const FixedStation *station, int step)
{
    const double azimuth_rad = to_rad(horizon_azimuth_deg(step));
    const double level = cos(to_rad(station->elevation_deg));
    return (SkyVector){level * sin(azimuth_rad), level * cos(azimuth_rad),
                       sin(to_rad(station->elevation_deg))};
}

static double strain_towards(const Constellation *constellation, const StationPattern *pattern,
                             SkyVector axis)
{
    const NearSatellites nearest = constellation_nearest(constellation, axis);
    double sum = 0;
    for (int rank = 0; rank < nearest.count; rank++) {
        const double angle_deg = to_deg(acos(fmax(fmin(nearest.cosines[rank], 1), -1)));
        sum += constellation->exposures[nearest.satellites[rank]].by_criterion[0] *
               from_db(station_gain_dbi(pattern, angle_deg));
    }
    return sum;
}

bool horizon_scan(Horizon *horizon, const Sharing *sharing, const FixedStation *station,
                  const Job *job, Error *error)
{
    const Sky sky = sky_at(station->lat_deg);
    StationPattern pattern;
    if (!station_pattern_of_gain(&pattern, STATION_F1245, station->gain_dbi, error)) {
        return false;
    }
    for (int step = 0; step < HORIZON_STEPS; step++) {
        horizon->ratios_db[step] = -INFINITY;
        horizon->from_arc_deg[step] =
            to_deg(asin(fmax(fmin(sky_sine_from_arc(sky, axis_at(station, step)), 1), -1)));
    }
    /* Offsets an eighth of a beamwidth apart miss a peak by under 0.05 dB. The worst case is the
     * same on both sides, so the east, where the phases start at the horizon, gives the west. */
    const bool worst = isnan(station->offset_deg);
    const int phases =
        worst ? 32 + (int)(8 * sharing->spacing_deg / station_width_deg(&pattern)) : 1;
    const double turns =
        (sky_horizon_longitude_deg(sky) - station->offset_deg) / sharing->spacing_deg;
    for (int phase = 0; phase < phases; phase++) {
        Constellation constellation;
        constellation_place(&constellation, sharing, station->lat_deg,
                            worst ? (double)phase / phases : turns - floor(turns));
        constellation_aim(&constellation, sharing, station->lat_deg, station->elevation_deg);
        for (int step = 0; step < (worst ? HORIZON_STEPS / 2 + 1 : HORIZON_STEPS); step++) {
            const double exposure =
                strain_towards(&constellation, &pattern, axis_at(station, step));
            horizon->ratios_db[step] =
                fmax(horizon->ratios_db[step],
                     to_db(exposure) + sharing->limit_db - station->noise_dbw_mhz);
        }
        if (!job_continue(job, "scanning", (phase + 1.0) / phases, error)) {
            return false;
        }
    }
    for (int step = 1; worst && step < HORIZON_STEPS / 2; step++) {
        horizon->ratios_db[HORIZON_STEPS - step] = horizon->ratios_db[step];
    }
    return true;
}

/* Positive inside a sector; for a crossing, only its change of sign matters. */
static double depth_at(const Horizon *horizon, SectorKind kind, double limit, int step)
{
    step %= HORIZON_STEPS;
    return kind == SECTOR_INTERFERENCE ? horizon->ratios_db[step] - limit
           : kind == SECTOR_NEAR_ARC   ? limit - fabs(horizon->from_arc_deg[step])
                                       : horizon->from_arc_deg[step];
}

/* The first change of sign after `from` and up to `last`, in steps; NaN if there is none. */
static double next_edge(const Horizon *horizon, SectorKind kind, double limit, int *from, int last)
{
    while (*from < last) {
        const double before = depth_at(horizon, kind, limit, *from);
        const double after = depth_at(horizon, kind, limit, ++*from);
        if ((before > 0) != (after > 0)) {
            return *from - after / (after - before);
        }
    }
    return NAN;
}

static Sector sector_between(const Horizon *horizon, double first_step, double last_step)
{
    Sector sector = {.from_deg = horizon_azimuth_deg(first_step),
                     .to_deg = horizon_azimuth_deg(last_step),
                     .width_deg = 360 * (last_step - first_step) / HORIZON_STEPS,
                     .peak_db = -INFINITY};
    for (long step = lround(first_step); step <= lround(last_step); step++) {
        sector.peak_db = fmax(sector.peak_db, horizon->ratios_db[step % HORIZON_STEPS]);
    }
    return sector;
}

/* Bridges gaps under half a degree: a level that grazes the limit would leave a litter of them. */
static double sector_end(const Horizon *horizon, SectorKind kind, double limit, int *at)
{
    for (;;) {
        const double end = next_edge(horizon, kind, limit, at, 2 * HORIZON_STEPS);
        const int last = int_min(*at + HORIZON_STEPS / 720, HORIZON_STEPS);
        if (isnan(next_edge(horizon, kind, limit, at, last))) {
            return end;
        }
    }
}

bool horizon_next_sector(const Horizon *horizon, SectorKind kind, double limit, int *at,
                         Sector *sector)
{
    const bool first = *at == 0;
    double start = next_edge(horizon, kind, limit, at, HORIZON_STEPS);
    if (kind == SECTOR_CROSSING) {
        if (!isnan(start)) {
            *sector = sector_between(horizon, start, start);
        }
        return !isnan(start);
    }
    const bool inside = depth_at(horizon, kind, limit, *at) > 0;
    if (isnan(start) && first && inside) {
        *sector = sector_between(horizon, 0, HORIZON_STEPS);
        sector->to_deg = 360;
        return true;
    }
    if (!inside) { /* that was the end of the sector that holds north, which comes last */
        start = next_edge(horizon, kind, limit, at, HORIZON_STEPS);
    }
    if (!isnan(start)) {
        *sector = sector_between(horizon, start, sector_end(horizon, kind, limit, at));
    }
    return !isnan(start);
}
