#include "beamplan/study/coordination.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/memory.h"
#include "beamplan/radio/appendix8.h"
#include "beamplan/radio/link.h"
#include "beamplan/radio/station_pattern.h"

#include <stdlib.h>
#include <strings.h>

const double ci_criteria_db[CI_CRITERIA] = {14, 20};

/* From the Earth's centre: towards longitude 0, towards 90 east, and north. */
typedef struct {
    double x, y, z;
} Position;

/* What a network brings to each of its pairs. */
typedef struct {
    int administration; /* the first network that has the same */
    Position satellite_km;
    Position strayed_km[2]; /* west and east, by the tolerances of both satellites */
    Position station_km;
    Direction sight; /* from the station to its satellite, in the Earth's axes */
    EllipseFrame frame;
    bool has_dish; /* otherwise the station has its full gain in every direction */
    StationPattern dish;
} Party;

typedef struct {
    const FilingList *list;
    const CoordinationSettings *settings;
    Party *parties;
    Coordination *study;
    PairCounts counts[MAX_THREADS];
} PairWork;

static Position position_at(double radius_km, double lat_deg, double lon_deg)
{
    const double level_km = radius_km * cos(to_rad(lat_deg));
    return (Position){level_km * cos(to_rad(lon_deg)), level_km * sin(to_rad(lon_deg)),
                      radius_km * sin(to_rad(lat_deg))};
}

static Direction heading(Position from, Position to, double *range_km)
{
    *range_km = sqrt(square(to.x - from.x) + square(to.y - from.y) + square(to.z - from.z));
    return (Direction){(to.x - from.x) / *range_km, (to.y - from.y) / *range_km,
                       (to.z - from.z) / *range_km};
}

static bool prepare_party(const PairWork *work, int index, Error *error)
{
    const Filing *filings = work->list->items;
    const Filing *filing = &filings[index];
    const Orbit *orbit = &filing->orbit;
    const double stray_deg = 2 * work->settings->tolerance_deg;
    Party *party = &work->parties[index];
    double range_km;
    *party = (Party){
        .satellite_km = position_at(orbit->radius_km, 0, orbit->longitude_deg),
        .strayed_km = {position_at(orbit->radius_km, 0, orbit->longitude_deg - stray_deg),
                       position_at(orbit->radius_km, 0, orbit->longitude_deg + stray_deg)},
        .station_km = position_at(orbit->earth_radius_km, filing->station.place.lat_deg,
                                  filing->station.place.lon_deg),
        .frame = ellipse_frame(&filing->coverage),
        .has_dish = filing->station.gain_dbi >= STATION_MIN_GAIN_DBI,
    };
    party->sight = heading(party->station_km, party->satellite_km, &range_km);
    while (strcasecmp(filings[party->administration].administration, filing->administration) != 0) {
        party->administration++;
    }
    work->study->cn_db[index] = filing_cn_db(filing, work->settings->sidelobe_db);
    return !party->has_dish || station_pattern_of_gain(&party->dish, STATION_APPENDIX_8,
                                                       filing->station.gain_dbi, error);
}

/* The middle of the band that two networks have in common, or 0. */
static double shared_frequency_hz(const Filing *a, const Filing *b)
{
    const double low_hz =
        fmax(a->frequency_hz - a->bandwidth_hz / 2, b->frequency_hz - b->bandwidth_hz / 2);
    const double high_hz =
        fmin(a->frequency_hz + a->bandwidth_hz / 2, b->frequency_hz + b->bandwidth_hz / 2);
    return high_hz - low_hz > 0.5 ? (low_hz + high_hz) / 2 : 0; /* bands may touch, to rounding */
}

/* The victim's station's gain towards the interferer, with the satellites as near as they stray. */
static double station_gain_towards_dbi(const PairWork *work, int victim, int interferer)
{
    const Filing *filings = work->list->items;
    const Party *party = &work->parties[victim];
    const double east_deg =
        wrap_deg(filings[victim].orbit.longitude_deg - filings[interferer].orbit.longitude_deg);
    if (!party->has_dish || fabs(east_deg) <= 2 * work->settings->tolerance_deg) {
        return filings[victim].station.gain_dbi;
    }
    double range_km;
    const Direction towards =
        heading(party->station_km, work->parties[interferer].strayed_km[east_deg > 0], &range_km);
    return station_gain_dbi(&party->dish, to_deg(angle_between_rad(party->sight, towards)));
}

