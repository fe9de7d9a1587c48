#include "geography.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/memory.h"

#include <string.h>

#define LEAST_DOWN_DB 0.01

bool call_contours(const Call *call, const double *usual_db, int usual_count, Contours *contours)
{
    double levels_db[MAX_LEVELS];
    if (!call_numbers(call, "level", levels_db, MAX_LEVELS, &contours->count)) {
        return false;
    }
    if (contours->count == 0) {
        contours->count = usual_count;
        memcpy(levels_db, usual_db, (size_t)usual_count * sizeof *levels_db);
    }
    const LinkDirection planned = call->scenario->parameters.link.direction;
    contours->direction =
        (LinkDirection)call_choice(call, "link", planned == LINK_DOWN ? LINK_DOWN : LINK_UP);
    for (int i = 0; i < contours->count; i++) {
        Contour *contour = &contours->items[i];
        const double down_db = fabs(levels_db[i]);
        if (down_db < LEAST_DOWN_DB) {
            return FAIL(call->error, "a level is at least %g dB under the peak, such as level=3",
                        LEAST_DOWN_DB);
        }
        if (!contour_of_antenna(contour, call->scenario, contours->direction, down_db,
                                &call->session->job, call->error)) {
            return false;
        }
        if (contour->at_null) {
            result_warn(call->result,
                        "the main lobe ends above -%g dB, so that contour stops at its edge",
                        down_db);
        } else if (contour->under_lobes) {
            result_warn(
                call->result,
                "the -%g dB contour is of the main lobe; side lobes rise above that level too",
                down_db);
        }
    }
    return true;
}

/* Across 180 degrees, longitudes run on past it, so that the curve is whole. */
static void plot_ring(Plot *plot, const Footprint *footprint, Place centre)
{
    for (int i = 0; footprint->count > 0 && i <= footprint->count; i++) {
        const Place place = footprint->points[i % footprint->count];
        plot_point(plot, centre.lon_deg + wrap_deg(place.lon_deg - centre.lon_deg), place.lat_deg);
    }
}

/* Returns the contour's own mean angle from the axis, leaving out the cut; NaN if all is cut. */
static double tabulate(Table *table, const Footprint *footprint, const Orbit *orbit, Place centre,
                       double down_db)
{
    const Direction axis = direction_to_place(orbit, centre);
    double sum_deg = 0;
    int count = 0;
    for (int i = 0; i < footprint->count; i++) {
        const Place place = footprint->points[i];
        const double angle_deg = to_deg(angle_between_rad(axis, direction_to_place(orbit, place)));
        const bool cut =
            footprint->cut[i] || footprint->cut[(i + footprint->count - 1) % footprint->count];
        table_real(table, -down_db);
        table_real(table, place.lat_deg);
        table_real(table, place.lon_deg);
        table_real(table, look_from(orbit, place).elevation_deg);
        table_real(table, angle_deg);
        table_flag(table, cut);
        sum_deg += cut ? 0 : angle_deg;
        count += !cut;
    }
    return count > 0 ? sum_deg / count : NAN;
}

static void report_contour(const Call *call, int beam, const Contour *contour, bool first)
{
    const Parameters *parameters = &call->scenario->parameters;
    const Beam *subject = &call->scenario->beams[beam];
    Result *result = call->result;
    Footprint footprint;
    footprint_of_beam(&footprint, contour, call->scenario, beam);
    const double radius_deg =
        tabulate(&result->table, &footprint, &parameters->orbit, subject->place, contour->down_db);
    const double area_km2 = footprint_area_km2(&footprint, &parameters->orbit);
    plot_series(&result->plot, SERIES_LINE, "-%g dB", contour->down_db);
    plot_ring(&result->plot, &footprint, subject->place);
    if (first) {
        result_real(result, "level_db", -contour->down_db);
        result_real(result, "radius_deg", radius_deg);
        result_real(result, "area_km2", area_km2);
        result_flag(result, "cut", footprint.count == 0 || footprint_is_cut(&footprint));
    }
    Text line = {0};
    if (footprint.count == 0) {
        text_add(&line, "all of it is under terminal.min_elevation");
    } else {
        text_format(&line, "%.0f km2", area_km2);
    }
    if (!isnan(radius_deg)) {
        text_format(&line, ", out to %.3f deg from its axis", radius_deg);
    }
    if (footprint_is_cut(&footprint)) {
        text_format(&line, ", cut at %g deg of elevation", parameters->min_elevation_deg);
    }
    result_say(result, "Beam %s at -%g dB: %s.", subject->name, contour->down_db,
               text_string(&line));
    text_free(&line);
}

bool geography_footprint(Call *call)
{
    static const Column columns[] = {{"level_db", DECIMALS_EXACT}, {"lat", 4},          {"lon", 4},
                                     {"elevation_deg", 2},         {"off_axis_deg", 4}, {"cut", 0}};
    Contours contours;
    int beam;
    if (!call_beam(call, 0, &beam) || !call_contours(call, (const double[]){3}, 1, &contours)) {
        return false;
    }
    const Beam *subject = &call->scenario->beams[beam];
    Plot *plot = &call->result->plot;
    table_columns(&call->result->table, columns, COUNT_OF(columns));
    plot_begin(plot, "longitude, deg east", "latitude, deg north", "Footprint of beam %s",
               subject->name);
    plot->x_unit = cos(to_rad(subject->place.lat_deg));
    result_text(call->result, "beam", subject->name);
    for (int i = 0; i < contours.count; i++) {
        report_contour(call, beam, &contours.items[i], i == 0);
    }
    Contour cell;
    Footprint footprint;
    contour_of_cell(&cell, &call->scenario->parameters);
    footprint_of_beam(&footprint, &cell, call->scenario, beam);
    plot_series(plot, SERIES_LINE, "cell");
    plot_ring(plot, &footprint, subject->place);
    plot_series(plot, SERIES_POINTS, "centre");
    plot_point(plot, subject->place.lon_deg, subject->place.lat_deg);
    return true;
}
