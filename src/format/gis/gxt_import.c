#include "beamplan/format/gis/gxt_import.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/memory.h"
#include "beamplan/format/tables/beam_index.h"
#include "beamplan/radio/circle.h"
#include "gxt_spots.h"

#include <stdio.h>
#include <stdlib.h>

enum { WIDTH_ITERATIONS = 4, WIDTH_DIGITS = 4 };

#define PREFERRED_DOWN_DB 3.0
#define SAME_WIDTH 1e-3 /* relatively */
#define SAME_PLACE_DEG 1e-6
#define SAME_SLOT_DEG 0.05
#define SHAPED 0.25 /* of the radius */
#define WIDTH_LIMITS (beam_field_spec(BEAM_WIDTH)->range)

typedef struct {
    const Gxt *gxt;
    const GxtChoices *choices;
    Scenario *scenario;
    GxtCounts *counts;
    const Job *job;
    Error *error;
    BeamIndex names;
    bool *in_file;  /* [beam] */
    GxtSpots spots; /* of the diagram in hand */
    /* The last contour worked out, which the next beam probably shares. */
    Contour contour;
    LinkDirection direction;
} GxtImport;

static Circle circle_of(const Gxt *gxt, const Orbit *orbit, const GxtCurve *curve)
{
    return circle_fit(orbit, &gxt->points[curve->first], curve->count);
}

void gxt_describe(const Gxt *gxt, const Orbit *orbit, GxtLevels levels, Table *table)
{
    static const Column columns[] = {
        {"beam", 0}, {"kind", 0},       {"level_db", 2},       {"lat", 3},
        {"lon", 3},  {"radius_deg", 3}, {"min_radius_deg", 3}, {"max_radius_deg", 3},
    };
    const Orbit seen_from = {gxt->longitude_deg, orbit->radius_km, orbit->earth_radius_km};
    table_columns(table, columns, COUNT_OF(columns));
    for (int d = 0; d < gxt->diagram_count; d++) {
        const GxtDiagram *diagram = &gxt->diagrams[d];
        const GxtSpot peak = gxt_whole_spot(gxt, diagram, levels);
        for (int i = diagram->first; i < diagram->first + diagram->count; i++) {
            const GxtCurve *curve = &gxt->curves[i];
            if (curve->kind == GXT_BORESIGHT) {
                continue;
            }
            const Circle circle = circle_of(gxt, &seen_from, curve);
            Place centre = {NAN, NAN};
            ground_place(&seen_from, circle.centre, &centre);
            table_text(table, diagram->beam);
            table_text(table, diagram->service_area  ? "area"
                              : diagram->cross_polar ? "cross-polar"
                                                     : "contour");
            table_real(table, curve->gain_db - peak.peak_db);
            table_real(table, centre.lat_deg);
            table_real(table, centre.lon_deg);
            table_real(table, to_deg(circle.radius_rad));
            table_real(table, to_deg(circle.least_rad));
            table_real(table, to_deg(circle.most_rad));
        }
    }
}

/* The contour nearest to 3 dB down, and of those the largest; NULL if there is none. */
static const GxtCurve *sizing_contour(const GxtImport *import, const GxtDiagram *diagram, int spot,
                                      Circle *circle)
{
    const GxtCurve *best = NULL;
    double best_gap_db = INFINITY;
    for (int i = diagram->first; i < diagram->first + diagram->count; i++) {
        const GxtCurve *curve = &import->gxt->curves[i];
        const double down_db = import->spots.items[spot].peak_db - curve->gain_db;
        const double gap_db = fabs(down_db - PREFERRED_DOWN_DB);
        if (import->spots.owners[i - diagram->first] == spot && curve->count >= 3 && down_db > 0 &&
            gap_db <= best_gap_db) {
            const Circle fit = circle_of(import->gxt, &import->scenario->parameters.orbit, curve);
            const bool tied = best && gap_db == best_gap_db;
            if (!tied || curve->gain_db > best->gain_db ||
                (curve->gain_db == best->gain_db && fit.radius_rad > circle->radius_rad)) {
                best = curve;
                best_gap_db = gap_db;
                *circle = fit;
            }
        }
    }
    return best;
}