static double pair_rise(const PairWork *work, int victim, int interferer, double frequency_hz)
{
    const Filing *source = &work->list->items[interferer];
    const Position station = work->parties[victim].station_km;
    const Position satellite = work->parties[interferer].satellite_km;
    double range_km;
    const Direction down = heading(satellite, station, &range_km);
    if (down.u * station.x + down.v * station.y + down.w * station.z > 0) {
        return 0; /* below the horizon */
    }
    /* Into the satellite's own axes: east, north, nadir. */
    const double radius_km = source->orbit.radius_km;
    const Direction point = {(down.v * satellite.x - down.u * satellite.y) / radius_km, down.w,
                             -(down.u * satellite.x + down.v * satellite.y) / radius_km};
    const InterferingPath path = {
        .density_dbw_hz = source->density_dbw_hz,
        .transmit_dbi = filing_gain_dbi(source, &work->parties[interferer].frame,
                                        work->settings->sidelobe_db, point),
        .receive_dbi = station_gain_towards_dbi(work, victim, interferer),
        .loss_db = path_loss_db(range_km, frequency_hz),
    };
    return noise_rise_k(&path) / work->list->items[victim].station.noise_k;
}

/* Leaves `above_db` as a histogram, which add_counts accumulates. */
static void count_pair(PairCounts *counts, double rise, double cn_db)
{
    const double rise_db = to_db(rise);
    if (rise_db >= RISE_MIN_DB) {
        counts->above_db[(int)(fmin(rise_db, RISE_MAX_DB) - RISE_MIN_DB)]++;
    }
    if (rise > COORDINATION_THRESHOLD) {
        counts->over++;
        for (int i = 0; i < CI_CRITERIA; i++) {
            counts->meeting[i] += cn_db - rise_db >= ci_criteria_db[i];
        }
    }
}

static void examine_victim(void *context, int victim, int worker)
{
    PairWork *work = context;
    const Filing *filings = work->list->items;
    const int count = work->list->count;
    PairCounts *counts = &work->counts[worker];
    double *rises = &work->study->rises[(size_t)victim * (size_t)count];
    for (int interferer = 0; interferer < count; interferer++) {
        if (work->parties[interferer].administration == work->parties[victim].administration) {
            rises[interferer] = NAN;
            continue;
        }
        const double frequency_hz = shared_frequency_hz(&filings[victim], &filings[interferer]);
        counts->pairs++;
        if (frequency_hz > 0) {
            counts->in_band++;
            rises[interferer] = pair_rise(work, victim, interferer, frequency_hz);
            count_pair(counts, rises[interferer], work->study->cn_db[victim]);
        }
    }
}

static void add_counts(PairCounts *sum, const PairCounts *part)
{
    sum->pairs += part->pairs;
    sum->in_band += part->in_band;
    sum->over += part->over;
    for (int i = 0; i < CI_CRITERIA; i++) {
        sum->meeting[i] += part->meeting[i];
    }
    for (int bin = COUNT_OF(sum->above_db) - 1, above = 0; bin >= 0; bin--) {
        above += part->above_db[bin];
        sum->above_db[bin] += above;
    }
}

bool coordination_run(Coordination *study, const FilingList *list,
                      const CoordinationSettings *settings, const Job *job, Error *error)
{
    const size_t count = (size_t)list->count;
    *study = (Coordination){.count = list->count};
    if (!memory_check((double)(count * count * sizeof(double)), "the pairs of networks", error)) {
        return false;
    }
    study->cn_db = NEW_ARRAY(double, count);
    study->rises = array_new_large(count * count, sizeof(double));
    PairWork work = {list, settings, NEW_ARRAY(Party, count), .study = study};
    bool ok = (study->cn_db && study->rises && work.parties) || FAIL_MEMORY(error);
    for (int i = 0; ok && i < list->count; i++) {
        ok = prepare_party(&work, i, error);
    }
    ok = ok && job_for_each(job, "coordinating", list->count, examine_victim, &work, error);
    for (int worker = 0; worker < job_threads(job); worker++) {
        add_counts(&study->counts, &work.counts[worker]);
    }
    free(work.parties);
    return ok;
}

void coordination_free(Coordination *study)
{
    free(study->cn_db);
    free(study->rises);
    *study = (Coordination){0};
}

static int worse_first(const void *left, const void *right)
{
    const NetworkPair *a = left;
    const NetworkPair *b = right;
    if (a->rise != b->rise) {
        return a->rise > b->rise ? -1 : 1;
    }
    return a->victim != b->victim ? a->victim - b->victim : a->interferer - b->interferer;
}

NetworkPair *coordination_worst(const Coordination *study, int wanted)
{
    /* Whenever the list fills, its better half goes and sets the bar for the rest. */
    const int room = 2 * wanted + 1;
    NetworkPair *pairs = NEW_ARRAY(NetworkPair, room);
    if (!pairs) {
        return NULL;
    }
    double bar = -1;
    int count = 0;
    for (int victim = 0; victim < study->count; victim++) {
        for (int interferer = 0; interferer < study->count; interferer++) {
            const double rise = coordination_rise(study, victim, interferer);
            if (rise > bar) {
                pairs[count++] = (NetworkPair){victim, interferer, rise};
            }
            if (count == room) {
                qsort(pairs, (size_t)count, sizeof *pairs, worse_first);
                count = wanted;
                bar = pairs[wanted].rise;
            }
        }
    }
    qsort(pairs, (size_t)count, sizeof *pairs, worse_first);
    return pairs;
}
