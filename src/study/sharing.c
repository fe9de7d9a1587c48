#include "beamplan/study/sharing.h"

#include "beamplan/base/maths.h"
#include "beamplan/radio/scintillation.h"

static const struct {
    double percent;
    double limit_db;
} short_term[MAX_CRITERIA] = {{0.01, 14}, {0.0003, 18}};

bool sharing_prepare(Sharing *sharing, Error *error)
{
    const FluxMask *mask = &sharing->mask;
    for (int i = 1; i < mask->count; i++) {
        if (mask->elevations_deg[i] <= mask->elevations_deg[i - 1]) {
            return FAIL(error, "the mask's elevations must rise, but %g follows %g",
                        mask->elevations_deg[i], mask->elevations_deg[i - 1]);
        }
    }
    for (LatitudeZone zone = 0; zone < ZONE_COUNT; zone++) {
        Atmosphere edges[2];
        if (!atmosphere_init(&edges[0], driest_air(zone), sharing->band_hz[0], error) ||
            !atmosphere_init(&edges[1], driest_air(zone), sharing->band_hz[1], error)) {
            return false;
        }
        sharing->atmospheres[zone] =
            edges[gas_attenuation_db(&edges[1], 0) < gas_attenuation_db(&edges[0], 0)];
    }
    return true;
}

static double flux_dbw_m2_mhz(const FluxMask *mask, double elevation_deg)
{
    const double *at_deg = mask->elevations_deg;
    const double *levels = mask->levels_dbw_m2_mhz;
    int above = 0;
    while (above < mask->count && at_deg[above] < elevation_deg) {
        above++;
    }
    if (above == 0 || above == mask->count) {
        return levels[int_max(above - 1, 0)];
    }
    const double part = (elevation_deg - at_deg[above - 1]) / (at_deg[above] - at_deg[above - 1]);
    return levels[above - 1] + part * (levels[above] - levels[above - 1]);
}

static Exposure strain_at(const Sharing *sharing, LatitudeZone zone, double elevation_deg)
{
    const double frequency_hz = (sharing->band_hz[0] + sharing->band_hz[1]) / 2;
    const double aperture_m2 = square(LIGHT_SPEED_M_S / frequency_hz) / (4 * M_PI);
    const double received_db =
        flux_dbw_m2_mhz(&sharing->mask, elevation_deg) -
        gas_attenuation_db(&sharing->atmospheres[zone], fmax(elevation_deg, 0));
    Exposure exposure = {0};
    if (sharing->term == TERM_LONG) {
        exposure.by_criterion[0] = (float)(aperture_m2 * from_db(received_db - sharing->limit_db));
        return exposure;
    }
    /* The polynomial in the share of time is taken on below 0.01 %. */
    const ScintillationPath path = {
        .frequency_hz = frequency_hz,
        .elevation_deg = fmax(elevation_deg, sharing->hold_deg),
        .wet_refractivity = wet_refractivity(driest_air(zone)),
    };
    const double sigma_db = scintillation_sigma_db(&path);
    for (int i = 0; i < MAX_CRITERIA; i++) {
        const double raised_db =
            received_db + scintillation_enhancement_db(sigma_db, short_term[i].percent);
        exposure.by_criterion[i] =
            (float)(aperture_m2 * from_db(raised_db - short_term[i].limit_db));
    }
    return exposure;
}

void constellation_place(Constellation *constellation, const Sharing *sharing, double lat_deg,
                         double phase)
{
    const Sky sky = sky_at(lat_deg);
    const double horizon_deg = sky_horizon_longitude_deg(sky);
    int count = 0;
    for (; (count + phase) * sharing->spacing_deg < 2 * horizon_deg; count++) {
        const SkyVector direction =
            sky_unit(sky_satellite_km(sky, horizon_deg - (count + phase) * sharing->spacing_deg));
        constellation->directions[count] = direction;
        if (sharing->model == SHARING_PHYSICAL) {
            constellation->exposures[count] =
                strain_at(sharing, latitude_zone(lat_deg), sky_elevation_deg(direction));
        }
    }
    constellation->count = count;
}

void constellation_aim(Constellation *constellation, const Sharing *sharing, double lat_deg,
                       double elevation_deg)
{
    if (sharing->model == SHARING_PUBLISHED) {
        const Exposure exposure = strain_at(sharing, latitude_zone(lat_deg), elevation_deg);
        for (int i = 0; i < constellation->count; i++) {
            constellation->exposures[i] = exposure;
        }
    }
}

NearSatellites constellation_nearest(const Constellation *constellation, SkyVector axis)
{
    NearSatellites nearest = {.count = int_min(constellation->count, COUNTED_SATELLITES)};
    for (int rank = 0; rank < COUNTED_SATELLITES; rank++) {
        nearest.cosines[rank] = -2;
    }
    for (int satellite = 0; satellite < constellation->count; satellite++) {
        const double cosine = sky_dot(constellation->directions[satellite], axis);
        int rank = COUNTED_SATELLITES - 1;
        if (cosine <= nearest.cosines[rank]) {
            continue;
        }
        for (; rank > 0 && cosine > nearest.cosines[rank - 1]; rank--) {
            nearest.cosines[rank] = nearest.cosines[rank - 1];
            nearest.satellites[rank] = nearest.satellites[rank - 1];
        }
        nearest.cosines[rank] = cosine;
        nearest.satellites[rank] = satellite;
    }
    return nearest;
}
