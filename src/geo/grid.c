#include "beamplan/geo/grid.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/memory.h"
#include "beamplan/geo/footprint.h"
#include "beamplan/geo/gaps.h"

#include <stdlib.h>

enum { EDGE_BISECTIONS = 10, RIM_SAMPLES_PER_PITCH = 64, NO_CELL = -1 };

/* Centres are kept to a tenth of a metre, so that a saved scenario reads well. */
#define STEPS_PER_DEG 1e6

/* Keeps a pulled centre above the limit once it has been rounded. */
#define RIM_MARGIN_DEG 1e-4
#define SAME_PLACE_DEG 1e-3

/* Steps east, and 60 degrees north of east, from the anchor. */
typedef struct {
    int a;
    int b;
} Site;

typedef enum { CELL_UNKNOWN, CELL_OUTSIDE, CELL_INSIDE, CELL_ON_EDGE } CellState;

typedef struct {
    unsigned char state; /* a CellState */
    bool taken;
} Square;

/* The cells of the whole disc, in rows. */
typedef struct {
    const GridSpec *spec;
    const Orbit *orbit;
    double elevation_deg;
    double pitch_km;
    int reach; /* rows and columns on each side of the one at nadir */
    int side;
    Site nadir;
    Square *squares;
    int needed;
    Grid *grid;
} Board;

void grid_free(Grid *grid)
{
    free(grid->centres);
    *grid = (Grid){0};
}

static PlanePoint plane_of(const Orbit *orbit, Place place)
{
    return plane_point(orbit, direction_to_place(orbit, place));
}

static bool is_usable(const Parameters *parameters, Place place)
{
    return look_from(&parameters->orbit, place).elevation_deg >= parameters->min_elevation_deg;
}

static bool is_as_wide(const GridSpec *spec, int beam)
{
    return fabs(scenario_beam_width_deg(spec->scenario, beam) / spec->width_deg - 1) < 0.01;
}

static Site nearest_site(const Board *board, PlanePoint point)
{
    const double b = (point.y_km - board->spec->anchor.y_km) / (board->pitch_km * SQRT_3 / 2);
    const double a = (point.x_km - board->spec->anchor.x_km) / board->pitch_km - b / 2;
    /* Round along all three axes of the lattice, and let the worst follow from the other two. */
    const double near[] = {round(a), round(b), round(a + b)};
    const double off[] = {fabs(near[0] - a), fabs(near[1] - b), fabs(near[2] - a - b)};
    if (off[0] > off[1] && off[0] > off[2]) {
        return (Site){(int)(near[2] - near[1]), (int)near[1]};
    }
    return (Site){(int)near[0], (int)(off[1] > off[2] ? near[2] - near[0] : near[1])};
}

static int cell_of_site(const Board *board, Site site)
{
    const int column = site.a - board->nadir.a + board->reach;
    const int row = site.b - board->nadir.b + board->reach;
    return int_min(column, row) < 0 || int_max(column, row) >= board->side
               ? NO_CELL
               : row * board->side + column;
}

static int cell_of_place(const Board *board, Place place)
{
    return cell_of_site(board, nearest_site(board, plane_of(board->orbit, place)));
}

static PlanePoint cell_point(const Board *board, int cell)
{
    const int a = cell % board->side - board->reach + board->nadir.a;
    const int b = cell / board->side - board->reach + board->nadir.b;
    const PlanePoint anchor = board->spec->anchor;
    return (PlanePoint){anchor.x_km + board->pitch_km * (a + b / 2.0),
                        anchor.y_km + board->pitch_km * b * SQRT_3 / 2};
}

static Direction cell_axis(const Board *board, int cell)
{
    return direction_to_plane(board->orbit, cell_point(board, cell));
}

/* By the squared secant of its angle from nadir, which takes no trigonometry: a fine lattice has
 * millions of cells. */
static bool is_within(const Board *board, int cell, double secant2)
{
    const double altitude_km = board->orbit->radius_km - board->orbit->earth_radius_km;
    const PlanePoint point = cell_point(board, cell);
    return (1 + square(point.x_km / altitude_km)) * (1 + square(point.y_km / altitude_km)) <=
           secant2;
}

