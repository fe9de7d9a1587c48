/* Cells are taken as discs through their corners, in the plane of the direction cosines. Three
 * discs leave a gap between them exactly when their radical centre, the point of equal tangents,
 * lies within their triangle and outside them. The discs are sorted along u, so that a search for
 * neighbours reads only one narrow strip. */
#include "beamplan/geo/gaps.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/memory.h"
#include "beamplan/geo/serving.h"

#include <stdlib.h>

enum { MAX_NEIGHBOURS = 24, TERMINALS_PER_POLL = 65536 };

/* A cell may be this much too small; at a half-power edge that costs 0.6 dB. */
static const double slack = 1.1;

/* In spacings: beyond a beam moved by half of one, and short of the next ring, at 1.73. */
static const double neighbour_reach = 1.55;

/* A beam stands in a lattice if its three nearest are this nearly as far, within so many pitches.
 */
static const double lattice_spread = 1.15;
static const double widest_lattice_pitches = 6;

typedef struct {
    double u;
    double v;
    double radius;  /* with the slack */
    double spacing; /* of the lattice that it stands in, or else its own pitch */
} Disc;

typedef struct {
    const Scenario *scenario;
    Disc *discs;
    int count;
    double most_radius;
    double most_spacing;
} Discs;

void uncovered_free(Uncovered *uncovered)
{
    free(uncovered->places);
    *uncovered = (Uncovered){0};
}

static bool add_place(Uncovered *uncovered, Place place, Error *error)
{
    Place *places =
        array_grow(uncovered->places, &uncovered->capacity, uncovered->count + 1, sizeof *places);
    if (!places) {
        return FAIL_MEMORY(error);
    }
    uncovered->places = places;
    places[uncovered->count++] = place;
    return true;
}

static int compare_discs(const void *left, const void *right)
{
    const Disc *a = left;
    const Disc *b = right;
    return a->u != b->u ? (a->u > b->u) - (a->u < b->u) : (a->v > b->v) - (a->v < b->v);
}

static double distance2(const Disc *disc, double u, double v)
{
    return square(disc->u - u) + square(disc->v - v);
}

/* Keeps the three least squared distances in rising order. False once no disc beyond this one,
 * along u, can be among them. */
static bool note_distance(const Disc *own, const Disc *other, double nearest2[3])
{
    const double here2 = distance2(other, own->u, own->v);
    if (here2 < nearest2[2]) {
        int at = 2;
        for (; at > 0 && here2 < nearest2[at - 1]; at--) {
            nearest2[at] = nearest2[at - 1];
        }
        nearest2[at] = here2;
    }
    return square(other->u - own->u) < nearest2[2];
}

static double spacing_of(const Discs *all, int index)
{
    const Disc *own = &all->discs[index];
    const double pitch = SQRT_3 * own->radius / slack;
    const double far2 = square(widest_lattice_pitches * pitch);
    double nearest2[] = {far2, far2, far2};
    bool west = true;
    bool east = true;
    for (int away = 1; west || east; away++) {
        west = west && away <= index && note_distance(own, own - away, nearest2);
        east = east && index + away < all->count && note_distance(own, own + away, nearest2);
    }
    return nearest2[2] < fmin(far2, square(lattice_spread) * nearest2[0]) ? sqrt(nearest2[0])
                                                                          : pitch;
}

static void place_discs(Discs *all)
{
    const Scenario *scenario = all->scenario;
    for (int beam = 0; beam < all->count; beam++) {
        const Direction axis =
            direction_to_place(&scenario->parameters.orbit, scenario->beams[beam].place);
        const double radius = slack * to_rad(scenario_beam_width_deg(scenario, beam) / 2);
        all->discs[beam] = (Disc){.u = axis.u, .v = axis.v, .radius = radius};
        all->most_radius = fmax(all->most_radius, radius);
    }
    qsort(all->discs, (size_t)all->count, sizeof(Disc), compare_discs);
    for (int i = 0; i < all->count; i++) {
        all->discs[i].spacing = spacing_of(all, i);
        all->most_spacing = fmax(all->most_spacing, all->discs[i].spacing);
    }
}

static bool are_neighbours(const Disc *a, const Disc *b)
{
    return distance2(a, b->u, b->v) < square(neighbour_reach * (a->spacing + b->spacing) / 2);
}

