#include "beamplan/radio/pattern.h"

#include "beamplan/base/maths.h"
#include "beamplan/radio/station_pattern.h"

static bool rings_equal(const RingList *a, const RingList *b)
{
    bool equal = a->count == b->count;
    for (int i = 0; equal && i < a->count; i++) {
        equal = a->items[i].radius_m == b->items[i].radius_m &&
                a->items[i].elements == b->items[i].elements;
    }
    return equal;
}

bool pattern_spec_equal(const PatternSpec *a, const PatternSpec *b)
{
    if (a->type != b->type || a->envelope != b->envelope) {
        return false;
    }
    const bool same_wavelength = a->wavelength_m == b->wavelength_m;
    switch (a->type) {
    case ANTENNA_RING:
        return same_wavelength && rings_equal(&a->rings, &b->rings);
    case ANTENNA_PLANAR:
        return same_wavelength && a->elements == b->elements && a->pitch_m == b->pitch_m;
    case ANTENNA_APERTURE:
        return same_wavelength && a->diameter_m == b->diameter_m && a->taper_db == b->taper_db;
    case ANTENNA_S672:
        return a->width_deg == b->width_deg && a->sidelobe_db == b->sidelobe_db &&
               a->peak_dbi == b->peak_dbi;
    case ANTENNA_TABLE:
        return shared_equal(a->table, b->table);
    }
    return false;
}

bool pattern_init_bare(Pattern *pattern, const PatternSpec *spec, bool vectors, Error *error)
{
    *pattern = (Pattern){.spec = *spec, .rim_field = from_db(-spec->taper_db / 2)};
    shared_retain(spec->table);
    if (spec->type == ANTENNA_RING &&
        !ring_array_init(&pattern->array, &spec->rings, spec->wavelength_m, vectors, error)) {
        return false;
    }
    if (spec->type == ANTENNA_TABLE) {
        if (shared_count(spec->table) < 2) {
            return FAIL(error,
                        "antenna.type table has no table; load one with 'import pattern FILE'");
        }
        if (!curve_init(&pattern->table, shared_items(spec->table), shared_count(spec->table),
                        error)) {
            return false;
        }
    }
    return true;
}

void pattern_free(Pattern *pattern)
{
    shared_release(pattern->spec.table);
    ring_array_free(&pattern->array);
    curve_free(&pattern->table);
    curve_free(&pattern->envelope);
    *pattern = (Pattern){0};
}

static bool is_array(const Pattern *pattern)
{
    return pattern->spec.type == ANTENNA_RING || pattern->spec.type == ANTENNA_PLANAR;
}

bool pattern_is_round(const Pattern *pattern)
{
    return !is_array(pattern) || pattern->envelope.count > 0;
}

/* The field of one row of a planar array (Geniatulin 2.6). */
static double row_factor(const PatternSpec *spec, double cosine)
{
    const double phase = remainder(M_PI * spec->pitch_m * cosine / spec->wavelength_m, M_PI);
    return fabs(phase) < 1e-12 ? 1 : sin(spec->elements * phase) / (spec->elements * sin(phase));
}

static double array_gain(const Pattern *pattern, double du, double dv)
{
    if (pattern->spec.type == ANTENNA_RING) {
        return ring_array_gain(&pattern->array, du, dv);
    }
    return square(row_factor(&pattern->spec, du) * row_factor(&pattern->spec, dv));
}

double s672_gain_dbi(double peak_dbi, double width_deg, double sidelobe_db, double angle_deg)
{
    /* The parabola meets Ls at a; the Recommendation rounds a, and rounds it down for -25 dB. */
    const double a = sidelobe_db == -25 ? 2.88 : round(100 * sqrt(-sidelobe_db / 3)) / 100;
    const double u = angle_deg / (width_deg / 2);
    const double relative_db = u <= a      ? -3 * u * u
                               : u <= 6.32 ? sidelobe_db
                                           : sidelobe_db + 20 - 25 * log10(u);
    return fmax(peak_dbi + relative_db, 0);
}

/* The far field of a dish lit by a parabola on a pedestal, rim + (1 - rim)(1 - r^2). */
static double aperture_field(double rim, double z)
{
    const double even = 2 * j1(z) / z;
    return rim == 1 ? even : (rim * even + (1 - rim) * 4 * jn(2, z) / square(z)) / ((1 + rim) / 2);
}

