#include "beamplan/geo/footprint.h"

#include "beamplan/base/maths.h"
#include "beamplan/model/payload.h"
#include "beamplan/radio/lobes.h"

enum { STEPS_PER_LOBE = 32, NEAR_LOBES = 4, BISECTIONS = 40, HORIZON_POINTS = 360 };

static const Direction nadir = {0, 0, 1};

static double bearing_at_rad(int index)
{
    return 2 * M_PI * index / CONTOUR_BEARINGS;
}

static double gain_at(const Pattern *pattern, double angle_rad, double bearing_rad)
{
    return pattern_gain(pattern, nadir, direction_offset(nadir, angle_rad, bearing_rad), 1);
}

/* The bottom of a dip in the pattern, by ternary search. */
static double null_rad(const Pattern *pattern, double bearing_rad, double low_rad, double high_rad)
{
    for (int i = 0; i < BISECTIONS; i++) {
        const double third_rad = (high_rad - low_rad) / 3;
        if (gain_at(pattern, low_rad + third_rad, bearing_rad) <
            gain_at(pattern, high_rad - third_rad, bearing_rad)) {
            high_rad -= third_rad;
        } else {
            low_rad += third_rad;
        }
    }
    return low_rad;
}

/* Sets `*at_null` if the main lobe ends above `gain`. */
static double radius_at_rad(const Pattern *pattern, double gain, double bearing_rad, bool *at_null)
{
    const double step_rad = pattern_lobe_rad(pattern) / STEPS_PER_LOBE;
    double inside_rad = 0;
    double outside_rad = step_rad;
    for (double last = 1, next; (next = gain_at(pattern, outside_rad, bearing_rad)) > gain;) {
        /* Ripple on the top of a measured beam is no null. */
        if ((next > last * (1 + 1e-9) && last < 0.25) || outside_rad > M_PI / 3) {
            inside_rad = fmax(inside_rad - step_rad, 0);
            outside_rad = null_rad(pattern, bearing_rad, inside_rad, outside_rad);
            if (gain_at(pattern, outside_rad, bearing_rad) > gain) {
                *at_null = true;
                return outside_rad;
            }
            break;
        }
        last = next;
        inside_rad = outside_rad;
        outside_rad += step_rad;
    }
    for (int i = 0; i < BISECTIONS; i++) {
        const double middle_rad = (inside_rad + outside_rad) / 2;
        *(gain_at(pattern, middle_rad, bearing_rad) > gain ? &inside_rad : &outside_rad) =
            middle_rad;
    }
    return inside_rad;
}

void contour_of_pattern(Contour *contour, const Pattern *pattern, double down_db)
{
    const double gain = from_db(-down_db) * (1 + 1e-9); /* a plateau at the level is outside */
    *contour = (Contour){.down_db = down_db, .planar = !pattern_is_round(pattern)};
    for (int i = 0; i < CONTOUR_BEARINGS; i++) {
        contour->radius_rad[i] =
            i > 0 && !contour->planar
                ? contour->radius_rad[0]
                : radius_at_rad(pattern, gain, bearing_at_rad(i), &contour->at_null);
    }
    const double step_rad = pattern_lobe_rad(pattern) / STEPS_PER_LOBE;
    for (int i = 1; i <= NEAR_LOBES * STEPS_PER_LOBE; i++) {
        contour->under_lobes |= pattern_cut(pattern, contour->radius_rad[0] + i * step_rad) > gain;
    }
}

bool contour_of_antenna(Contour *contour, const Scenario *scenario, LinkDirection direction,
                        double down_db, const Job *job, Error *error)
{
    const PatternSpec spec = payload_pattern_spec(scenario, direction);
    Pattern pattern;
    const bool ok = pattern_build(&pattern, &spec, job, error);
    if (ok) {
        contour_of_pattern(contour, &pattern, down_db);
    }
    pattern_free(&pattern);
    return ok;
}

void contour_of_cell(Contour *contour, const Parameters *parameters)
{
    const double apothem = tan(to_rad(parameters->beam_width_deg / 2)) * SQRT_3 / 2;
    *contour = (Contour){.down_db = NAN};
    for (int i = 0; i < CONTOUR_BEARINGS; i++) {
        contour->radius_rad[i] = atan(apothem / cos(remainder(bearing_at_rad(i), M_PI / 3)));
    }
}

Place horizon_place(const Orbit *orbit, double elevation_deg, double bearing_rad)
{
    const double arc_rad = to_rad(90 - elevation_deg) - nadir_angle_rad(orbit, elevation_deg);
    const double offset_rad = atan2(sin(arc_rad) * cos(bearing_rad), cos(arc_rad));
    return (Place){to_deg(asin(sin(arc_rad) * sin(bearing_rad))),
                   wrap_deg(orbit->longitude_deg + to_deg(offset_rad))};
}

static void add_point(Footprint *footprint, Place place, bool cut)
{
    if (footprint->count < MAX_FOOTPRINT_POINTS) {
        footprint->points[footprint->count] = place;
        footprint->cut[footprint->count++] = cut;
    }
}

