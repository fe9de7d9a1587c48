/* The Earth under a map in SVG: its projection, sea, land, graticule and horizon. */
#ifndef BEAMPLAN_FORMAT_SVG_SVG_EARTH_H
#define BEAMPLAN_FORMAT_SVG_SVG_EARTH_H

#include "beamplan/format/svg/svg.h"
#include "beamplan/geo/footprint.h"

#define SVG_ELEVATION_STYLE "fill=\"none\" stroke=\"#39424e\" stroke-dasharray=\"5 3\""
#define SVG_HORIZON_STYLE "fill=\"none\" stroke=\"#39424e\""

/* Map coordinates are degrees: east and north of nadir as the satellite sees them, or, on the
 * ground, longitude from the satellite's and latitude. */
typedef struct {
    Orbit orbit;
    bool ground;
    PlotPoint low; /* the corners of the frame, in map coordinates */
    PlotPoint high;
    PixelBox frame;
} SvgEarth;

/* Start with `orbit` and `ground`, include what must show, then fit. */
void svg_earth_init(SvgEarth *earth, const Orbit *orbit, bool ground);
void svg_earth_include(SvgEarth *earth, Place place);

/* The frame is `room`, cut short at the bottom if the map is wide. */
void svg_earth_fit(SvgEarth *earth, PixelBox room);

/* In the satellite's view, a place out of sight is put on the limb. */
Pixel svg_earth_pixel(const SvgEarth *earth, Place place);

/* The inverse. The latitude is NaN off the Earth. */
Place svg_earth_place(const SvgEarth *earth, Pixel pixel);

/* The "d" of a path. */
void svg_earth_trace(const SvgEarth *earth, const Footprint *footprint, Text *out);

/* What lies under the beams and what lies over them, to be clipped by the frame. */
bool svg_earth_draw_under(const SvgEarth *earth, Text *out, Error *error);
bool svg_earth_draw_over(const SvgEarth *earth, double min_elevation_deg, Text *out, Error *error);

void svg_earth_draw_axes(const SvgEarth *earth, Text *out);

#endif
