#include "beamplan/study/nulling.h"

#include "beamplan/base/maths.h"

/* The entries have modulus 1, so under this pivot the weights lose half their digits. */
static const double least_pivot = 1e-8;

/* Weights that need 30 dB more power than one dish mostly cancel at the wanted satellite too. */
static const double most_power = 1e3;

typedef double complex Row[MAX_DISHES + 1]; /* ends with the right-hand side */

bool null_check(const NullSetup *setup, Error *error)
{
    const double horizon_deg = sky_horizon_longitude_deg(sky_at(setup->lat_deg));
    if (horizon_deg == 0) {
        return FAIL(error, "the arc is below the horizon at latitude %g; it is in sight up to 81.3",
                    setup->lat_deg);
    }
    for (int m = 0; m < setup->count; m++) {
        const double longitude_deg = setup->satellites_deg[m];
        if (fabs(longitude_deg) > horizon_deg) {
            return FAIL(error,
                        "the satellite at %g deg is below the horizon; longitudes count from the "
                        "station, which sees %.1f deg each way",
                        longitude_deg, horizon_deg);
        }
        for (int other = 0; other < m; other++) {
            if (longitude_deg == setup->satellites_deg[other]) {
                return FAIL(error,
                            "the system is singular: two satellites share the longitude %g deg; "
                            "give each its own",
                            longitude_deg);
            }
        }
        if (m > 0 && fabs(longitude_deg - setup->satellites_deg[0]) <= setup->drift_deg) {
            return FAIL(error,
                        "the satellite at %g deg drifts onto the wanted one; give a drift under "
                        "%g deg",
                        longitude_deg, fabs(longitude_deg - setup->satellites_deg[0]));
        }
    }
    return true;
}

/* The phase of the exact range from a dish, less that from the centre of the line. */
static double complex path_factor(const NullArray *array, SkyVector satellite_km, int dish)
{
    const NullSetup *setup = &array->setup;
    const double along_km = 1e-3 * setup->spacing_m * (dish - (setup->count - 1) / 2.0);
    const double range_km2 = sky_dot(satellite_km, satellite_km);
    /* From the difference of the squares, as that of the ranges would lose eight digits. */
    const double excess_km2 = along_km * (along_km - 2 * sky_dot(satellite_km, array->line));
    const double extra_m = 1e3 * excess_km2 / (sqrt(range_km2 + excess_km2) + sqrt(range_km2));
    const double phase_rad = 2 * M_PI * extra_m / setup->wavelength_m;
    return cos(phase_rad) + I * sin(phase_rad);
}

static double norm(double complex value)
{
    return square(creal(value)) + square(cimag(value));
}

/* Gaussian elimination with partial pivoting. */
static bool solve_rows(Row *rows, int count, double complex *solution)
{
    for (int column = 0; column < count; column++) {
        int pivot = column;
        for (int row = column + 1; row < count; row++) {
            pivot = norm(rows[row][column]) > norm(rows[pivot][column]) ? row : pivot;
        }
        const double complex lead = rows[pivot][column];
        if (!(norm(lead) > square(least_pivot))) {
            return false;
        }
        for (int k = column; k <= count; k++) {
            const double complex scaled = rows[pivot][k] * conj(lead) / norm(lead);
            rows[pivot][k] = rows[column][k];
            rows[column][k] = scaled;
        }
        for (int row = column + 1; row < count; row++) {
            for (int k = count; k >= column; k--) {
                rows[row][k] -= rows[row][column] * rows[column][k];
            }
        }
    }
    for (int row = count - 1; row >= 0; row--) {
        solution[row] = rows[row][count];
        for (int k = row + 1; k < count; k++) {
            solution[row] -= rows[row][k] * solution[k];
        }
    }
    return true;
}

/* How many cycles a satellite's phase gains from one dish to the next. */
static double cycles_per_dish(const NullArray *array, double longitude_deg)
{
    const SkyVector towards = sky_unit(sky_satellite_km(array->sky, longitude_deg));
    return array->setup.spacing_m / array->setup.wavelength_m * sky_dot(towards, array->line);
}

/* Blames the pair whose phases are most alike, among those with one of the first `leaders`. */
static void explain_singular(const NullArray *array, int leaders, Error *error)
{
    const NullSetup *setup = &array->setup;
    const double *longitudes = setup->satellites_deg;
    double pair_deg[2] = {0};
    double least = INFINITY;
    double whole = 0;
    for (int a = 0; a < leaders; a++) {
        for (int b = a + 1; b < setup->count; b++) {
            const double cycles =
                fabs(cycles_per_dish(array, longitudes[a]) - cycles_per_dish(array, longitudes[b]));
            if (fabs(cycles - round(cycles)) < least) {
                least = fabs(cycles - round(cycles));
                whole = round(cycles);
                pair_deg[0] = longitudes[a];
                pair_deg[1] = longitudes[b];
            }
        }
    }
    error_set(error,
              "the system is nearly singular: the dishes cannot tell the satellites at %g and %g "
              "deg apart, because ",
              pair_deg[0], pair_deg[1]);
    const SkyVector a = sky_unit(sky_satellite_km(array->sky, pair_deg[0]));
    const SkyVector b = sky_unit(sky_satellite_km(array->sky, pair_deg[1]));
    const SkyVector apart = {a.east - b.east, a.north - b.north, a.up - b.up};
    if (whole > 0) {
        error_append(error, "one is on a grating lobe of the other; change the spacing");
    } else if (fabs(sky_dot(sky_unit(apart), array->line)) < 0.1) {
        error_append(error, "their line runs across the arc; turn its azimuth towards %.0f deg",
                     fmod(to_deg(atan2(apart.east, apart.north)) + 360, 180));
    } else {
        error_append(error, "they stand too close together; try a spacing near %.3g m",
                     setup->wavelength_m / 2 / sqrt(sky_dot(apart, apart)));
    }
}