/* Follows the cut through `sweep_rad`, and stops a step short of its end. */
static void add_cut(Footprint *footprint, const Orbit *orbit, double elevation_deg, double from_rad,
                    double sweep_rad)
{
    const int steps = (int)ceil(fabs(sweep_rad) / (2 * M_PI) * HORIZON_POINTS);
    for (int i = 0; i < steps; i++) {
        add_point(footprint, horizon_place(orbit, elevation_deg, from_rad + sweep_rad * i / steps),
                  true);
    }
}

void footprint_of_horizon(Footprint *footprint, const Orbit *orbit, double elevation_deg)
{
    footprint->count = 0;
    add_cut(footprint, orbit, elevation_deg, 0, 2 * M_PI);
}

/* The u and v of a direction. There the cut is a circle round the origin. */
typedef struct {
    double u;
    double v;
} Sines;

static Sines contour_point(const Contour *contour, Direction axis, double scale, int index)
{
    const double bearing_rad = bearing_at_rad(index);
    if (contour->planar) {
        const double sine = sin(contour->radius_rad[index]) / scale;
        return (Sines){axis.u + sine * cos(bearing_rad), axis.v + sine * sin(bearing_rad)};
    }
    const double angle_rad = fmin(contour->radius_rad[index] / scale, M_PI / 3);
    const Direction point = direction_offset(axis, angle_rad, bearing_rad);
    return (Sines){point.u, point.v};
}

/* Where the step between two points meets the cut, on the way out or on the way in. */
static Sines crossing(Sines from, Sines to, double limit, bool outward)
{
    const Sines step = {to.u - from.u, to.v - from.v};
    const double a = square(step.u) + square(step.v);
    const double b = from.u * step.u + from.v * step.v;
    const double c = square(from.u) + square(from.v) - square(limit);
    const double share = (-b + (outward ? 1 : -1) * sqrt(fmax(b * b - a * c, 0))) / a;
    return (Sines){from.u + share * step.u, from.v + share * step.v};
}

/* As seen from nadir. */
static double turn_rad(Sines from, Sines to)
{
    return atan2(from.u * to.v - from.v * to.u, from.u * to.u + from.v * to.v);
}

void footprint_place(Footprint *footprint, const Contour *contour, const Orbit *orbit, Place centre,
                     double scale, double elevation_deg)
{
    const Direction axis = direction_to_place(orbit, centre);
    const double limit = sin(nadir_angle_rad(orbit, elevation_deg));
    Sines points[CONTOUR_BEARINGS];
    Place places[CONTOUR_BEARINGS];
    bool kept[CONTOUR_BEARINGS];
    int start = 0;
    for (int i = CONTOUR_BEARINGS - 1; i >= 0; i--) {
        const Sines point = points[i] = contour_point(contour, axis, scale, i);
        const double sine2 = square(point.u) + square(point.v);
        kept[i] = sine2 < square(limit) &&
                  ground_place(orbit, (Direction){point.u, point.v, sqrt(1 - sine2)}, &places[i]);
        start = kept[i] ? i : start;
    }
    /* Each stretch beyond the cut gives way to the arc that turns as far round nadir. */
    footprint->count = 0;
    double left_rad = 0;
    double sweep_rad = 0;
    for (int step = 0; step < CONTOUR_BEARINGS; step++) {
        const int from = (start + step) % CONTOUR_BEARINGS;
        const int to = (from + 1) % CONTOUR_BEARINGS;
        if (kept[from]) {
            add_point(footprint, places[from], false);
        }
        if (kept[from] && !kept[to]) {
            const Sines leaves = crossing(points[from], points[to], limit, true);
            left_rad = atan2(leaves.v, leaves.u);
            sweep_rad = turn_rad(leaves, points[to]);
        } else if (!kept[from] && kept[to]) {
            sweep_rad += turn_rad(points[from], crossing(points[from], points[to], limit, false));
            add_cut(footprint, orbit, elevation_deg, left_rad, sweep_rad);
            add_point(footprint, horizon_place(orbit, elevation_deg, left_rad + sweep_rad), false);
        } else if (!kept[from]) {
            sweep_rad += turn_rad(points[from], points[to]);
        }
    }
    if (footprint->count == 0 && sweep_rad > M_PI) {
        footprint_of_horizon(footprint, orbit, elevation_deg);
    }
}

void footprint_of_beam(Footprint *footprint, const Contour *contour, const Scenario *scenario,
                       int beam)
{
    const Parameters *parameters = &scenario->parameters;
    footprint_place(footprint, contour, &parameters->orbit, scenario->beams[beam].place,
                    parameters->beam_width_deg / scenario_beam_width_deg(scenario, beam),
                    parameters->min_elevation_deg);
}

bool footprint_is_cut(const Footprint *footprint)
{
    for (int i = 0; i < footprint->count; i++) {
        if (footprint->cut[i]) {
            return true;
        }
    }
    return false;
}

/* The shoelace formula on the equal-area plane of longitude and the sine of latitude. */
double footprint_area_km2(const Footprint *footprint, const Orbit *orbit)
{
    double area = 0;
    for (int i = 0; i < footprint->count; i++) {
        const Place a = footprint->points[i];
        const Place b = footprint->points[(i + 1) % footprint->count];
        area += to_rad(wrap_deg(a.lon_deg - b.lon_deg)) *
                (sin(to_rad(a.lat_deg)) + sin(to_rad(b.lat_deg))) / 2;
    }
    return area * square(orbit->earth_radius_km);
}