static Place rounded(Place place)
{
    return (Place){round(place.lat_deg * STEPS_PER_DEG) / STEPS_PER_DEG + 0.0, /* not -0 */
                   round(place.lon_deg * STEPS_PER_DEG) / STEPS_PER_DEG + 0.0};
}

/* False if it is too low, or off the Earth. */
static bool cell_centre(const Board *board, int cell, Place *centre)
{
    return ground_place(board->orbit, cell_axis(board, cell), centre) &&
           is_usable(&board->spec->scenario->parameters, *centre = rounded(*centre));
}

static bool board_init(Board *board, const GridSpec *spec, Grid *grid, Error *error)
{
    const Scenario *scenario = spec->scenario;
    const Orbit *orbit = &scenario->parameters.orbit;
    *board = (Board){.spec = spec,
                     .orbit = orbit,
                     .elevation_deg = scenario->parameters.min_elevation_deg,
                     .pitch_km = lattice_pitch_km(orbit, spec->width_deg),
                     .grid = grid};
    const double disc_km = plane_of(orbit, horizon_place(orbit, 0, 0)).x_km;
    board->reach = (int)(disc_km / (board->pitch_km * SQRT_3 / 2)) + 3;
    board->side = 2 * board->reach + 1;
    board->nadir = nearest_site(board, (PlanePoint){0, 0});
    board->squares = NEW_ARRAY(Square, board->side * board->side);
    if (!board->squares) {
        return FAIL_MEMORY(error);
    }
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        const int cell = cell_of_place(board, scenario->beams[beam].place);
        if (cell != NO_CELL && is_as_wide(spec, beam)) {
            board->squares[cell].taken = true;
        }
    }
    return true;
}

static bool refuse_size(Error *error)
{
    return FAIL(error, "a network may have at most %d beams; use wider beams or a smaller area",
                MAX_BEAMS);
}

/* A pulled beam may have left its own cell, so it is known by its place. */
static bool has_beam_at(const GridSpec *spec, Place place)
{
    for (int beam = 0; beam < spec->scenario->beam_count; beam++) {
        const Place there = spec->scenario->beams[beam].place;
        if (hypot(there.lat_deg - place.lat_deg, wrap_deg(there.lon_deg - place.lon_deg)) <
                SAME_PLACE_DEG &&
            is_as_wide(spec, beam)) {
            return true;
        }
    }
    return false;
}

static bool add_cell(const Board *board, int cell, Error *error)
{
    Grid *grid = board->grid;
    Place centre;
    if (cell != NO_CELL && board->squares[cell].taken) {
        grid->taken++;
        return true;
    }
    if (cell == NO_CELL || !cell_centre(board, cell, &centre)) {
        if (cell == NO_CELL || board->spec->rim == RIM_DROP) {
            grid->at_rim++;
            return true;
        }
        const Direction axis = cell_axis(board, cell);
        centre = rounded(horizon_place(board->orbit, board->elevation_deg + RIM_MARGIN_DEG,
                                       atan2(axis.v, axis.u)));
        if (has_beam_at(board->spec, centre)) {
            grid->taken++;
            return true;
        }
        grid->at_rim++;
    }
    if (board->spec->scenario->beam_count + grid->count >= MAX_BEAMS) {
        return refuse_size(error);
    }
    Place *centres = array_grow(grid->centres, &grid->capacity, grid->count + 1, sizeof *centres);
    if (!centres) {
        return FAIL_MEMORY(error);
    }
    grid->centres = centres;
    centres[grid->count++] = centre;
    return true;
}

