#include "beamplan/geo/coverage.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/memory.h"

#include <stdlib.h>

/* Wide beams lie in many squares each, so the grid is coarsened until all fit in this. */
static const double max_entries = 4e6;

/* Squares, inclusive, along u and v. */
typedef struct {
    int first[2];
    int last[2];
} Squares;

static double component(Direction direction, int axis)
{
    return axis == 0 ? direction.u : direction.v;
}

static int square_along(const Coverage *coverage, int axis, double value)
{
    const double share =
        (value - coverage->low[axis]) / (coverage->high[axis] - coverage->low[axis]);
    return (int)fmax(0, fmin(share * coverage->side, coverage->side - 1));
}

static Squares squares_of(const Coverage *coverage, int beam)
{
    const CoverageCell *cell = &coverage->cells[beam];
    Squares squares;
    for (int axis = 0; axis < 2; axis++) {
        squares.first[axis] =
            square_along(coverage, axis, component(cell->axis, axis) - cell->chord);
        squares.last[axis] =
            square_along(coverage, axis, component(cell->axis, axis) + cell->chord);
    }
    return squares;
}

static double entry_count(const Coverage *coverage, int beam_count)
{
    double count = 0;
    for (int beam = 0; beam < beam_count; beam++) {
        const Squares squares = squares_of(coverage, beam);
        count +=
            (squares.last[0] - squares.first[0] + 1) * (squares.last[1] - squares.first[1] + 1);
    }
    return count;
}

static void place_cells(Coverage *coverage, const Scenario *scenario)
{
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        const CoverageCell cell = {
            direction_to_place(&coverage->orbit, scenario->beams[beam].place),
            2 * sin(to_rad(scenario_beam_width_deg(scenario, beam)) / 4)};
        coverage->cells[beam] = cell;
        for (int axis = 0; axis < 2; axis++) {
            const double centre = component(cell.axis, axis);
            coverage->low[axis] = fmin(coverage->low[axis], centre - cell.chord);
            coverage->high[axis] = fmax(coverage->high[axis], centre + cell.chord);
        }
    }
}

/* A counting sort: the first pass finds where each square's list ends, the second fills it
 * backwards. */
static void fill_squares(Coverage *coverage, int beam_count)
{
    for (int pass = 0; pass < 2; pass++) {
        for (int beam = beam_count - 1; beam >= 0; beam--) {
            const Squares squares = squares_of(coverage, beam);
            for (int y = squares.first[1]; y <= squares.last[1]; y++) {
                for (int x = squares.first[0]; x <= squares.last[0]; x++) {
                    int *start = &coverage->starts[y * coverage->side + x];
                    if (pass == 0) {
                        ++*start;
                    } else {
                        coverage->beams[--*start] = beam;
                    }
                }
            }
        }
        for (int i = 0; pass == 0 && i < coverage->side * coverage->side; i++) {
            coverage->starts[i + 1] += coverage->starts[i];
        }
    }
}

bool coverage_init(Coverage *coverage, const Scenario *scenario, Error *error)
{
    const int count = scenario->beam_count;
    *coverage = (Coverage){
        .orbit = scenario->parameters.orbit,
        .min_elevation_deg = scenario->parameters.min_elevation_deg,
        .cells = NEW_ARRAY(CoverageCell, count),
        .side = 1 + (int)(3 * sqrt(count)),
        .low = {1, 1},
        .high = {-1, -1},
    };
    if (!coverage->cells) {
        return FAIL_MEMORY(error);
    }
    place_cells(coverage, scenario);
    while (entry_count(coverage, count) > max_entries) {
        coverage->side /= 2;
    }
    coverage->starts = NEW_ARRAY(int, coverage->side * coverage->side + 1);
    coverage->beams = NEW_ARRAY(int, entry_count(coverage, count));
    if (!coverage->starts || !coverage->beams) {
        return FAIL_MEMORY(error);
    }
    fill_squares(coverage, count);
    return true;
}

void coverage_free(Coverage *coverage)
{
    free(coverage->cells);
    free(coverage->starts);
    free(coverage->beams);
}

int coverage_find(const Coverage *coverage, Place place)
{
    if (look_from(&coverage->orbit, place).elevation_deg < fmax(coverage->min_elevation_deg, 0)) {
        return COVERAGE_TOO_LOW;
    }
    const Direction towards = direction_to_place(&coverage->orbit, place);
    const int at = square_along(coverage, 1, towards.v) * coverage->side +
                   square_along(coverage, 0, towards.u);
    double nearest = INFINITY;
    int found = COVERAGE_NO_BEAM;
    for (int i = coverage->starts[at]; i < coverage->starts[at + 1]; i++) {
        const CoverageCell *cell = &coverage->cells[coverage->beams[i]];
        const double distance = square(towards.u - cell->axis.u) +
                                square(towards.v - cell->axis.v) + square(towards.w - cell->axis.w);
        if (distance <= square(cell->chord) && distance < nearest) {
            nearest = distance;
            found = coverage->beams[i];
        }
    }
    return found;
}
