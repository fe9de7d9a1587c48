#include "beamplan/format/tables/pattern_cuts.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/memory.h"
#include "beamplan/network/derived.h"

#include <stdlib.h>

/* Under the peak. A null of no finite depth would drag the curve down on both its sides. */
#define NULL_DEPTH_DB 100.0

static int by_angle(const void *a, const void *b)
{
    const double left = ((const CutPoint *)a)->angle_deg;
    const double right = ((const CutPoint *)b)->angle_deg;
    return (left > right) - (left < right);
}

static int by_cut(const void *a, const void *b)
{
    const PatternSample *left = a;
    const PatternSample *right = b;
    return left->cut != right->cut ? left->cut - right->cut : by_angle(&left->point, &right->point);
}

/* Sorts the samples, with angles from -180 to 180 and finite gains, and notes the peak. */
static bool prepare(PatternSample *samples, int count, PatternFacts *facts, Error *error)
{
    CutPoint least = {INFINITY, INFINITY};
    CutPoint most = {-INFINITY, -INFINITY};
    for (int i = 0; i < count; i++) {
        CutPoint *point = &samples[i].point;
        if (point->angle_deg > 180) { /* rounded, so that 359.9 is the mirror of 0.1 */
            point->angle_deg = round((point->angle_deg - 360) * 1e9) / 1e9;
        }
        point->angle_deg = fmax(point->angle_deg, -180);
        least.angle_deg = fmin(least.angle_deg, point->angle_deg);
        least.gain_db = isinf(point->gain_db) ? least.gain_db : fmin(least.gain_db, point->gain_db);
        most =
            (CutPoint){fmax(most.angle_deg, point->angle_deg), fmax(most.gain_db, point->gain_db)};
    }
    if (!(most.angle_deg > least.angle_deg) || !isfinite(most.gain_db)) {
        return FAIL(error, "a pattern needs at least 2 angles, and a gain that is no null");
    }
    if (least.angle_deg > 0 || most.angle_deg < 0) {
        return FAIL(error,
                    "the angles run from %g to %g deg; they must reach the beam's axis, at 0",
                    least.angle_deg, most.angle_deg);
    }
    for (int i = 0; i < count; i++) {
        samples[i].point.gain_db =
            fmax(samples[i].point.gain_db, fmin(least.gain_db, most.gain_db - NULL_DEPTH_DB));
    }
    qsort(samples, (size_t)count, sizeof *samples, by_cut);
    *facts = (PatternFacts){.peak_db = most.gain_db,
                            .two_sided = least.angle_deg < 0 && most.angle_deg > 0};
    return true;
}

/* Fills `points`, which has room for one more than the samples, with each angle from the axis that
 * any cut has, and as yet no gain. Returns how many. */
static int list_angles(const PatternSample *samples, int count, CutPoint *points)
{
    int kept = 1;
    for (int i = 0; i <= count; i++) {
        points[i] = (CutPoint){i < count ? fabs(samples[i].point.angle_deg) : 0, -INFINITY};
    }
    qsort(points, (size_t)count + 1, sizeof *points, by_angle);
    for (int i = 1; i <= count; i++) {
        if (points[i].angle_deg > points[kept - 1].angle_deg) {
            points[kept++] = points[i];
        }
    }
    return kept;
}

/* Makes a curve of the cut that starts at `*at`, and moves past it. `points` is scratch. */
static bool take_cut(const char *name, const PatternSample **at, const PatternSample *end,
                     CutPoint *points, Curve *cut, Error *error)
{
    int count = 0;
    for (const PatternSample *first = *at; *at < end && (*at)->cut == first->cut; ++*at) {
        const PatternSample *sample = *at;
        if (sample == first || sample->point.angle_deg > sample[-1].point.angle_deg) {
            points[count++] = sample->point;
        } else if (sample->point.gain_db != sample[-1].point.gain_db) {
            return FAIL_AT(
                error, name, int_max(sample->line, sample[-1].line),
                "the angle %g has another gain on line %d; several cuts need a column phi",
                sample->point.angle_deg, int_min(sample->line, sample[-1].line));
        }
    }
    return curve_init(cut, points, count, error);
}

