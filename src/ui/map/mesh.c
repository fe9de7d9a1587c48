/* Finds the lattice of a layout from a sample of its beams. */
#include "beamplan/ui/map/viewport.h"

#include <stdlib.h>

enum { SAMPLED_BEAMS = 31 };

static const double site_tolerance_pitches = 0.06;

typedef struct {
    int beam;
    double width_deg;
    double pitch_km;
} Sample;

static int compare_samples(const void *left, const void *right)
{
    const double a = ((const Sample *)left)->pitch_km;
    const double b = ((const Sample *)right)->pitch_km;
    return (a > b) - (a < b);
}

/* The pitch is the way to the nearest beam, unless that is nothing like a neighbour's. */
static Sample take_sample(const Scene *scene, int beam)
{
    const Scenario *scenario = scene->scenario;
    const PlanePoint *planes = scene->planes;
    const double width_deg = scenario_beam_width_deg(scenario, beam);
    const double nominal_km = lattice_pitch_km(&scenario->parameters.orbit, width_deg);
    double nearest = INFINITY;
    for (int other = 0; other < scenario->beam_count; other++) {
        const double apart = square(planes[other].x_km - planes[beam].x_km) +
                             square(planes[other].y_km - planes[beam].y_km);
        nearest = other != beam && apart < nearest ? apart : nearest;
    }
    const double ratio = sqrt(nearest) / nominal_km;
    return (Sample){beam, width_deg, nominal_km * (ratio > 0.3 && ratio < 1.3 ? ratio : 1)};
}

static bool on_lattice(PlanePoint point, PlanePoint site, double pitch_km)
{
    const double rows = (point.y_km - site.y_km) / pitch_km / (SQRT_3 / 2);
    const double steps = (point.x_km - site.x_km) / pitch_km - round(rows) / 2;
    return hypot(rows - round(rows), steps - round(steps)) < site_tolerance_pitches;
}

/* Tries each sample as a site, at the pitch that the width gives and at the one measured. */
static Mesh fit_mesh(const Scene *scene, const Sample *samples, int count)
{
    const PlanePoint *planes = scene->planes;
    const Sample median = samples[count / 2];
    const double pitches_km[] = {
        lattice_pitch_km(&scene->scenario->parameters.orbit, median.width_deg), median.pitch_km};
    Mesh mesh = {median.pitch_km, median.width_deg, scene->scenario->beams[median.beam].place,
                 false, scene->scenario->beam_count};
    int peers = 0;
    for (int i = 0; i < count; i++) {
        peers += samples[i].width_deg == median.width_deg;
    }
    for (int trial = 0, best = peers * 3 / 5; trial < 2 * count; trial++) {
        const int site = samples[trial % count].beam;
        int on = 0;
        for (int i = 0; i < count; i++) {
            on += on_lattice(planes[samples[i].beam], planes[site], pitches_km[trial / count]);
        }
        if (on > best) {
            best = on;
            mesh.pitch_km = pitches_km[trial / count];
            mesh.anchor = scene->scenario->beams[site].place;
            mesh.aligned = true;
        }
    }
    return mesh;
}

void mesh_update(Mesh *mesh, const Scene *scene)
{
    const int beams = scene->scenario->beam_count;
    const int count = int_min(beams, SAMPLED_BEAMS);
    Sample samples[SAMPLED_BEAMS];
    for (int i = 0; i < count; i++) {
        samples[i] = take_sample(scene, i * beams / count);
    }
    qsort(samples, (size_t)count, sizeof *samples, compare_samples);
    const Mesh found = fit_mesh(scene, samples, count);
    if (found.aligned || mesh->aligned || mesh->beam_count != beams ||
        mesh->width_deg != found.width_deg || fabs(mesh->pitch_km / found.pitch_km - 1) > 0.05) {
        *mesh = found;
    }
}