bool grid_rings(Grid *grid, const GridSpec *spec, int rings, Error *error)
{
    static const Site turns[CELL_CORNERS] = {{-1, 1}, {-1, 0}, {0, -1}, {1, -1}, {1, 0}, {0, 1}};
    Board board;
    bool ok = board_init(&board, spec, grid, error) &&
              add_cell(&board, cell_of_site(&board, (Site){0, 0}), error);
    for (int ring = 1; ring <= rings; ring++) {
        Site site = {ring, 0};
        for (int step = 0; ok && step < CELL_CORNERS * ring; step++) {
            ok = add_cell(&board, cell_of_site(&board, site), error);
            site = (Site){site.a + turns[step / ring].a, site.b + turns[step / ring].b};
        }
    }
    free(board.squares);
    return ok;
}

static void mark(Board *board, int cell, CellState state)
{
    board->needed += state >= CELL_INSIDE && board->squares[cell].state < CELL_INSIDE;
    board->squares[cell].state = (unsigned char)state;
}

static int mark_edge_point(Board *board, Place place)
{
    if (!is_usable(&board->spec->scenario->parameters, place)) {
        board->grid->too_low = true;
        return NO_CELL;
    }
    const int cell = cell_of_place(board, place);
    mark(board, cell, CELL_ON_EDGE);
    return cell;
}

/* A short step between two cells may clip the corner of a third. */
static void mark_between(Board *board, Place from, int from_cell, Place to, int to_cell, int depth)
{
    if (from_cell != to_cell && depth < EDGE_BISECTIONS) {
        const Place middle = place_between(from, to, 0.5);
        const int cell = mark_edge_point(board, middle);
        mark_between(board, from, from_cell, middle, cell, depth + 1);
        mark_between(board, middle, cell, to, to_cell, depth + 1);
    }
}

static void mark_edge(Board *board, Place from, Place to)
{
    const double step_deg = fmin(to_deg(board->pitch_km / 4 / board->orbit->earth_radius_km), 0.25);
    const int steps =
        (int)(hypot(to.lat_deg - from.lat_deg, to.lon_deg - from.lon_deg) / step_deg) + 1;
    Place last = from;
    int last_cell = mark_edge_point(board, from);
    for (int i = 1; i <= steps; i++) {
        const Place place = place_between(from, to, (double)i / steps);
        const int cell = mark_edge_point(board, place);
        mark_between(board, last, last_cell, place, cell, 0);
        last = place;
        last_cell = cell;
    }
}

/* Stops a grid that is far too large before it has been worked out. */
static bool may_go_on(const Board *board, const Job *job, double fraction, Error *error)
{
    return board->needed > 2 * MAX_BEAMS ? refuse_size(error)
                                         : job_continue(job, "grid", fraction, error);
}

static bool mark_outline(Board *board, const Region *region, const Job *job, Error *error)
{
    for (int r = 0; region && r < region->ring_count; r++) {
        const RegionRing *ring = &region->rings[r];
        for (int i = ring->first + 1; i < ring->first + ring->count; i++) {
            mark_edge(board, region->points[i - 1], region->points[i]);
            if (!may_go_on(board, job, 0.5 * i / region->point_count, error)) {
                return false;
            }
        }
    }
    return true;
}

static CellState state_at(const Region *region, Place place)
{
    return !region || region_contains(region, place) ? CELL_INSIDE : CELL_OUTSIDE;
}

/* No edge runs between two neighbours that are not on one, so they are in or out together. */
static bool mark_interior(Board *board, const Region *region, const Job *job, Error *error)
{
    const double secant2 = 1 / square(cos(nadir_angle_rad(board->orbit, board->elevation_deg)));
    for (int row = 1; row < board->side; row++) {
        for (int cell = row * board->side + 1; cell < (row + 1) * board->side; cell++) {
            if (board->squares[cell].state != CELL_UNKNOWN || !is_within(board, cell, secant2)) {
                continue;
            }
            CellState state = board->squares[cell - 1].state;
            if (state == CELL_UNKNOWN || state == CELL_ON_EDGE) {
                state = board->squares[cell - board->side].state;
            }
            Place centre;
            if (state == CELL_INSIDE || state == CELL_OUTSIDE) {
                mark(board, cell, state);
            } else if (cell_centre(board, cell, &centre)) {
                mark(board, cell, state_at(region, centre));
            }
        }
        if (!may_go_on(board, job, 0.5 + 0.5 * row / board->side, error)) {
            return false;
        }
    }
    return true;
}

