#include "beamplan/planner/published/lattice.h"

#include "beamplan/base/memory.h"

#include <complex.h>
#include <stdlib.h>

/* How far, in pitches, a beam may stand from where its neighbours put its site. One beam in ten,
 * over an island say, may stand farther: the validity of the plan then decides. */
static const double tolerance_pitches = 0.35;
enum { BEAMS_PER_MISFIT = 10 };

/* Two beams are neighbours between these multiples of the usual spacing. The upper is about half
 * way to the next ring of a lattice, at 1.73, and the lower about as far the other way. */
static const double nearest_neighbour = 0.7;
static const double farthest_neighbour = 1.35;

/* The beams that place another stand up to a ring beyond the nearest, and a little more. */
static const double voting_pitches = 1.1;

static const double least_spacing_km = 1;

typedef struct {
    double distance_km; /* to the nearest beam already on the lattice */
    bool placed;
} LatticeWalker;

static double complex position_km(const Model *model, int beam)
{
    const PlanePoint point = model->payload.cells[beam].plane;
    return point.x_km + I * point.y_km;
}

static double distance_km(const Model *model, int a, int b)
{
    const double complex offset = position_km(model, a) - position_km(model, b);
    return sqrt(square(creal(offset)) + square(cimag(offset)));
}

static double complex site_offset(int a, int b)
{
    return a + b * (0.5 + I * SQRT_3 / 2);
}

static int compare_doubles(const void *a, const void *b)
{
    const double left = *(const double *)a;
    const double right = *(const double *)b;
    return (left > right) - (left < right);
}

/* The median distance to the nearest beam. `scratch` has room for every beam. */
static double usual_spacing_km(const Model *model, double *scratch)
{
    const int beams = model->scenario.beam_count;
    for (int beam = 0; beam < beams; beam++) {
        scratch[beam] = INFINITY;
        for (int other = 0; other < beam; other++) {
            const double distance = distance_km(model, beam, other);
            scratch[beam] = distance < scratch[beam] ? distance : scratch[beam];
            scratch[other] = distance < scratch[other] ? distance : scratch[other];
        }
    }
    qsort(scratch, (size_t)beams, sizeof *scratch, compare_doubles);
    return scratch[beams / 2];
}

/* One step along the first axis. Bearings between neighbours agree modulo 60 degrees, so their
 * sixth powers add up in phase. */
static double complex find_basis(const Model *model, double spacing_km)
{
    double complex phases = 0;
    double total_km = 0;
    int pairs = 0;
    for (int beam = 0; beam < model->scenario.beam_count; beam++) {
        for (int other = 0; other < beam; other++) {
            const double distance = distance_km(model, beam, other);
            if (distance > nearest_neighbour * spacing_km &&
                distance < farthest_neighbour * spacing_km) {
                phases += cexp(6 * I * carg(position_km(model, beam) - position_km(model, other)));
                total_km += distance;
                pairs++;
            }
        }
    }
    return total_km / int_max(pairs, 1) * cexp(I * carg(phases) / 6);
}

/* The site nearest to an offset in pitches; `miss` is how far it is. */
static LatticeSite nearest_site(double complex offset, double *miss)
{
    const double b = cimag(offset) / (SQRT_3 / 2);
    const LatticeSite corner = {(int)floor(creal(offset) - b / 2), (int)floor(b)};
    LatticeSite best = corner;
    *miss = INFINITY;
    for (int i = 0; i < 4; i++) {
        const LatticeSite site = {corner.a + i % 2, corner.b + i / 2};
        const double distance = cabs(offset - site_offset(site.a, site.b));
        if (distance < *miss) {
            *miss = distance;
            best = site;
        }
    }
    return best;
}

