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
    bool has_dish[2]; /* by link; otherwise the station has its full gain in every direction */
    StationPattern dishes[2];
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
    };
    party->sight = heading(party->station_km, party->satellite_km, &range_km);
    while (strcasecmp(filings[party->administration].administration, filing->administration) != 0) {
        party->administration++;
    }
    OwnLinks *own = &work->study->own[index];
    const double passed_k = from_db(filing->gamma_db) * filing->links[LINK_UP].noise_k;
    own->up_share = work->settings->links == LINK_BOTH
                        ? passed_k / (passed_k + filing->links[LINK_DOWN].noise_k)
                        : NAN;
    for (LinkDirection link = LINK_UP; link <= LINK_DOWN; link++) {
        const double gain_dbi = filing->links[link].station_dbi;
        const bool examined = work->study->rises[link] && filing_has(filing, link);
        own->cn_db[link] = examined ? filing_cn_db(filing, link, work->settings->sidelobe_db) : NAN;
        party->has_dish[link] = examined && gain_dbi >= STATION_MIN_GAIN_DBI;
        if (party->has_dish[link] &&
            !station_pattern_of_gain(&party->dishes[link], STATION_APPENDIX_8, gain_dbi, error)) {
            return false;
        }
    }
    return true;
}

/* The middle of the band that two links have in common, or 0. */
static double shared_frequency_hz(const FiledLink *a, const FiledLink *b)
{
    const double low_hz =
        fmax(a->frequency_hz - a->bandwidth_hz / 2, b->frequency_hz - b->bandwidth_hz / 2);
    const double high_hz =
        fmin(a->frequency_hz + a->bandwidth_hz / 2, b->frequency_hz + b->bandwidth_hz / 2);
    return high_hz - low_hz > 0.5 ? (low_hz + high_hz) / 2 : 0; /* bands may touch, to rounding */
}

/* The gain of one network's station towards another's satellite, with the two satellites as near
 * as they stray. */
static double station_gain_towards_dbi(const PairWork *work, LinkDirection link, int ground,
                                       int space)
{
    const Filing *filings = work->list->items;
    const Party *party = &work->parties[ground];
    const double east_deg =
        wrap_deg(filings[ground].orbit.longitude_deg - filings[space].orbit.longitude_deg);
    if (!party->has_dish[link] || fabs(east_deg) <= 2 * work->settings->tolerance_deg) {
        return filings[ground].links[link].station_dbi;
    }
    double range_km;
    const Direction towards =
        heading(party->station_km, work->parties[space].strayed_km[east_deg > 0], &range_km);
    return station_gain_dbi(&party->dishes[link], to_deg(angle_between_rad(party->sight, towards)));
}

/* The path runs between the station of one network and the satellite of the other. */
static double pair_rise(const PairWork *work, LinkDirection link, int victim, int interferer,
                        double frequency_hz)
{
    const Filing *filings = work->list->items;
    const int ground = link == LINK_DOWN ? victim : interferer;
    const int space = link == LINK_DOWN ? interferer : victim;
    const Position station = work->parties[ground].station_km;
    const Position satellite = work->parties[space].satellite_km;
    double range_km;
    const Direction down = heading(satellite, station, &range_km);
    if (down.u * station.x + down.v * station.y + down.w * station.z > 0) {
        return 0; /* below the horizon */
    }
    /* Into the satellite's own axes: east, north, nadir. */
    const double radius_km = filings[space].orbit.radius_km;
    const Direction point = {(down.v * satellite.x - down.u * satellite.y) / radius_km, down.w,
                             -(down.u * satellite.x + down.v * satellite.y) / radius_km};
    const double space_dbi = filing_gain_dbi(&filings[space], link, &work->parties[space].frame,
                                             work->settings->sidelobe_db, point);
    const double ground_dbi = station_gain_towards_dbi(work, link, ground, space);
    const InterferingPath path = {
        .density_dbw_hz = filings[interferer].links[link].density_dbw_hz,
        .transmit_dbi = link == LINK_DOWN ? space_dbi : ground_dbi,
        .receive_dbi = link == LINK_DOWN ? ground_dbi : space_dbi,
        .loss_db = path_loss_db(range_km, frequency_hz),
    };
    return noise_rise_k(&path) / filings[victim].links[link].noise_k;
}