/* `first` lies west of the point. */
static bool is_covered(const Discs *all, int first, double u, double v)
{
    while (first > 0 && all->discs[first - 1].u > u - all->most_radius) {
        first--;
    }
    for (int i = first; i < all->count && all->discs[i].u < u + all->most_radius; i++) {
        if (distance2(&all->discs[i], u, v) <= square(all->discs[i].radius)) {
            return true;
        }
    }
    return false;
}

static bool check_triangle(const Discs *all, int first, const Disc *b, const Disc *c,
                           Uncovered *uncovered, Error *error)
{
    const Parameters *parameters = &all->scenario->parameters;
    const Disc *a = &all->discs[first];
    const double bb = distance2(a, b->u, b->v);
    const double cc = distance2(a, c->u, c->v);
    const double bc = (b->u - a->u) * (c->u - a->u) + (b->v - a->v) * (c->v - a->v);
    const double to_b = (bb + square(a->radius) - square(b->radius)) / 2;
    const double to_c = (cc + square(a->radius) - square(c->radius)) / 2;
    /* The radical centre is a + s (b - a) + t (c - a). */
    const double determinant = bb * cc - square(bc);
    if (determinant <= 0) {
        return true;
    }
    const double s = (to_b * cc - to_c * bc) / determinant;
    const double t = (to_c * bb - to_b * bc) / determinant;
    const double u = a->u + s * (b->u - a->u) + t * (c->u - a->u);
    const double v = a->v + s * (b->v - a->v) + t * (c->v - a->v);
    Place place;
    if (s < 0 || t < 0 || s + t > 1 || distance2(a, u, v) <= square(a->radius) ||
        is_covered(all, first, u, v) ||
        !ground_place(&parameters->orbit, (Direction){u, v, sqrt(1 - u * u - v * v)}, &place) ||
        look_from(&parameters->orbit, place).elevation_deg < parameters->min_elevation_deg) {
        return true;
    }
    uncovered->stretch_sum += slack * sqrt(distance2(a, u, v)) / a->radius;
    return add_place(uncovered, place, error);
}

/* The triangles whose westmost corner is `first`. */
static bool check_triangles(const Discs *all, int first, Uncovered *uncovered, Error *error)
{
    const Disc *own = &all->discs[first];
    const double last_u = own->u + neighbour_reach * (own->spacing + all->most_spacing) / 2;
    const Disc *neighbours[MAX_NEIGHBOURS];
    int count = 0;
    for (int i = first + 1; i < all->count && all->discs[i].u < last_u && count < MAX_NEIGHBOURS;
         i++) {
        const Disc *disc = &all->discs[i];
        if (!are_neighbours(own, disc)) {
            continue;
        }
        for (int k = 0; k < count; k++) {
            if (are_neighbours(neighbours[k], disc) &&
                !check_triangle(all, first, neighbours[k], disc, uncovered, error)) {
                return false;
            }
        }
        neighbours[count++] = disc;
    }
    return true;
}

bool uncovered_add_gaps(Uncovered *uncovered, const Scenario *scenario, Error *error)
{
    Discs all = {.scenario = scenario,
                 .discs = NEW_ARRAY(Disc, scenario->beam_count),
                 .count = scenario->beam_count};
    if (!all.discs) {
        return FAIL_MEMORY(error);
    }
    place_discs(&all);
    bool ok = true;
    for (int i = 0; ok && i < all.count; i++) {
        ok = check_triangles(&all, i, uncovered, error);
    }
    free(all.discs);
    return ok;
}

bool uncovered_add_terminals(Uncovered *uncovered, const Scenario *scenario, const Job *job,
                             Error *error)
{
    const Terminal *terminals = shared_items(scenario->terminals);
    const int count = shared_count(scenario->terminals);
    Serving serving = {0};
    bool ok = count == 0 || serving_init(&serving, scenario, error);
    for (int i = 0; ok && i < count; i++) {
        ok = (serving_find(&serving, terminals[i].place) != SERVING_NO_BEAM ||
              add_place(uncovered, terminals[i].place, error)) &&
             ((i + 1) % TERMINALS_PER_POLL != 0 ||
              job_continue(job, "checking the terminals", (double)i / count, error));
    }
    serving_free(&serving);
    return ok;
}