static double bare_cut(const Pattern *pattern, double angle_rad)
{
    const PatternSpec *spec = &pattern->spec;
    if (spec->type == ANTENNA_S672) {
        return from_db(
            s672_gain_dbi(spec->peak_dbi, spec->width_deg, spec->sidelobe_db, to_deg(angle_rad)) -
            spec->peak_dbi);
    }
    if (spec->type == ANTENNA_TABLE) {
        return from_db(curve_gain_db(&pattern->table, to_deg(angle_rad)));
    }
    const double sine = sin(fmin(angle_rad, M_PI / 2));
    if (is_array(pattern)) {
        return array_gain(pattern, sine, 0);
    }
    const double z = M_PI * spec->diameter_m * sine / spec->wavelength_m;
    return z < 1e-6 ? 1 : square(aperture_field(pattern->rim_field, z));
}

double pattern_worst_cut(const Pattern *pattern, double angle_rad)
{
    double worst = bare_cut(pattern, angle_rad);
    /* A planar array is worst on its principal cuts. A ring array has mirror symmetry in both
     * axes, so a quarter turn covers it. */
    if (pattern->spec.type == ANTENNA_RING) {
        const double sine = sin(fmin(angle_rad, M_PI / 2));
        const int steps = (int)fmin(8 + 8 * sine / pattern_lobe_rad(pattern), 160);
        for (int i = 1; i <= steps; i++) {
            const double bearing_rad = M_PI / 2 * i / steps;
            worst =
                fmax(worst, array_gain(pattern, sine * cos(bearing_rad), sine * sin(bearing_rad)));
        }
    }
    return worst;
}

double pattern_cut(const Pattern *pattern, double angle_rad)
{
    const Curve *envelope = &pattern->envelope;
    const double angle_deg = to_deg(angle_rad);
    if (envelope->count > 0 && angle_deg >= envelope->points[0].angle_deg) {
        return from_db(curve_gain_db(envelope, angle_deg));
    }
    return bare_cut(pattern, angle_rad);
}

double pattern_gain(const Pattern *pattern, Direction axis, Direction point, double scale)
{
    if (pattern_is_round(pattern)) {
        return pattern_cut(pattern, scale * angle_between_rad(axis, point));
    }
    return array_gain(pattern, scale * (point.u - axis.u), scale * (point.v - axis.v));
}

/* The side of a planar array, or the diameter of a ring array or a dish. */
static double size_m(const PatternSpec *spec)
{
    if (spec->type == ANTENNA_PLANAR) {
        return spec->elements * spec->pitch_m;
    }
    if (spec->type != ANTENNA_RING) {
        return spec->diameter_m;
    }
    double radius_m = 0;
    for (int i = 0; i < spec->rings.count; i++) {
        radius_m = fmax(radius_m, spec->rings.items[i].radius_m);
    }
    return 2 * radius_m;
}

double pattern_lobe_rad(const Pattern *pattern)
{
    const PatternSpec *spec = &pattern->spec;
    if (spec->type == ANTENNA_S672 || spec->type == ANTENNA_TABLE) {
        return to_rad(spec->width_deg);
    }
    return fmin(spec->wavelength_m / size_m(spec), 1);
}

double pattern_angle_at_rad(const Pattern *pattern, double gain)
{
    const double step_rad = pattern_lobe_rad(pattern) / 32;
    double inside_rad = 0;
    double inside = pattern_cut(pattern, 0);
    if (gain >= inside) {
        return 0;
    }
    for (;;) {
        const double next = pattern_cut(pattern, inside_rad + step_rad);
        if (!(next > gain)) {
            break;
        }
        /* Ripple on the top of a measured beam is no null. */
        if ((next > inside && inside < 0.25) || inside_rad > M_PI / 2) {
            return inside_rad;
        }
        inside_rad += step_rad;
        inside = next;
    }
    double outside_rad = inside_rad + step_rad;
    for (int i = 0; i < 40; i++) {
        const double middle_rad = (inside_rad + outside_rad) / 2;
        *(pattern_cut(pattern, middle_rad) > gain ? &inside_rad : &outside_rad) = middle_rad;
    }
    return inside_rad;
}

double pattern_ideal_gain_dbi(const Pattern *pattern)
{
    const PatternSpec *spec = &pattern->spec;
    const double rim = pattern->rim_field;
    switch (spec->type) {
    case ANTENNA_RING:
        return dish_gain_dbi(size_m(spec) / spec->wavelength_m, 1);
    case ANTENNA_PLANAR:
        return to_db(4 * M_PI * square(size_m(spec) / spec->wavelength_m));
    case ANTENNA_APERTURE: /* the square of the mean field, over the mean of its square */
        return dish_gain_dbi(spec->diameter_m / spec->wavelength_m,
                             square((1 + rim) / 2) / (rim + square(1 - rim) / 3));
    case ANTENNA_S672:
        return dish_gain_dbi(DISH_WIDTH_FACTOR / to_rad(spec->width_deg), 1);
    case ANTENNA_TABLE:
        break;
    }
    return dish_gain_dbi(DISH_WIDTH_FACTOR / (2 * pattern_angle_at_rad(pattern, 0.5)), 1);
}
