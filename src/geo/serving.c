#include "beamplan/geo/serving.h"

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

static int square_along(const Serving *serving, int axis, double value)
{
    const double share = (value - serving->low[axis]) / (serving->high[axis] - serving->low[axis]);
    return (int)fmax(0, fmin(share * serving->side, serving->side - 1));
}

static Squares squares_of(const Serving *serving, int beam)
{
    const ServingCell *cell = &serving->cells[beam];
    Squares squares;
    for (int axis = 0; axis < 2; axis++) {
        squares.first[axis] =
            square_along(serving, axis, component(cell->axis, axis) - cell->chord);
        squares.last[axis] = square_along(serving, axis, component(cell->axis, axis) + cell->chord);
    }
    return squares;
}

static double entry_count(const Serving *serving, int beam_count)
{
    double count = 0;
    for (int beam = 0; beam < beam_count; beam++) {
        const Squares squares = squares_of(serving, beam);
        count +=
            (squares.last[0] - squares.first[0] + 1) * (squares.last[1] - squares.first[1] + 1);
    }
    return count;
}

static void place_cells(Serving *serving, const Scenario *scenario)
{
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        const ServingCell cell = {direction_to_place(&serving->orbit, scenario->beams[beam].place),
                                  2 * sin(to_rad(scenario_beam_width_deg(scenario, beam)) / 4)};
        serving->cells[beam] = cell;
        for (int axis = 0; axis < 2; axis++) {
            const double centre = component(cell.axis, axis);
            serving->low[axis] = fmin(serving->low[axis], centre - cell.chord);
            serving->high[axis] = fmax(serving->high[axis], centre + cell.chord);
        }
    }
}

/* A counting sort: the first pass finds where each square's list ends, the second fills it
 * backwards. */
static void fill_squares(Serving *serving, int beam_count)
{
    for (int pass = 0; pass < 2; pass++) {
        for (int beam = beam_count - 1; beam >= 0; beam--) {
            const Squares squares = squares_of(serving, beam);
            for (int y = squares.first[1]; y <= squares.last[1]; y++) {
                for (int x = squares.first[0]; x <= squares.last[0]; x++) {
                    int *start = &serving->starts[y * serving->side + x];
                    if (pass == 0) {
                        ++*start;
                    } else {
                        serving->beams[--*start] = beam;
                    }
                }
            }
        }
        for (int i = 0; pass == 0 && i < serving->side * serving->side; i++) {
            serving->starts[i + 1] += serving->starts[i];
        }
    }
}

bool serving_init(Serving *serving, const Scenario *scenario, Error *error)
{
    const int count = scenario->beam_count;
    *serving = (Serving){
        .orbit = scenario->parameters.orbit,
        .min_elevation_deg = scenario->parameters.min_elevation_deg,
        .cells = NEW_ARRAY(ServingCell, count),
        .side = 1 + (int)(3 * sqrt(count)),
        .low = {1, 1},
        .high = {-1, -1},
    };
    if (!serving->cells) {
        return FAIL_MEMORY(error);
    }
    place_cells(serving, scenario);
    while (entry_count(serving, count) > max_entries) {
        serving->side /= 2;
    }
    serving->starts = NEW_ARRAY(int, serving->side * serving->side + 1);
    serving->beams = NEW_ARRAY(int, entry_count(serving, count));
    if (!serving->starts || !serving->beams) {
        return FAIL_MEMORY(error);
    }
    fill_squares(serving, count);
    return true;
}

void serving_free(Serving *serving)
{
    free(serving->cells);
    free(serving->starts);
    free(serving->beams);
}

int serving_find(const Serving *serving, Place place)
{
    if (look_from(&serving->orbit, place).elevation_deg < fmax(serving->min_elevation_deg, 0)) {
        return SERVING_TOO_LOW;
    }
    const Direction towards = direction_to_place(&serving->orbit, place);
    const int at =
        square_along(serving, 1, towards.v) * serving->side + square_along(serving, 0, towards.u);
    double nearest = INFINITY;
    int found = SERVING_NO_BEAM;
    for (int i = serving->starts[at]; i < serving->starts[at + 1]; i++) {
        const ServingCell *cell = &serving->cells[serving->beams[i]];
        const double distance = square(towards.u - cell->axis.u) +
                                square(towards.v - cell->axis.v) + square(towards.w - cell->axis.w);
        if (distance <= square(cell->chord) && distance < nearest) {
            nearest = distance;
            found = serving->beams[i];
        }
    }
    return found;
}
