#include "svg_earth.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/memory.h"
#include "beamplan/geo/outlines.h"

#include <stdio.h>

#define SEA "#f0f6fb"
#define LAND "#dfdbce"
#define PADDING 0.04
#define LEAST_HEIGHT 380.0

void svg_earth_init(SvgEarth *earth, const Orbit *orbit, bool ground)
{
    *earth = (SvgEarth){*orbit, ground, {INFINITY, INFINITY}, {-INFINITY, -INFINITY}, {0, 0, 0, 0}};
}

static bool is_hidden(const SvgEarth *earth, Place place)
{
    const Orbit *orbit = &earth->orbit;
    return cos(to_rad(place.lat_deg)) * cos(to_rad(place.lon_deg - orbit->longitude_deg)) <
           orbit->earth_radius_km / orbit->radius_km;
}

static PlotPoint map_point(const SvgEarth *earth, Place place)
{
    const Orbit *orbit = &earth->orbit;
    if (earth->ground) {
        return (PlotPoint){wrap_deg(place.lon_deg - orbit->longitude_deg), place.lat_deg};
    }
    Direction seen = direction_to_place(orbit, place);
    if (is_hidden(earth, place)) {
        seen = direction_to_place(orbit, horizon_place(orbit, 0, atan2(seen.v, seen.u)));
    }
    return (PlotPoint){to_deg(atan2(seen.u, seen.w)), to_deg(asin(seen.v))};
}

static Pixel pixel_at(const SvgEarth *earth, PlotPoint point)
{
    const PixelBox frame = earth->frame;
    const double across = (point.x - earth->low.x) / (earth->high.x - earth->low.x);
    const double up = (point.y - earth->low.y) / (earth->high.y - earth->low.y);
    return (Pixel){frame.left + across * (frame.right - frame.left),
                   frame.bottom - up * (frame.bottom - frame.top)};
}

Pixel svg_earth_pixel(const SvgEarth *earth, Place place)
{
    return pixel_at(earth, map_point(earth, place));
}

Place svg_earth_place(const SvgEarth *earth, Pixel pixel)
{
    const PixelBox frame = earth->frame;
    const PlotPoint point = {earth->low.x + (pixel.x - frame.left) / (frame.right - frame.left) *
                                                (earth->high.x - earth->low.x),
                             earth->low.y + (frame.bottom - pixel.y) / (frame.bottom - frame.top) *
                                                (earth->high.y - earth->low.y)};
    const double east_rad = to_rad(point.x);
    const double north_rad = to_rad(point.y);
    const Direction seen = {sin(east_rad) * cos(north_rad), sin(north_rad),
                            cos(east_rad) * cos(north_rad)};
    Place place = {point.y, wrap_deg(earth->orbit.longitude_deg + point.x)};
    const bool on_earth = earth->ground ? fabs(point.y) <= 90 && fabs(point.x) < 180
                                        : ground_place(&earth->orbit, seen, &place);
    return on_earth ? place : (Place){NAN, NAN};
}

void svg_earth_include(SvgEarth *earth, Place place)
{
    const PlotPoint point = map_point(earth, place);
    earth->low = (PlotPoint){fmin(earth->low.x, point.x), fmin(earth->low.y, point.y)};
    earth->high = (PlotPoint){fmax(earth->high.x, point.x), fmax(earth->high.y, point.y)};
}

/* On the ground, shapes are true at the middle latitude. */
void svg_earth_fit(SvgEarth *earth, PixelBox room)
{
    PlotPoint middle = {(earth->low.x + earth->high.x) / 2, (earth->low.y + earth->high.y) / 2};
    const double squeeze = earth->ground ? cos(to_rad(middle.y)) : 1;
    const double wide = (earth->high.x - earth->low.x) * squeeze;
    const double tall = earth->high.y - earth->low.y;
    const double padding = 2 * PADDING * fmax(fmax(wide, tall), 1e-3);
    const double width = room.right - room.left;
    const double scale =
        fmin(width / (wide + padding), (room.bottom - room.top) / (tall + padding));
    const double height = round(fmax(scale * (tall + padding), LEAST_HEIGHT));
    const PlotPoint half = {width / 2 / scale / squeeze, height / 2 / scale};
    const double edge_deg =
        earth->ground ? 90 : to_deg(nadir_angle_rad(&earth->orbit, 0)) + padding / 2;
    middle.y = copysign(fmin(fabs(middle.y), fmax(edge_deg - half.y, 0)), middle.y);
    earth->low = (PlotPoint){middle.x - half.x, middle.y - half.y};
    earth->high = (PlotPoint){middle.x + half.x, middle.y + half.y};
    earth->frame = (PixelBox){room.left, room.top, room.right, room.top + height};
}

void svg_earth_trace(const SvgEarth *earth, const Footprint *footprint, Text *out)
{
    SvgPen pen = {.out = out, .box = earth->frame};
    for (int i = 0; i < footprint->count; i++) {
        svg_pen_to(&pen, svg_earth_pixel(earth, footprint->points[i]));
    }
    svg_pen_lift(&pen, true);
}

