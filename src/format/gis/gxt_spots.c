#include "gxt_spots.h"

#include "beamplan/base/memory.h"
#include "beamplan/radio/circle.h"

#include <stdlib.h>

/* Even a global beam has 17 dBi. A lower boresight is a G/T, on the scale of its contours. */
#define LEAST_PEAK_DBI 12.0

/* A ripple on a shaped beam has a contour nearer to its peak than this. */
#define LEAST_SPOT_DEPTH_DB 1.5

void gxt_spots_free(GxtSpots *spots)
{
    free(spots->items);
    free(spots->owners);
    *spots = (GxtSpots){0};
}

GxtSpot gxt_whole_spot(const Gxt *gxt, const GxtDiagram *diagram, GxtLevels levels)
{
    GxtSpot spot = {0};
    double highest_db = -INFINITY;
    for (int i = diagram->first; i < diagram->first + diagram->count; i++) {
        const GxtCurve *curve = &gxt->curves[i];
        if (curve->kind == GXT_CONTOUR) {
            highest_db = fmax(highest_db, curve->gain_db);
        } else if (curve->kind == GXT_BORESIGHT &&
                   (!spot.boresight || curve->gain_db > spot.boresight->gain_db)) {
            spot.boresight = curve;
        }
    }
    const double stated_db =
        spot.boresight && spot.boresight->gain_db >= highest_db ? spot.boresight->gain_db : NAN;
    spot.absolute = levels == LEVELS_AUTO
                        ? highest_db > 0 || (stated_db != 0 && stated_db < LEAST_PEAK_DBI)
                        : levels == LEVELS_ABSOLUTE;
    spot.peak_db = spot.absolute ? stated_db : 0;
    return spot;
}

/* As the satellite sees it. An open contour is closed by its chord. */
static bool encloses(const Gxt *gxt, const Orbit *orbit, const GxtCurve *curve, Direction point)
{
    const Place *places = &gxt->points[curve->first];
    Direction from = direction_to_place(orbit, places[curve->count - 1]);
    bool inside = false;
    for (int i = 0; i < curve->count; i++) {
        const Direction to = direction_to_place(orbit, places[i]);
        if ((from.v > point.v) != (to.v > point.v) &&
            point.u < from.u + (point.v - from.v) / (to.v - from.v) * (to.u - from.u)) {
            inside = !inside;
        }
        from = to;
    }
    return inside;
}

/* The one spot that a contour goes round, or -1. */
static int owner_of(const Gxt *gxt, const Orbit *orbit, const GxtCurve *curve,
                    const Direction *axes, int count)
{
    const Circle circle = circle_fit(orbit, &gxt->points[curve->first], curve->count);
    int owner = -1;
    for (int spot = 0; spot < count; spot++) {
        if (angle_between_rad(circle.centre, axes[spot]) <= circle.most_rad &&
            encloses(gxt, orbit, curve, axes[spot])) {
            if (owner >= 0) {
                return -1;
            }
            owner = spot;
        }
    }
    return owner;
}

/* Makes a spot of each boresight, and counts those with a contour of their own. */
static bool split(GxtSpots *spots, const Gxt *gxt, const GxtDiagram *diagram, const Orbit *orbit,
                  GxtSpot whole, const Job *job, int *distinct, Error *error)
{
    const GxtCurve *curves = &gxt->curves[diagram->first];
    Direction *axes = NEW_ARRAY(Direction, spots->boresights);
    bool *has_own = NEW_ARRAY(bool, spots->boresights);
    bool ok = (axes && has_own) || FAIL_MEMORY(error);
    for (int i = 0; ok && i < diagram->count; i++) {
        if (curves[i].kind == GXT_BORESIGHT) {
            /* With relative contours, a boresight in dBi is the 0 of its own. */
            const double peak_db = whole.absolute ? curves[i].gain_db : fmin(curves[i].gain_db, 0);
            axes[spots->count] = direction_to_place(orbit, gxt->points[curves[i].first]);
            spots->items[spots->count++] = (GxtSpot){&curves[i], whole.absolute, peak_db};
        }
    }
    for (int i = 0; ok && i < diagram->count; i++) {
        const int owner = curves[i].kind == GXT_CONTOUR
                              ? owner_of(gxt, orbit, &curves[i], axes, spots->count)
                              : -1;
        spots->owners[i] = owner;
        if (owner >= 0 && !has_own[owner] &&
            spots->items[owner].peak_db - curves[i].gain_db >= LEAST_SPOT_DEPTH_DB) {
            has_own[owner] = true;
            ++*distinct;
        }
        ok = job_continue(job, "spots", (double)i / diagram->count, error);
    }
    free(axes);
    free(has_own);
    return ok;
}

bool gxt_find_spots(GxtSpots *spots, const Gxt *gxt, const GxtDiagram *diagram, const Orbit *orbit,
                    const GxtChoices *choices, const Job *job, Error *error)
{
    const GxtSpot whole = gxt_whole_spot(gxt, diagram, choices->levels);
    *spots = (GxtSpots){0};
    for (int i = diagram->first; i < diagram->first + diagram->count; i++) {
        spots->boresights += gxt->curves[i].kind == GXT_BORESIGHT;
    }
    spots->items = NEW_ARRAY(GxtSpot, spots->boresights + 1);
    spots->owners = NEW_ARRAY(int, diagram->count);
    if (!spots->items || !spots->owners) {
        return FAIL_MEMORY(error);
    }
    if (spots->boresights > 1 && choices->spots != SPOTS_ONE) {
        int distinct = 0;
        if (!split(spots, gxt, diagram, orbit, whole, job, &distinct, error)) {
            return false;
        }
        if (choices->spots == SPOTS_EACH || 2 * distinct > spots->boresights) {
            return true;
        }
    }
    spots->items[0] = whole;
    spots->count = 1;
    for (int i = 0; i < diagram->count; i++) {
        spots->owners[i] = gxt->curves[diagram->first + i].kind == GXT_CONTOUR ? 0 : -1;
    }
    return true;
}