bool null_solve(const NullSetup *setup, NullArray *array, Error *error)
{
    const double azimuth_rad = to_rad(setup->azimuth_deg);
    Row rows[MAX_DISHES];
    *array = (NullArray){.setup = *setup,
                         .sky = sky_at(setup->lat_deg),
                         .line = {sin(azimuth_rad), cos(azimuth_rad), 0},
                         .passive = true};
    array->aim_km = sky_satellite_km(array->sky, setup->satellites_deg[0]);
    for (int m = 0; m < setup->count; m++) {
        const SkyVector satellite_km = sky_satellite_km(array->sky, setup->satellites_deg[m]);
        for (int dish = 0; dish < setup->count; dish++) {
            rows[m][dish] = path_factor(array, satellite_km, dish);
        }
        rows[m][setup->count] = m == 0;
    }
    const bool solved = solve_rows(rows, setup->count, array->weights);
    for (int dish = 0; solved && dish < setup->count; dish++) {
        array->power += norm(array->weights[dish]);
        array->passive &= norm(array->weights[dish]) <= 1;
    }
    if (solved && array->power <= most_power) {
        return true;
    }
    if (error) {
        /* Only a neighbour that looks like the wanted satellite makes the weights large. */
        explain_singular(array, solved ? 1 : setup->count, error);
    }
    return false;
}

NullLevel null_level(const NullArray *array, double longitude_deg)
{
    const NullSetup *setup = &array->setup;
    const SkyVector satellite_km = sky_satellite_km(array->sky, longitude_deg);
    double complex field = 0;
    for (int dish = 0; dish < setup->count; dish++) {
        field += array->weights[dish] * path_factor(array, satellite_km, dish);
    }
    /* The paper's equation 2. */
    const double half_width_deg = 32.5 * setup->wavelength_m / setup->diameter_m;
    const double widths = sky_angle_deg(array->aim_km, satellite_km) / half_width_deg;
    return (NullLevel){.array = norm(field),
                       .dish = 1 / (1 + square(widths) * sqrt(widths)) + from_db(-setup->floor_db)};
}

static double offset_deg(const NullSetup *setup, int satellite)
{
    return setup->satellites_deg[satellite] - setup->satellites_deg[0];
}

/* The neighbour nearest the wanted satellite, other than `except`; 0 if there is none. */
static int nearest_neighbour(const NullSetup *setup, int except)
{
    int nearest = 0;
    for (int m = 1; m < setup->count; m++) {
        if (m != except &&
            (nearest == 0 || fabs(offset_deg(setup, m)) < fabs(offset_deg(setup, nearest)))) {
            nearest = m;
        }
    }
    return nearest;
}

static NullLevel drifted_inwards(const NullArray *array, int satellite)
{
    const NullSetup *setup = &array->setup;
    return null_level(array, setup->satellites_deg[satellite] -
                                 copysign(setup->drift_deg, offset_deg(setup, satellite)));
}

NullLevel null_nearest(const NullArray *array, int *satellite)
{
    *satellite = nearest_neighbour(&array->setup, 0);
    const NullLevel first = drifted_inwards(array, *satellite);
    const int next = nearest_neighbour(&array->setup, *satellite);
    const NullLevel second = next > 0 ? drifted_inwards(array, next) : first;
    if (second.array * second.dish > first.array * first.dish) {
        *satellite = next;
        return second;
    }
    return first;
}

/* `pick` is fmin or fmax. A long line has lobes within the drift, so the ends are not enough. */
static double extreme_in_drift(const NullArray *array, int satellite,
                               double (*pick)(double, double))
{
    enum { STEPS_A_CYCLE = 16, MOST_STEPS = 64 };
    const NullSetup *setup = &array->setup;
    const double centre_deg = setup->satellites_deg[satellite];
    const double cycles =
        (setup->count - 1) * fabs(cycles_per_dish(array, centre_deg + setup->drift_deg) -
                                  cycles_per_dish(array, centre_deg - setup->drift_deg));
    const int steps = 2 + 2 * (int)(fmin(STEPS_A_CYCLE * cycles, MOST_STEPS) / 2);
    double extreme = NAN;
    for (int step = 0; step <= steps; step++) {
        const NullLevel level =
            null_level(array, centre_deg + setup->drift_deg * (2.0 * step / steps - 1));
        extreme = pick(extreme, level.array * level.dish);
    }
    return extreme;
}

double null_worst(const NullArray *array)
{
    double worst = 0;
    for (int m = 1; m < array->setup.count; m++) {
        worst = fmax(worst, extreme_in_drift(array, m, fmax));
    }
    return worst;
}

double null_wanted(const NullArray *array)
{
    return extreme_in_drift(array, 0, fmin);
}

double null_natural_spacing_m(const NullSetup *setup)
{
    const Sky sky = sky_at(setup->lat_deg);
    const double angle_deg =
        sky_angle_deg(sky_satellite_km(sky, setup->satellites_deg[0]),
                      sky_satellite_km(sky, setup->satellites_deg[nearest_neighbour(setup, 0)]));
    return setup->wavelength_m / (2 * to_rad(angle_deg));
}