static void draw_horizon(const SvgEarth *earth, double elevation_deg, const char *style, Text *out)
{
    Footprint horizon;
    footprint_of_horizon(&horizon, &earth->orbit, elevation_deg);
    text_format(out, "<path %s d=\"", style);
    svg_earth_trace(earth, &horizon, out);
    text_add(out, "\"/>\n");
}

/* On the ground, longitude runs on from the last point rather than jumping. A region's rings
 * already do, even along a pole. */
static PlotPoint next_point(const SvgEarth *earth, const Place *places, int index, bool is_ring,
                            PlotPoint last)
{
    if (!earth->ground) {
        return map_point(earth, places[index]);
    }
    const double step_deg = places[index].lon_deg - places[int_max(index - 1, 0)].lon_deg;
    return (PlotPoint){last.x + (is_ring ? step_deg : wrap_deg(step_deg)), places[index].lat_deg};
}

/* A ring follows the limb where it is out of sight; a line stops there. */
static void trace_turn(const SvgEarth *earth, const Place *places, int count, bool is_ring,
                       double start_deg, Text *out)
{
    SvgPen pen = {.out = out, .box = earth->frame};
    PlotPoint point = {start_deg, 0};
    for (int i = 0; i < count; i++) {
        point = next_point(earth, places, i, is_ring, point);
        if (!is_ring && !earth->ground && is_hidden(earth, places[i]) &&
            is_hidden(earth, places[int_max(i - 1, 0)]) &&
            is_hidden(earth, places[int_min(i + 1, count - 1)])) {
            svg_pen_lift(&pen, false);
        } else {
            svg_pen_to(&pen, pixel_at(earth, point));
        }
    }
    svg_pen_lift(&pen, is_ring);
}

/* Once for each turn of the globe at which it meets the frame. */
static void trace(const SvgEarth *earth, const Place *places, int count, bool is_ring, Text *out)
{
    const double start_deg = map_point(earth, places[0]).x;
    PlotPoint point = {start_deg, 0};
    PlotPoint low = {INFINITY, INFINITY};
    PlotPoint high = {-INFINITY, -INFINITY};
    bool seen = earth->ground;
    for (int i = 0; i < count; i++) {
        point = next_point(earth, places, i, is_ring, point);
        low = (PlotPoint){fmin(low.x, point.x), fmin(low.y, point.y)};
        high = (PlotPoint){fmax(high.x, point.x), fmax(high.y, point.y)};
        seen = seen || !is_hidden(earth, places[i]);
    }
    for (int turn_deg = -360; seen && turn_deg <= 360; turn_deg += 360) {
        if (low.x + turn_deg < earth->high.x && high.x + turn_deg > earth->low.x &&
            low.y < earth->high.y && high.y > earth->low.y) {
            trace_turn(earth, places, count, is_ring, start_deg + turn_deg, out);
        }
    }
}

static double graticule_step_deg(const SvgEarth *earth)
{
    const double rough_deg = (earth->high.x - earth->low.x) / 10;
    if (!earth->ground) {
        return rough_deg > 0.5 ? 10 : rough_deg > 0.1 ? 5 : 1;
    }
    return rough_deg > 20 ? 30 : plot_round_step(rough_deg);
}

static void draw_graticule(const SvgEarth *earth, Text *out)
{
    enum { POINTS = 161, FURTHEST_DEG = 80 };
    const int step_deg = (int)graticule_step_deg(earth);
    for (int line_deg = -180; line_deg < 180; line_deg += step_deg) {
        Place meridian[POINTS];
        Place parallel[POINTS];
        for (int i = 0; i < POINTS; i++) {
            const double share = 2.0 * i / (POINTS - 1) - 1;
            meridian[i] = (Place){FURTHEST_DEG * share, line_deg};
            parallel[i] = (Place){line_deg, earth->orbit.longitude_deg + 90 * share};
        }
        trace(earth, meridian, POINTS, false, out);
        if (line_deg >= -FURTHEST_DEG && line_deg <= FURTHEST_DEG) {
            trace(earth, parallel, POINTS, false, out);
        }
    }
}

static NumberText tick_text(const SvgEarth *earth, double value_deg, Axis axis)
{
    NumberText label;
    const double shown_deg = fabs(value_deg) < 1e-9 ? 0 : wrap_deg(value_deg);
    const char *side =
        axis == AXIS_LATITUDE ? (shown_deg > 0 ? "N" : "S") : (shown_deg > 0 ? "E" : "W");
    const bool sided = earth->ground && shown_deg != 0 && fabs(shown_deg) < 180 - 1e-9;
    snprintf(label.text, sizeof label.text, "%s%g\u00b0%s",
             !earth->ground && shown_deg < 0 ? "\u2212" : "", fabs(shown_deg), sided ? side : "");
    return label;
}