static double gain_within_db(const Curve *cut, double angle_deg)
{
    const bool within =
        angle_deg >= cut->points[0].angle_deg && angle_deg <= cut->points[cut->count - 1].angle_deg;
    return within ? curve_gain_db(cut, angle_deg) : -INFINITY;
}

/* The model's pattern is round, so at each angle it takes the side that interferes most. */
static void fold(const Curve *cut, CutPoint *points, int count)
{
    for (CutPoint *point = points; point < points + count; point++) {
        point->gain_db = fmax(point->gain_db, fmax(gain_within_db(cut, point->angle_deg),
                                                   gain_within_db(cut, -point->angle_deg)));
    }
}

static void normalise(CutPoint *points, int count, double peak_db)
{
    for (CutPoint *point = points; point < points + count; point++) {
        /* Rounded after a subtraction, so that 48.2 - 51.4 is saved as -3.2. */
        const double tidy_db =
            peak_db == 0 ? point->gain_db : round((point->gain_db - peak_db) * 1e9) / 1e9;
        point->gain_db = fmax(fmin(tidy_db, 0), PATTERN_GAIN_RANGE.min) + 0.0;
    }
}

/* NaN if the gain never falls that far. */
static double half_power_width_deg(const CutPoint *points, int count)
{
    const double half_db = to_db(0.5);
    for (int i = 1; i < count; i++) {
        if (points[i].gain_db <= half_db) {
            const CutPoint inside = points[i - 1];
            const double share = (inside.gain_db - half_db) / (inside.gain_db - points[i].gain_db);
            return 2 * (inside.angle_deg + share * (points[i].angle_deg - inside.angle_deg));
        }
    }
    return NAN;
}

static bool check_shape(const SharedArray *pattern, PatternFacts *facts, Error *error)
{
    const CutPoint *points = shared_items(pattern);
    if (points[0].gain_db < PATTERN_AXIS_GAIN_RANGE.min) {
        return FAIL(error,
                    "the gain at 0 deg is %.1f dB under the peak; angles count from the beam's "
                    "axis, and gains fall away from it",
                    -points[0].gain_db);
    }
    facts->width_deg = half_power_width_deg(points, shared_count(pattern));
    return !isnan(facts->width_deg) ||
           FAIL(error, "the gain never falls to half power; give it in dB, past the main lobe");
}

bool pattern_cuts_adopt(const char *name, PatternSample *samples, int count, Scenario *scenario,
                        PatternFacts *facts, Error *error)
{
    CutPoint *points = NEW_ARRAY(CutPoint, count + 1);
    CutPoint *scratch = NEW_ARRAY(CutPoint, count);
    bool ok = ((points && scratch) || FAIL_MEMORY(error)) && prepare(samples, count, facts, error);
    const int angles = ok ? list_angles(samples, count, points) : 0;
    ok = ok && (angles <= MAX_PATTERN_POINTS ||
                FAIL(error, "a pattern may have at most %d angles", MAX_PATTERN_POINTS));
    for (const PatternSample *at = samples; ok && at < samples + count; facts->cuts++) {
        Curve cut = {0};
        ok = take_cut(name, &at, samples + count, scratch, &cut, error);
        fold(&cut, points, ok ? angles : 0);
        curve_free(&cut);
    }
    if (ok) {
        normalise(points, angles, facts->peak_db);
        shared_release(scenario->pattern);
        scenario->pattern = NULL;
        scenario->parameters.antenna.type = ANTENNA_TABLE;
        ok = shared_append(&scenario->pattern, points, angles, sizeof *points, error) &&
             check_shape(scenario->pattern, facts, error) &&
             parameters_derive(&scenario->parameters, scenario->pattern, error);
    }
    free(points);
    free(scratch);
    return ok;
}
