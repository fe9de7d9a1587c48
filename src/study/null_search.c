/* The levels have many narrow valleys. Each azimuth of a grid scans the spacings, and its best
 * point is then refined in both variables. */
#include "beamplan/base/maths.h"
#include "beamplan/study/nulling.h"

#include <stddef.h>

enum { AZIMUTH_STEPS = 60, MOST_SPACING_STEPS = 20000, MOST_MOVES = 300 };

typedef struct {
    double spacing_m;
    double azimuth_deg;
    double cost; /* infinite for an array that will not do */
} ArrayTrial;

typedef struct {
    const NullSetup *setup;
    const NullBounds *bounds;
    int spacing_steps;
    ArrayTrial best[AZIMUTH_STEPS + 1];
} ArraySearch;

static bool solve_at(const NullSetup *setup, ArrayTrial trial, NullArray *array, Error *error)
{
    NullSetup changed = *setup;
    changed.spacing_m = trial.spacing_m;
    changed.azimuth_deg = trial.azimuth_deg;
    return null_solve(&changed, array, error);
}

/* Replaces `*best`, and says so, if the point does better once it is brought within bounds. */
static bool improve(const ArraySearch *search, double spacing_m, double azimuth_deg,
                    ArrayTrial *best)
{
    const NullBounds *bounds = search->bounds;
    ArrayTrial trial = {
        .spacing_m = fmin(fmax(spacing_m, bounds->min_spacing_m), bounds->max_spacing_m),
        .azimuth_deg = fmin(fmax(azimuth_deg, bounds->min_azimuth_deg), bounds->max_azimuth_deg),
    };
    NullArray array;
    if (!solve_at(search->setup, trial, &array, NULL) || (bounds->passive && !array.passive)) {
        return false;
    }
    trial.cost = null_worst(&array) / null_wanted(&array);
    if (!(trial.cost < best->cost)) {
        return false;
    }
    *best = trial;
    return true;
}

/* A compass search. A turn keeps the line's reach east and west, as the valleys do. */
static void refine(const ArraySearch *search, double step_m, double step_deg, ArrayTrial *best)
{
    const double finest_m = 1e-4 * step_m;
    for (int move = 0; move < MOST_MOVES && step_m > finest_m; move++) {
        const ArrayTrial from = *best;
        bool moved = false;
        for (int sign = -1; sign <= 1; sign += 2) {
            const double turned_deg = from.azimuth_deg + sign * step_deg;
            const double stretch = sin(to_rad(from.azimuth_deg)) / sin(to_rad(turned_deg));
            moved |= improve(search, from.spacing_m + sign * step_m, from.azimuth_deg, best);
            moved |= improve(search, from.spacing_m, turned_deg, best);
            moved |= improve(search, from.spacing_m * stretch, turned_deg, best);
        }
        step_m /= moved ? 1 : 2;
        step_deg /= moved ? 1 : 2;
    }
}

static void search_azimuth(void *context, int index, int worker)
{
    (void)worker;
    ArraySearch *search = context;
    const NullBounds *bounds = search->bounds;
    const double step_deg = (bounds->max_azimuth_deg - bounds->min_azimuth_deg) / AZIMUTH_STEPS;
    const double step_m = (bounds->max_spacing_m - bounds->min_spacing_m) / search->spacing_steps;
    const double azimuth_deg = bounds->min_azimuth_deg + index * step_deg;
    ArrayTrial best = {.cost = INFINITY};
    if (step_m > 0) {
        for (int step = 0; step <= search->spacing_steps; step++) {
            improve(search, bounds->min_spacing_m + step * step_m, azimuth_deg, &best);
        }
    } else { /* with the spacing fixed, the fine steps go to the azimuth */
        for (int step = 0; step < search->spacing_steps; step++) {
            improve(search, bounds->min_spacing_m,
                    azimuth_deg + step * step_deg / search->spacing_steps, &best);
        }
    }
    if (isfinite(best.cost)) {
        refine(search, step_m > 0 ? step_m : 1, step_deg, &best);
    }
    search->best[index] = best;
}

/* Enough that the farthest satellite's phase moves by a hundredth of a cycle a step. */
static double spacing_steps_needed(const NullSetup *setup, const NullBounds *bounds)
{
    double farthest_deg = 0;
    for (int m = 1; m < setup->count; m++) {
        farthest_deg =
            fmax(farthest_deg, fabs(setup->satellites_deg[m] - setup->satellites_deg[0]));
    }
    const double span_m = bounds->max_spacing_m - bounds->min_spacing_m;
    const double reach_m = span_m > 0 ? span_m : bounds->max_spacing_m * M_PI / AZIMUTH_STEPS;
    return 20 + 100 * reach_m / setup->wavelength_m * to_rad(farthest_deg);
}

bool null_search(const NullSetup *setup, const NullBounds *bounds, const Job *job, NullArray *best,
                 Error *error)
{
    const double steps = spacing_steps_needed(setup, bounds);
    if (steps > MOST_SPACING_STEPS) {
        return FAIL(error,
                    "the search would take %.0f steps of spacing, and %d is the most; "
                    "narrow its range",
                    steps, MOST_SPACING_STEPS);
    }
    ArraySearch search = {.setup = setup, .bounds = bounds, .spacing_steps = (int)steps};
    const int azimuths = bounds->max_azimuth_deg > bounds->min_azimuth_deg ? AZIMUTH_STEPS + 1 : 1;
    if (!job_for_each(job, "searching", azimuths, search_azimuth, &search, error)) {
        return false;
    }
    ArrayTrial winner = search.best[0];
    for (int i = 1; i < azimuths; i++) {
        winner = search.best[i].cost < winner.cost ? search.best[i] : winner;
    }
    if (!isfinite(winner.cost)) {
        return FAIL(error, "every array in that range is nearly singular%s; widen the range",
                    bounds->passive ? " or not passive" : "");
    }
    return solve_at(setup, winner, best, error);
}
