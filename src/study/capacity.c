#include "beamplan/study/capacity.h"

#include "beamplan/base/maths.h"

/* The angle between two satellites seen from the ground, over that seen from the Earth's centre. */
static const double topocentric_factor = 1.1;

double envelope_spacing_deg(SidelobeEnvelope envelope, double gain_dbi, double ci_db)
{
    const double at_one_degree_dbi = envelope == ENVELOPE_S580 ? 29 : 32;
    return pow(10, (ci_db - gain_dbi + at_one_degree_dbi) / 25);
}

bool envelope_holds(SidelobeEnvelope envelope, double gain_dbi, double angle_deg)
{
    const bool s580 = envelope == ENVELOPE_S580;
    const double size =
        dish_wavelengths(gain_dbi, station_efficiency(s580 ? STATION_S580 : STATION_S465));
    if (size < S580_MIN_WAVELENGTHS) {
        return !s580 && angle_deg >= fmax(2, 114 * pow(size, -1.09)) && angle_deg <= 48;
    }
    return angle_deg >= fmax(1, 100 / size) && angle_deg <= (s580 ? 20 : 48);
}

ArcCapacity arc_capacity(const StationPattern *dish, double spacing_deg)
{
    double interference = 0;
    for (int neighbour = 1; neighbour <= 2; neighbour++) {
        const double angle_deg = neighbour * topocentric_factor * spacing_deg;
        interference += 2 * from_db(station_gain_dbi(dish, angle_deg) - dish->peak_dbi);
    }
    return (ArcCapacity){.spacing_deg = spacing_deg,
                         .ci_db = -to_db(interference),
                         .capacity = 360 / spacing_deg * log2(1 + 1 / interference)};
}

double arc_least_spacing_deg(const StationPattern *dish)
{
    return dish->main_deg / topocentric_factor;
}

ArcCapacity arc_best_capacity(const StationPattern *dish)
{
    /* The curve has corners and several peaks, so scan it, and then rescan round the best point. */
    enum { STEPS = 1000, PASSES = 3 };
    double low_deg = arc_least_spacing_deg(dish);
    double high_deg = CAPACITY_MAX_SPACING_DEG;
    ArcCapacity best = arc_capacity(dish, low_deg);
    for (int pass = 0; pass < PASSES; pass++) {
        const double ratio = pow(high_deg / low_deg, 1.0 / STEPS);
        for (int step = 1; step <= STEPS; step++) {
            const ArcCapacity tried = arc_capacity(dish, low_deg * pow(ratio, step));
            best = tried.capacity > best.capacity ? tried : best;
        }
        low_deg = fmax(low_deg, best.spacing_deg / ratio);
        high_deg = fmin(high_deg, best.spacing_deg * ratio);
    }
    return best;
}