/* Measures our own contour as the file's was measured, since neither need be a circle. */
static double matching_width_deg(const GxtImport *import, Place centre, double radius_rad)
{
    const Parameters *parameters = &import->scenario->parameters;
    double width_deg = parameters->beam_width_deg * radius_rad / import->contour.radius_rad[0];
    for (int i = 0; i < WIDTH_ITERATIONS && import->contour.planar && width_deg > 0; i++) {
        Footprint footprint;
        footprint_place(&footprint, &import->contour, &parameters->orbit, centre,
                        parameters->beam_width_deg / width_deg, 0);
        if (footprint.count == 0 || footprint.count == MAX_FOOTPRINT_POINTS) {
            break;
        }
        footprint.points[footprint.count] = footprint.points[0];
        width_deg *=
            radius_rad /
            circle_fit(&parameters->orbit, footprint.points, footprint.count + 1).radius_rad;
    }
    return width_deg;
}

static bool size_beam(GxtImport *import, const GxtDiagram *diagram, double down_db, Circle circle,
                      Beam *beam)
{
    const LinkDirection direction = diagram->receives ? LINK_UP : LINK_DOWN;
    if ((down_db != import->contour.down_db || direction != import->direction) &&
        !contour_of_antenna(&import->contour, import->scenario, direction, down_db, import->job,
                            import->error)) {
        return false;
    }
    import->direction = direction;
    const double standard_deg = import->scenario->parameters.beam_width_deg;
    const double present_deg = beam_has(beam, BEAM_WIDTH) ? beam->fields[BEAM_WIDTH] : standard_deg;
    const double width_deg = matching_width_deg(import, beam->place, circle.radius_rad);
    if (!(width_deg > WIDTH_LIMITS.min * (1 - SAME_WIDTH) &&
          width_deg < WIDTH_LIMITS.max * (1 + SAME_WIDTH))) {
        return FAIL(import->error,
                    "beam %s would be %.3g deg wide, but widths run from %g to %g deg; check "
                    "long_nom, and that beam.width suits the antenna",
                    beam->name, width_deg, WIDTH_LIMITS.min, WIDTH_LIMITS.max);
    }
    if (fabs(width_deg / present_deg - 1) > SAME_WIDTH) {
        const double steps = pow(10, WIDTH_DIGITS - ceil(log10(width_deg)));
        const double rounded_deg = round(width_deg * steps) / steps;
        beam->fields[BEAM_WIDTH] =
            fabs(width_deg / standard_deg - 1) <= SAME_WIDTH
                ? NAN
                : fmin(fmax(rounded_deg, WIDTH_LIMITS.min), WIDTH_LIMITS.max);
    }
    return true;
}

/* Changes `beam` only where the file differs by more than its own precision. */
static bool shape_beam(GxtImport *import, const GxtDiagram *diagram, int spot, Beam *beam)
{
    const Orbit *orbit = &import->scenario->parameters.orbit;
    const GxtSpot peak = import->spots.items[spot];
    Circle circle = {0};
    const GxtCurve *contour = sizing_contour(import, diagram, spot, &circle);
    Place place;
    if (peak.boresight) {
        place = import->gxt->points[peak.boresight->first];
    } else if (!contour || !ground_place(orbit, circle.centre, &place)) {
        return FAIL(import->error, "beam %s needs a boresight, [B1]", beam->name);
    }
    if (!(fabs(place.lat_deg - beam->place.lat_deg) < SAME_PLACE_DEG &&
          fabs(wrap_deg(place.lon_deg - beam->place.lon_deg)) < SAME_PLACE_DEG)) {
        beam->place = place;
    }
    GxtCounts *counts = import->counts;
    counts->absolute += peak.absolute;
    counts->unsized += !contour;
    const double off_rad = angle_between_rad(circle.centre, direction_to_place(orbit, place));
    if (contour &&
        fmax(off_rad, (circle.most_rad - circle.least_rad) / 2) > SHAPED * circle.radius_rad &&
        counts->shaped++ == 0) {
        counts->first_shaped = (int)(diagram - import->gxt->diagrams);
    }
    return scenario_check_beam(import->scenario, beam, import->error) &&
           (!contour || size_beam(import, diagram, peak.peak_db - contour->gain_db, circle, beam));
}

static bool take_spot(GxtImport *import, const GxtDiagram *diagram, int spot, const char *name)
{
    Scenario *scenario = import->scenario;
    const int known = beam_index_find(&import->names, name);
    if (known >= 0 && import->in_file[known]) {
        import->counts->repeated += spot == 0;
        return true;
    }
    Beam beam;
    if (known >= 0) {
        beam = scenario->beams[known];
    } else if (!beam_init(&beam, name, (Place){NAN, NAN}, import->error)) {
        return false;
    }
    if (!shape_beam(import, diagram, spot, &beam)) {
        return false;
    }
    import->in_file[known >= 0 ? known : scenario->beam_count] = true;
    if (known < 0) {
        import->counts->added++;
        return beam_index_add(&import->names, beam.name, scenario->beam_count, import->error) &&
               scenario_insert_beam(scenario, scenario->beam_count, &beam, import->error);
    }
    ++*(beam_equal(&beam, &scenario->beams[known]) ? &import->counts->unchanged
                                                   : &import->counts->updated);
    scenario->beams[known] = beam;
    return true;
}

