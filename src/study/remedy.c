#include "beamplan/study/remedy.h"

#include "beamplan/base/maths.h"
#include "beamplan/radio/rain.h"
#include "beamplan/radio/station_pattern.h"

#include <string.h>

static void set_cn(Filing *filing, LinkDirection link, const RemedySettings *settings, double cn_db)
{
    filing->links[link].density_dbw_hz += cn_db - filing_cn_db(filing, link, settings->sidelobe_db);
}

/* What the rain takes from the C/N. A station hears the rain's own noise too; a satellite, which
 * faces the warm Earth, does not. */
static bool rain_loss_db(const Filing *filing, LinkDirection link, const RemedySettings *settings,
                         double *loss_db, Error *error)
{
    const double percent = 100 - settings->availability_percent;
    const RainPath path = {
        .lat_deg = filing->station.place.lat_deg,
        .height_km = filing->station.height_km,
        .rain_height_km = filing->station.rain_height_km,
        .frequency_hz = filing->links[link].frequency_hz,
        .elevation_deg = look_from(&filing->orbit, filing->station.place).elevation_deg,
        .tilt_deg = 45,
        .r001_mm_h = filing->station.r001_mm_h,
    };
    if (!rain_check(&path, percent, error)) {
        return FAIL_WITHIN(error, "network %s: ", filing->name);
    }
    const double fade_db = rain_attenuation_db(&path, percent);
    *loss_db =
        fade_db +
        (link == LINK_DOWN ? to_db(rain_noise_factor(fade_db, filing->links[link].noise_k)) : 0);
    return true;
}

/* Of the carrier at the output of each link's receiving antenna, the downlink's over the uplink's.
 */
static double carrier_ratio_db(const Filing *filing, const RemedySettings *settings)
{
    return filing_cn_db(filing, LINK_DOWN, settings->sidelobe_db) -
           filing_cn_db(filing, LINK_UP, settings->sidelobe_db) +
           to_db(filing->links[LINK_DOWN].noise_k / filing->links[LINK_UP].noise_k);
}

static bool equalise(Filing *filing, bool in_rain, const RemedySettings *settings, Error *error)
{
    const double ratio_db = carrier_ratio_db(filing, settings);
    filing->links[LINK_DOWN].noise_k = settings->noise_k;
    for (LinkDirection link = LINK_UP; link <= LINK_DOWN; link++) {
        FiledLink *own = &filing->links[link];
        double loss_db = 0;
        if (!filing_has(filing, link) || (link == LINK_UP && !settings->uplinks)) {
            continue;
        }
        if (in_rain && !rain_loss_db(filing, link, settings, &loss_db, error)) {
            return false;
        }
        own->station_dbi = dish_gain_dbi(settings->diameter_m * own->frequency_hz / LIGHT_SPEED_M_S,
                                         station_efficiency(STATION_APPENDIX_8));
        set_cn(filing, link, settings,
               in_rain ? settings->rain_cn_db + loss_db : settings->clear_cn_db);
    }
    /* The transponder's gain is what takes the one carrier to the other. */
    filing->gamma_db += carrier_ratio_db(filing, settings) - ratio_db;
    return true;
}

static bool cut_coverage(Filing *filing, const RemedySettings *settings, bool *cut, Error *error)
{
    const int count = shared_count(filing->service);
    Direction points[MAX_SERVICE_POINTS + 1];
    Ellipse smallest;
    *cut = false;
    if (count == 0) {
        return true;
    }
    memcpy(points, shared_items(filing->service), (size_t)count * sizeof *points);
    points[count] = direction_to_place(&filing->orbit, filing->station.place);
    if (!ellipse_round(points, count + 1, settings->least_width_deg, &smallest, error)) {
        return false;
    }
    const double gained_db = ellipse_gain_dbi(&smallest) - ellipse_gain_dbi(&filing->coverage);
    *cut = gained_db > 0;
    if (*cut) {
        const Filing filed = *filing;
        filing->coverage = smallest;
        for (LinkDirection link = LINK_UP; link <= LINK_DOWN; link++) {
            filing->links[link].peak_dbi += gained_db;
            set_cn(filing, link, settings, filing_cn_db(&filed, link, settings->sidelobe_db));
        }
    }
    return true;
}

bool remedy_apply(FilingList *list, Remedy remedy, const RemedySettings *settings, const Job *job,
                  int *changed, Error *error)
{
    *changed = 0;
    for (int i = 0; remedy != REMEDY_NONE && i < list->count; i++) {
        Filing *filing = &list->items[i];
        bool applied = true;
        const bool ok = remedy == REMEDY_COVERAGE
                            ? cut_coverage(filing, settings, &applied, error)
                            : equalise(filing, remedy == REMEDY_RAIN, settings, error);
        if (!ok || !job_continue(job, "applying the remedy", (i + 1.0) / list->count, error)) {
            return false;
        }
        *changed += applied;
    }
    return true;
}
