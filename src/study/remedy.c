#include "beamplan/study/remedy.h"

#include "beamplan/base/maths.h"
#include "beamplan/radio/rain.h"
#include "beamplan/radio/station_pattern.h"

#include <string.h>

static void set_cn(Filing *filing, const RemedySettings *settings, double cn_db)
{
    filing->density_dbw_hz += cn_db - filing_cn_db(filing, settings->sidelobe_db);
}

static void set_station(Filing *filing, const RemedySettings *settings)
{
    filing->station.gain_dbi =
        dish_gain_dbi(settings->diameter_m * filing->frequency_hz / LIGHT_SPEED_M_S,
                      station_efficiency(STATION_APPENDIX_8));
    filing->station.noise_k = settings->noise_k;
}

static bool allow_for_rain(Filing *filing, const RemedySettings *settings, Error *error)
{
    const double percent = 100 - settings->availability_percent;
    const RainPath path = {
        .lat_deg = filing->station.place.lat_deg,
        .height_km = filing->station.height_km,
        .rain_height_km = filing->station.rain_height_km,
        .frequency_hz = filing->frequency_hz,
        .elevation_deg = look_from(&filing->orbit, filing->station.place).elevation_deg,
        .tilt_deg = 45,
        .r001_mm_h = filing->station.r001_mm_h,
    };
    if (!rain_check(&path, percent, error)) {
        return FAIL_WITHIN(error, "network %s: ", filing->name);
    }
    set_cn(filing, settings, settings->rain_cn_db + rain_attenuation_db(&path, percent));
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
        const double cn_db = filing_cn_db(filing, settings->sidelobe_db);
        filing->coverage = smallest;
        filing->peak_dbi += gained_db;
        set_cn(filing, settings, cn_db);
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
        bool ok = true;
        if (remedy == REMEDY_COVERAGE) {
            ok = cut_coverage(filing, settings, &applied, error);
        } else {
            set_station(filing, settings);
            set_cn(filing, settings, settings->clear_cn_db);
            ok = remedy == REMEDY_EQUAL || allow_for_rain(filing, settings, error);
        }
        if (!ok || !job_continue(job, "applying the remedy", (i + 1.0) / list->count, error)) {
            return false;
        }
        *changed += applied;
    }
    return true;
}