/* Places a beam by the mean of what the placed beams round it say, so that a lattice may bend. */
static bool place(const Lattice *lattice, const Model *model, const LatticeWalker *walkers,
                  double complex basis, int beam, int *misfits, Error *error)
{
    const Beam *beams = model->scenario.beams;
    const double radius_km = walkers[beam].distance_km + voting_pitches * cabs(basis);
    double complex sum = 0;
    int votes = 0;
    for (int other = 0; other < model->scenario.beam_count; other++) {
        if (walkers[other].placed && distance_km(model, beam, other) <= radius_km) {
            sum += site_offset(lattice->sites[other].a, lattice->sites[other].b) +
                   (position_km(model, beam) - position_km(model, other)) / basis;
            votes++;
        }
    }
    double miss;
    const LatticeSite site = lattice->sites[beam] = nearest_site(sum / votes, &miss);
    if (miss > tolerance_pitches && ++*misfits > model->scenario.beam_count / BEAMS_PER_MISFIT) {
        return FAIL(error, "over a tenth of the beams are off it; %s is %.2f pitches from a site",
                    beams[beam].name, miss);
    }
    for (int other = 0; other < model->scenario.beam_count; other++) {
        if (walkers[other].placed && lattice->sites[other].a == site.a &&
            lattice->sites[other].b == site.b) {
            return FAIL(error, "beams %s and %s fall on one site", beams[other].name,
                        beams[beam].name);
        }
    }
    return true;
}

/* Grows the lattice from the first beam, always by the beam nearest to it. */
static bool walk(const Lattice *lattice, const Model *model, LatticeWalker *walkers,
                 double complex basis, Error *error)
{
    const int beams = model->scenario.beam_count;
    for (int beam = 0; beam < beams; beam++) {
        walkers[beam].distance_km = INFINITY;
    }
    for (int latest = 0, misfits = 0;;) {
        int next = -1;
        walkers[latest].placed = true;
        for (int beam = 0; beam < beams; beam++) {
            LatticeWalker *walker = &walkers[beam];
            if (!walker->placed) {
                walker->distance_km = fmin(walker->distance_km, distance_km(model, beam, latest));
                next = next < 0 || walker->distance_km < walkers[next].distance_km ? beam : next;
            }
        }
        if (next < 0) {
            return true;
        }
        if (!place(lattice, model, walkers, basis, next, &misfits, error)) {
            return false;
        }
        latest = next;
    }
}

static bool fit(Lattice *lattice, const Model *model, LatticeWalker *walkers, double *scratch,
                Error *error)
{
    const Parameters *parameters = &model->scenario.parameters;
    const double altitude_km = parameters->orbit.radius_km - parameters->orbit.earth_radius_km;
    if (model->scenario.beam_count == 1) {
        lattice->pitch_rad =
            lattice_pitch_km(&parameters->orbit, parameters->beam_width_deg) / altitude_km;
        return true;
    }
    const double spacing_km = usual_spacing_km(model, scratch);
    if (spacing_km < least_spacing_km) {
        return FAIL(error, "most beams stand on top of another");
    }
    const double complex basis = find_basis(model, spacing_km);
    lattice->pitch_rad = cabs(basis) / altitude_km;
    return walk(lattice, model, walkers, basis, error);
}

bool lattice_fit(Lattice *lattice, const Model *model, Error *error)
{
    const int beams = model->scenario.beam_count;
    LatticeWalker *walkers = NEW_ARRAY(LatticeWalker, beams);
    double *scratch = NEW_ARRAY(double, beams);
    *lattice = (Lattice){.sites = NEW_ARRAY(LatticeSite, beams)};
    const bool ok = walkers && scratch && lattice->sites
                        ? fit(lattice, model, walkers, scratch, error) ||
                              FAIL_WITHIN(error, "a regular plan needs a hexagonal lattice, and ")
                        : FAIL_MEMORY(error);
    free(walkers);
    free(scratch);
    return ok;
}

void lattice_free(Lattice *lattice)
{
    free(lattice->sites);
    *lattice = (Lattice){0};
}

bool cluster_of_size(int size, Cluster *cluster)
{
    for (int i = 1; i * i <= size; i++) {
        for (int j = 0; j <= i; j++) {
            if (i * i + i * j + j * j == size) {
                *cluster = (Cluster){i, j};
                return true;
            }
        }
    }
    return false;
}

int cluster_class(Cluster cluster, LatticeSite site)
{
    /* The site's coordinates in the sublattice's own basis, times the size. */
    const long size = cluster.i * cluster.i + cluster.i * cluster.j + cluster.j * cluster.j;
    const long first = ((long)(cluster.i + cluster.j) * site.a + (long)cluster.j * site.b) % size;
    const long second = ((long)cluster.i * site.b - (long)cluster.j * site.a) % size;
    return (int)((first + size) % size * size + (second + size) % size);
}