Rises coordination_rises(const Coordination *study, int victim, int interferer)
{
    const size_t at = (size_t)victim * (size_t)study->count + (size_t)interferer;
    return (Rises){{[LINK_UP] = study->rises[LINK_UP] ? study->rises[LINK_UP][at] : 0,
                    [LINK_DOWN] = study->rises[LINK_DOWN] ? study->rises[LINK_DOWN][at] : 0}};
}

/* Through a transponder, (gamma dTs + dTe) / (gamma Ts + Te). */
static double total_rise(const OwnLinks *victim, Rises rises)
{
    const double up = rises.by_link[LINK_UP];
    const double down = rises.by_link[LINK_DOWN];
    if (isnan(victim->up_share)) {
        return isnan(up) || up > down ? up : down;
    }
    return victim->up_share * up + (1 - victim->up_share) * down;
}

double coordination_rise(const Coordination *study, int victim, int interferer)
{
    return total_rise(&study->own[victim], coordination_rises(study, victim, interferer));
}

Harm coordination_harm(const OwnLinks *victim, Rises rises)
{
    const double rise = total_rise(victim, rises);
    const double *cn_db = victim->cn_db;
    if (!isnan(victim->up_share)) {
        const double total_db = cn_db[LINK_DOWN] + to_db(1 - victim->up_share);
        return (Harm){rise, total_db, total_db - to_db(rise)};
    }
    const double up_db = cn_db[LINK_UP] - to_db(rises.by_link[LINK_UP]);
    const double down_db = cn_db[LINK_DOWN] - to_db(rises.by_link[LINK_DOWN]);
    const LinkDirection worse = isnan(down_db) || up_db < down_db ? LINK_UP : LINK_DOWN;
    return (Harm){rise, cn_db[worse], worse == LINK_UP ? up_db : down_db};
}

/* Leaves `above_db` as a histogram, which add_counts accumulates. */
static void count_pair(PairCounts *counts, Harm harm)
{
    const double rise_db = to_db(harm.rise);
    counts->in_band++;
    if (rise_db >= RISE_MIN_DB) {
        counts->above_db[(int)(fmin(rise_db, RISE_MAX_DB) - RISE_MIN_DB)]++;
    }
    if (harm.rise > COORDINATION_THRESHOLD) {
        counts->over++;
        for (int i = 0; i < CI_CRITERIA; i++) {
            counts->meeting[i] += harm.ci_db >= ci_criteria_db[i];
        }
    }
}

static void examine_victim(void *context, int victim, int worker)
{
    PairWork *work = context;
    const Coordination *study = work->study;
    const Filing *filings = work->list->items;
    for (int interferer = 0; interferer < study->count; interferer++) {
        const size_t at = (size_t)victim * (size_t)study->count + (size_t)interferer;
        const bool foreign =
            work->parties[interferer].administration != work->parties[victim].administration;
        bool in_band = false;
        for (LinkDirection link = LINK_UP; link <= LINK_DOWN; link++) {
            if (!study->rises[link]) {
                continue;
            }
            const double frequency_hz = foreign
                                            ? shared_frequency_hz(&filings[victim].links[link],
                                                                  &filings[interferer].links[link])
                                            : 0;
            in_band |= frequency_hz > 0;
            study->rises[link][at] = frequency_hz > 0
                                         ? pair_rise(work, link, victim, interferer, frequency_hz)
                                     : foreign ? 0
                                               : NAN;
        }
        work->counts[worker].pairs += foreign;
        if (in_band) {
            count_pair(&work->counts[worker],
                       coordination_harm(&study->own[victim],
                                         coordination_rises(study, victim, interferer)));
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
    *study = (Coordination){.count = list->count, .links = settings->links};
    const size_t links = settings->links == LINK_BOTH ? 2 : 1;
    if (!memory_check((double)(links * count * count * sizeof(double)), "the pairs of networks",
                      error)) {
        return false;
    }
    study->own = NEW_ARRAY(OwnLinks, count);
    PairWork work = {list, settings, NEW_ARRAY(Party, count), .study = study};
    bool ok = (study->own && work.parties) || FAIL_MEMORY(error);
    for (LinkDirection link = LINK_UP; ok && link <= LINK_DOWN; link++) {
        if (settings->links == link || settings->links == LINK_BOTH) {
            study->rises[link] = array_new_large(count * count, sizeof(double));
            ok = study->rises[link] || FAIL_MEMORY(error);
        }
    }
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
    free(study->own);
    free(study->rises[LINK_UP]);
    free(study->rises[LINK_DOWN]);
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