static bool take_diagram(GxtImport *import, const GxtDiagram *diagram)
{
    GxtSpots *spots = &import->spots;
    bool ok = gxt_find_spots(spots, import->gxt, diagram, &import->scenario->parameters.orbit,
                             import->choices, import->job, import->error);
    import->counts->split += spots->count > 1;
    import->counts->merged += spots->count < spots->boresights;
    for (int spot = 0; ok && spot < spots->count; spot++) {
        char name[BEAM_NAME_SIZE + 16];
        snprintf(name, sizeof name, "%s-%d", diagram->beam, spot + 1);
        ok = take_spot(import, diagram, spot, spots->count > 1 ? name : diagram->beam) &&
             (spots->count == 1 ||
              job_continue(import->job, "spots", (double)spot / spots->count, import->error));
    }
    gxt_spots_free(spots);
    return ok;
}

static bool gives_beams(const GxtDiagram *diagram, const GxtChoices *choices)
{
    return !diagram->service_area && diagram->cross_polar == choices->cross_polar;
}

/* The diagrams of the planned link go first, so they win where a beam has both. */
static bool take_diagrams(GxtImport *import)
{
    const Gxt *gxt = import->gxt;
    const bool uplink = import->scenario->parameters.link.direction != LINK_DOWN;
    for (int i = 0; i < 2 * gxt->diagram_count; i++) {
        const GxtDiagram *diagram = &gxt->diagrams[i % gxt->diagram_count];
        if (!gives_beams(diagram, import->choices) ||
            (diagram->receives == uplink) != (i < gxt->diagram_count)) {
            continue;
        }
        if (!job_continue(import->job, "contours", 0.5 * i / gxt->diagram_count, import->error)) {
            return false;
        }
        if (!take_diagram(import, diagram)) {
            error_locate(import->error, gxt->name, diagram->line);
            return false;
        }
    }
    return true;
}

static bool settle_others(GxtImport *import, double was_at_deg)
{
    Scenario *scenario = import->scenario;
    double *longitude_deg = &scenario->parameters.orbit.longitude_deg;
    for (int beam = scenario->beam_count - 1; beam >= 0; beam--) {
        if (import->in_file[beam]) {
            continue;
        }
        if (import->choices->replace) {
            scenario_remove_beam(scenario, beam);
            import->counts->removed++;
        } else if (*longitude_deg != was_at_deg) {
            return FAIL(import->error,
                        "the satellite of %s is at %s, and this network's at %s; use replace=yes "
                        "or 'new', or set satellite.longitude first",
                        import->gxt->name, coordinate_text(*longitude_deg, AXIS_LONGITUDE).text,
                        coordinate_text(was_at_deg, AXIS_LONGITUDE).text);
        }
    }
    return true;
}

bool gxt_import(const Gxt *gxt, const GxtChoices *choices, Scenario *scenario, GxtCounts *counts,
                const Job *job, Error *error)
{
    *counts = (GxtCounts){0};
    bool has_beams = false;
    for (int i = 0; i < gxt->diagram_count; i++) {
        counts->service_areas += gxt->diagrams[i].service_area;
        counts->other_polar +=
            !gxt->diagrams[i].service_area && !gives_beams(&gxt->diagrams[i], choices);
        has_beams |= gives_beams(&gxt->diagrams[i], choices);
    }
    if (!has_beams) {
        return true;
    }
    double *longitude_deg = &scenario->parameters.orbit.longitude_deg;
    const double was_at_deg = *longitude_deg;
    if (fabs(wrap_deg(gxt->longitude_deg - was_at_deg)) > SAME_SLOT_DEG) {
        *longitude_deg = gxt->longitude_deg;
    }
    GxtImport import = {.gxt = gxt,
                        .choices = choices,
                        .scenario = scenario,
                        .counts = counts,
                        .job = job,
                        .error = error};
    import.in_file = NEW_ARRAY(bool, MAX_BEAMS + 1);
    const bool ok = (import.in_file || FAIL_MEMORY(error)) &&
                    beam_index_fill(&import.names, scenario, error) && take_diagrams(&import) &&
                    settle_others(&import, was_at_deg);
    free(import.in_file);
    beam_index_free(&import.names);
    return ok;
}
