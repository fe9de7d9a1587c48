#include "beamplan/format/tables/pattern_sheet.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/memory.h"

#include <stdlib.h>

enum { ANGLE, GAIN };

static const SheetColumn columns[] = {
    [ANGLE] = {"angle|theta|θ|off_axis_angle|off_axis|offset|deg|degrees", true},
    [GAIN] = {"gain|relative_gain|level|amplitude|copol|db|dbi", true},
};

const SheetLayout pattern_sheet_layout = {columns, COUNT_OF(columns), MAX_PATTERN_POINTS, false};

typedef struct {
    CutPoint point;
    int row;
} Sample;

static int by_angle(const void *a, const void *b)
{
    const double left = ((const CutPoint *)a)->angle_deg;
    const double right = ((const CutPoint *)b)->angle_deg;
    return (left > right) - (left < right);
}

/* Fills `points` in strictly rising order of angle, from -180 to 180. */
static bool read_cut(const Sheet *sheet, Sample *samples, CutPoint *points, int *count,
                     Error *error)
{
    for (int row = 0; row < sheet_rows(sheet); row++) {
        CutPoint *point = &samples[row].point;
        if (!sheet_number(sheet, row, ANGLE, (Range){UNIT_DEG, -180, 360}, &point->angle_deg,
                          error) ||
            !sheet_number(sheet, row, GAIN, (Range){UNIT_DBI, -400, 100}, &point->gain_db, error)) {
            return false;
        }
        if (point->angle_deg > 180) { /* rounded, so that 359.9 is the mirror of 0.1 */
            point->angle_deg = round((point->angle_deg - 360) * 1e9) / 1e9;
        }
        samples[row].row = row;
    }
    qsort(samples, (size_t)sheet_rows(sheet), sizeof *samples, by_angle);
    *count = 0;
    for (const Sample *at = samples; at < samples + sheet_rows(sheet); at++) {
        if (at == samples || at->point.angle_deg > at[-1].point.angle_deg) {
            points[(*count)++] = at->point;
        } else if (at->point.gain_db != at[-1].point.gain_db) {
            return FAIL_ROW(error, sheet, int_max(at->row, at[-1].row),
                            "the angle %g has another gain on line %d; a table holds one cut",
                            at->point.angle_deg, sheet_line(sheet, int_min(at->row, at[-1].row)));
        }
    }
    return true;
}

static double gain_within_db(const Curve *cut, double angle_deg)
{
    const bool within =
        angle_deg >= cut->points[0].angle_deg && angle_deg <= cut->points[cut->count - 1].angle_deg;
    return within ? curve_gain_db(cut, angle_deg) : -INFINITY;
}

/* The model's pattern is round, so at each angle it takes the side that interferes more. `points`
 * are those of `cut`, with room for one more. */
static bool fold(const Curve *cut, CutPoint *points, double peak_db, SharedArray **pattern,
                 Error *error)
{
    points[cut->count] = (CutPoint){0, 0};
    for (int i = 0; i < cut->count; i++) {
        points[i].angle_deg = fabs(points[i].angle_deg);
    }
    qsort(points, (size_t)cut->count + 1, sizeof *points, by_angle);
    for (int i = 0; i <= cut->count; i++) {
        const double angle_deg = points[i].angle_deg;
        const double gain_db =
            fmax(gain_within_db(cut, angle_deg), gain_within_db(cut, -angle_deg)) - peak_db;
        /* Rounded after a subtraction, so that 48.2 - 51.4 is saved as -3.2. */
        const double tidy_db = peak_db == 0 ? gain_db : round(gain_db * 1e9) / 1e9;
        const CutPoint point = {angle_deg, fmax(fmin(tidy_db, 0), PATTERN_GAIN_RANGE.min) + 0.0};
        if ((i == 0 || angle_deg > points[i - 1].angle_deg) &&
            !shared_append(pattern, &point, 1, sizeof point, error)) {
            return false;
        }
    }
    return shared_count(*pattern) <= MAX_PATTERN_POINTS ||
           FAIL(error, "a pattern may have at most %d points", MAX_PATTERN_POINTS);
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

static bool check_shape(const SharedArray *pattern, PatternSheetFacts *facts, Error *error)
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

static bool adopt_cut(CutPoint *points, int count, Scenario *scenario, PatternSheetFacts *facts,
                      Error *error)
{
    if (count < 2) {
        return FAIL(error, "a pattern needs at least 2 angles");
    }
    if (points[0].angle_deg > 0 || points[count - 1].angle_deg < 0) {
        return FAIL(error,
                    "the angles run from %g to %g deg; they must reach the beam's axis, at 0",
                    points[0].angle_deg, points[count - 1].angle_deg);
    }
    *facts = (PatternSheetFacts){.peak_db = -INFINITY,
                                 .two_sided =
                                     points[0].angle_deg < 0 && points[count - 1].angle_deg > 0};
    for (int i = 0; i < count; i++) {
        facts->peak_db = fmax(facts->peak_db, points[i].gain_db);
    }
    Curve cut = {0};
    shared_release(scenario->pattern);
    scenario->pattern = NULL;
    scenario->parameters.antenna.type = ANTENNA_TABLE;
    const bool ok = curve_init(&cut, points, count, error) &&
                    fold(&cut, points, facts->peak_db, &scenario->pattern, error) &&
                    check_shape(scenario->pattern, facts, error);
    curve_free(&cut);
    return ok;
}

bool pattern_sheet_import(const Sheet *sheet, Scenario *scenario, PatternSheetFacts *facts,
                          Error *error)
{
    Sample *samples = NEW_ARRAY(Sample, sheet_rows(sheet));
    CutPoint *points = NEW_ARRAY(CutPoint, sheet_rows(sheet) + 1);
    int count;
    const bool ok = ((samples && points) || FAIL_MEMORY(error)) &&
                    read_cut(sheet, samples, points, &count, error) &&
                    adopt_cut(points, count, scenario, facts, error);
    if (!ok) {
        sheet_locate(sheet, SHEET_HEADER, error);
    }
    free(samples);
    free(points);
    return ok;
}
