/* What maps and plots in SVG share. Lengths are in pixels, with y running down. */
#ifndef BEAMPLAN_FORMAT_SVG_SVG_H
#define BEAMPLAN_FORMAT_SVG_SVG_H

#include "beamplan/base/plot.h"
#include "beamplan/base/text.h"
#include "beamplan/format/layers/tint.h"

enum { SVG_WIDTH = 960, SVG_MARGIN = 24, SVG_FONT = 12 };

#define SVG_INK "#1c2430"
#define SVG_FAINT_INK "#5a6472"

typedef struct {
    double x;
    double y;
} Pixel;

typedef struct {
    double left;
    double top;
    double right;
    double bottom;
} PixelBox;

/* Writes the "d" of a path, leaving out points that would not show. Start as {out, box}. */
typedef struct {
    Text *out;
    PixelBox box;
    int points; /* of the line so far */
    Pixel written;
    Pixel held;
    double skipped_area; /* twice that between the points left out and the chord */
} SvgPen;

void svg_pen_to(SvgPen *pen, Pixel point);

/* Ends the line; the next point starts another. */
void svg_pen_lift(SvgPen *pen, bool close);

/* A white page with its title. With an `id` it is to stand inside an HTML page: it has no XML
 * declaration, and its own ids start with that one. Otherwise `id` is NULL. */
void svg_begin(Text *out, double height, PixelBox frame, const char *title, const char *id);

/* Opens a group that is clipped by the frame. */
void svg_clip(Text *out, const char *id);

/* Under the title. */
void svg_subtitle(Text *out, PixelBox frame, const char *subtitle);

const char *svg_colour(Tint tint);
void svg_end(Text *out);

/* The rectangle with these attributes. */
void svg_box(Text *out, PixelBox box, const char *attributes);

/* Any string, as character data. */
void svg_escape(Text *out, const char *string);

/* `at` is on the baseline; `attributes` may be empty. */
void svg_text(Text *out, Pixel at, const char *attributes, const char *string);

/* A little more than most sans-serif fonts need, in units of the font's size. */
double svg_text_width(const char *string);

/* A tick and its label, under the frame or to the left of it. */
void svg_x_tick(Text *out, PixelBox frame, double x, const char *label);
void svg_y_tick(Text *out, PixelBox frame, double y, const char *label);

/* Under the frame's ticks, and upright at the page's left margin. */
void svg_axis_titles(Text *out, PixelBox frame, const char *x_title, const char *y_title);

void svg_plot(const Plot *plot, const char *title, Text *out);

#endif