/* The ticks of both axes or, with `lines`, the "d" of a line across the frame at each. */
static void draw_ticks(const SvgEarth *earth, bool lines, Text *out)
{
    const PixelBox frame = earth->frame;
    const double origin_deg = earth->ground ? earth->orbit.longitude_deg : 0;
    const double step_deg = earth->ground ? graticule_step_deg(earth)
                                          : plot_round_step((earth->high.x - earth->low.x) / 12);
    for (int i = (int)ceil((earth->low.x + origin_deg) / step_deg);
         i * step_deg <= earth->high.x + origin_deg; i++) {
        const double x = pixel_at(earth, (PlotPoint){i * step_deg - origin_deg, 0}).x;
        if (lines) {
            text_format(out, "M%.1f,%.1fV%.1f", x, frame.top, frame.bottom);
        } else {
            svg_x_tick(out, frame, x, tick_text(earth, i * step_deg, AXIS_LONGITUDE).text);
        }
    }
    for (int i = (int)ceil(fmax(earth->low.y, -90) / step_deg);
         i * step_deg <= fmin(earth->high.y, 90); i++) {
        const double y = pixel_at(earth, (PlotPoint){0, i * step_deg}).y;
        if (lines) {
            text_format(out, "M%.1f,%.1fH%.1f", frame.left, y, frame.right);
        } else {
            svg_y_tick(out, frame, y, tick_text(earth, i * step_deg, AXIS_LATITUDE).text);
        }
    }
}

bool svg_earth_draw_under(const SvgEarth *earth, Text *out, Error *error)
{
    if (earth->ground) {
        svg_box(out, earth->frame, "fill=\"" SEA "\"");
    } else {
        draw_horizon(earth, 0, "fill=\"" SEA "\"", out);
    }
    Outlines outlines;
    Region land = {0};
    const bool loaded = outlines_load(&outlines, error);
    for (int i = 0; loaded && i < outlines.country_count; i++) {
        outlines_add_country(&outlines, &outlines.countries[i], &land);
    }
    const bool ok = loaded && (!land.failed || FAIL_MEMORY(error));
    text_add(out, "<path fill=\"" LAND "\" fill-rule=\"evenodd\" d=\"");
    for (int i = 0; ok && i < land.ring_count; i++) {
        trace(earth, &land.points[land.rings[i].first], land.rings[i].count, true, out);
    }
    text_add(out, "\"/>\n<path fill=\"none\" stroke=\"#c9d3dc\" stroke-width=\"0.5\" d=\"");
    if (earth->ground) {
        draw_ticks(earth, true, out);
    } else {
        draw_graticule(earth, out);
    }
    text_add(out, "\"/>\n");
    region_free(&land);
    outlines_free(&outlines);
    return ok;
}

bool svg_earth_draw_over(const SvgEarth *earth, double min_elevation_deg, Text *out, Error *error)
{
    static const char *const styles[] = {
        [OUTLINE_COAST] = "stroke-opacity=\"0.7\" stroke-width=\"0.6\" stroke-linecap=\"round\"",
        [OUTLINE_BORDER] = "stroke-opacity=\"0.3\" stroke-width=\"0.5\"",
    };
    Outlines outlines;
    const bool ok = outlines_load(&outlines, error);
    for (OutlineKind kind = OUTLINE_COAST; ok && kind <= OUTLINE_BORDER; kind++) {
        text_format(out, "<path fill=\"none\" stroke=\"#39424e\" %s d=\"", styles[kind]);
        for (int i = 0; i < outlines.line_count; i++) {
            if (outlines.lines[i].kind == kind) {
                trace(earth, outlines.lines[i].points, outlines.lines[i].count, false, out);
            }
        }
        text_add(out, "\"/>\n");
    }
    outlines_free(&outlines);
    if (earth->ground) {
        Footprint horizon;
        footprint_of_horizon(&horizon, &earth->orbit, 0);
        text_format(out,
                    "<path fill=\"#fff\" fill-opacity=\"0.6\" fill-rule=\"evenodd\" "
                    "d=\"M0,0H%dV%.0fH0Z",
                    SVG_WIDTH, earth->frame.bottom + SVG_MARGIN);
        svg_earth_trace(earth, &horizon, out);
        text_add(out, "\"/>\n");
    }
    draw_horizon(earth, 0, SVG_HORIZON_STYLE, out);
    draw_horizon(earth, min_elevation_deg, SVG_ELEVATION_STYLE, out);
    return ok;
}

void svg_earth_draw_axes(const SvgEarth *earth, Text *out)
{
    svg_box(out, earth->frame, "fill=\"none\" stroke=\"" SVG_FAINT_INK "\"");
    draw_ticks(earth, false, out);
    svg_axis_titles(out, earth->frame, earth->ground ? "longitude" : "angle east of nadir",
                    earth->ground ? "latitude" : "angle north of nadir");
}