/* The cells that reach above the limit from a centre under it. */
static void mark_rim(Board *board, const Region *region)
{
    const int samples = (int)(2 * M_PI * board->reach * RIM_SAMPLES_PER_PITCH);
    for (int i = 0; i < samples; i++) {
        const Place place =
            horizon_place(board->orbit, board->elevation_deg, 2 * M_PI * i / samples);
        const int cell = cell_of_place(board, place);
        if (board->squares[cell].state == CELL_UNKNOWN) {
            mark(board, cell, state_at(region, place));
        }
    }
}

bool grid_cover(Grid *grid, const GridSpec *spec, const Region *region, const Job *job,
                Error *error)
{
    Board board;
    bool ok = board_init(&board, spec, grid, error) && mark_outline(&board, region, job, error) &&
              mark_interior(&board, region, job, error);
    if (ok) {
        mark_rim(&board, region);
    }
    for (int cell = 0; ok && cell < board.side * board.side; cell++) {
        ok = board.squares[cell].state < CELL_INSIDE || add_cell(&board, cell, error);
    }
    free(board.squares);
    return ok;
}

/* Adds each cell to `filled` too. A beam that has moved within a cell does not take it. */
static bool add_holding_cells(Board *board, const Uncovered *uncovered, Scenario *filled,
                              Error *error)
{
    const Grid *grid = board->grid;
    bool ok = true;
    for (int i = 0; ok && i < uncovered->count; i++) {
        const int cell = cell_of_place(board, uncovered->places[i]);
        const int count = grid->count;
        if (board->squares[cell].state == CELL_UNKNOWN) {
            board->squares[cell] = (Square){.state = CELL_INSIDE};
            ok = add_cell(board, cell, error);
        }
        Beam beam;
        if (ok && grid->count > count &&
            (ok = beam_init(&beam, "new", grid->centres[count], error))) {
            beam.fields[BEAM_WIDTH] = board->spec->width_deg;
            ok = scenario_insert_beam(filled, filled->beam_count, &beam, error);
        }
    }
    return ok;
}

bool grid_fill(Grid *grid, const GridSpec *spec, const Job *job, Error *error)
{
    Board board;
    Scenario filled = {0};
    Uncovered uncovered = {0};
    bool ok = board_init(&board, spec, grid, error) &&
              scenario_copy(&filled, spec->scenario, error) &&
              uncovered_add_terminals(&uncovered, &filled, job, error);
    /* A new cell may leave a smaller gap beside it. */
    for (int before = -1; ok && grid->count > before; uncovered.count = 0) {
        before = grid->count;
        ok = uncovered_add_gaps(&uncovered, &filled, error) &&
             add_holding_cells(&board, &uncovered, &filled, error);
    }
    uncovered_free(&uncovered);
    scenario_free(&filled);
    free(board.squares);
    return ok;
}

PlanePoint grid_usual_anchor(const GridSpec *spec, const Region *region)
{
    const Parameters *parameters = &spec->scenario->parameters;
    for (int beam = 0; beam < spec->scenario->beam_count; beam++) {
        if (is_as_wide(spec, beam)) {
            return plane_of(&parameters->orbit, spec->scenario->beams[beam].place);
        }
    }
    PlanePoint low = {INFINITY, INFINITY};
    PlanePoint high = {-INFINITY, -INFINITY};
    for (int i = 0; region && i < region->point_count; i++) {
        if (is_usable(parameters, region->points[i])) {
            const PlanePoint point = plane_of(&parameters->orbit, region->points[i]);
            low = (PlanePoint){fmin(low.x_km, point.x_km), fmin(low.y_km, point.y_km)};
            high = (PlanePoint){fmax(high.x_km, point.x_km), fmax(high.y_km, point.y_km)};
        }
    }
    return low.x_km > high.x_km
               ? (PlanePoint){0, 0}
               : (PlanePoint){(low.x_km + high.x_km) / 2, (low.y_km + high.y_km) / 2};
}
