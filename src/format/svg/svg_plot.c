#include "beamplan/format/svg/svg.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/memory.h"
#include "beamplan/base/quantity.h"

#include <stdio.h>
#include <string.h>

enum { X_TICKS = 10, Y_TICKS = 9, KEY_WIDTH = 28, KEY_ROW = 20 };

#define FAR_OFF 1e6 /* pixels; viewers lose precision beyond this */

/* Okabe and Ito's, which colour-blind readers tell apart. Dashes and shapes say it again. */
static const char *const colours[] = {"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                      "#e69f00", "#56b4e9", "#000000"};
static const char *const dashes[] = {"none", "8 4", "2 3", "10 3 2 3", "14 5"};
static const char *const shapes[] = {
    "m-4,0a4,4 0 1 0 8,0a4,4 0 1 0 -8,0z",
    "m0,-5l4.5,8h-9z",
    "m-3.5,-3.5h7v7h-7z",
    "m0,-5l5,5l-5,5l-5,-5z",
};

typedef struct {
    const Plot *plot;
    Text *out;
    PixelBox frame;
    PlotScale x;
    PlotScale y;
    double bar_step; /* the least between two bars of a series, in units of x; 0 with no bars */
    int bar_series;
} Figure;

static Pixel pixel_of(const Figure *figure, PlotPoint point)
{
    const PixelBox frame = figure->frame;
    const double across = (point.x - figure->x.min) / (figure->x.max - figure->x.min);
    const double up = (point.y - figure->y.min) / (figure->y.max - figure->y.min);
    return (Pixel){fmax(-FAR_OFF, fmin(frame.left + across * (frame.right - frame.left), FAR_OFF)),
                   fmax(-FAR_OFF, fmin(frame.bottom - up * (frame.bottom - frame.top), FAR_OFF))};
}

static bool has_bars(const Series *series)
{
    return series->style == SERIES_BARS;
}

/* How many of the first `count` series are of this kind. */
static int count_kind(const Plot *plot, int count, bool (*is_kind)(const Series *))
{
    int found = 0;
    for (int i = 0; i < count; i++) {
        found += is_kind(&plot->series[i]);
    }
    return found;
}

static void draw_ticks(const Figure *figure, bool vertical)
{
    const PixelBox frame = figure->frame;
    double value;
    NumberText number;
    for (int i = 0; plot_tick(vertical ? &figure->y : &figure->x, i, &value, &number); i++) {
        char label[sizeof number.text + sizeof "\u2212"];
        snprintf(label, sizeof label, "%s%s", value < 0 ? "\u2212" : "", number.text + (value < 0));
        const Pixel at = pixel_of(figure, (PlotPoint){value, value});
        text_format(figure->out, "<path d=\"M%.1f,%.1f%c%.1f\" stroke=\"#e2e5ea\"/>",
                    vertical ? frame.left : at.x, vertical ? at.y : frame.top, vertical ? 'H' : 'V',
                    vertical ? frame.right : frame.bottom);
        (vertical ? svg_y_tick : svg_x_tick)(figure->out, frame, vertical ? at.y : at.x, label);
    }
}

/* These open a path in the series' style, up to its data. */
static void begin_line(const Figure *figure, int index)
{
    text_format(figure->out,
                "<path fill=\"none\" stroke=\"%s\" stroke-width=\"1.8\" "
                "stroke-dasharray=\"%s\" d=\"",
                colours[index % COUNT_OF(colours)],
                dashes[count_kind(figure->plot, index, series_has_line) % COUNT_OF(dashes)]);
}

static void begin_shapes(const Figure *figure, int index)
{
    text_format(figure->out, "<path fill=\"%s\" fill-opacity=\"0.85\" d=\"",
                colours[index % COUNT_OF(colours)]);
}

static void add_mark(const Figure *figure, int index, Pixel at)
{
    text_format(figure->out, "M%.1f,%.1f%s", at.x, at.y,
                shapes[count_kind(figure->plot, index, series_has_markers) % COUNT_OF(shapes)]);
}

static void add_bar(const Figure *figure, int index, PlotPoint point)
{
    const double width = 0.88 * figure->bar_step / figure->bar_series;
    const double x =
        point.x + width * (count_kind(figure->plot, index, has_bars) - figure->bar_series / 2.0);
    const Pixel foot = pixel_of(figure, (PlotPoint){x, 0});
    const Pixel head = pixel_of(figure, (PlotPoint){x + width, point.y});
    text_format(figure->out, "M%.1f,%.1fV%.1fH%.1fV%.1fZ", foot.x, foot.y, head.y,
                fmax(head.x, foot.x + 1), foot.y);
}

static void draw_line(const Figure *figure, int index)
{
    const Series *series = &figure->plot->series[index];
    SvgPen pen = {.out = figure->out, .box = figure->frame};
    begin_line(figure, index);
    for (int k = 0; k < series->count; k++) {
        const PlotPoint point = series->points[k];
        if (isnan(point.x) || isnan(point.y)) {
            svg_pen_lift(&pen, false);
        } else {
            svg_pen_to(&pen, pixel_of(figure, point));
        }
    }
    svg_pen_lift(&pen, false);
    text_add(figure->out, "\"/>\n");
}

static void draw_shapes(const Figure *figure, int index)
{
    const Series *series = &figure->plot->series[index];
    begin_shapes(figure, index);
    for (int k = 0; k < series->count; k++) {
        const PlotPoint point = series->points[k];
        if (isnan(point.x) || isnan(point.y)) {
            continue;
        }
        if (has_bars(series)) {
            add_bar(figure, index, point);
        } else {
            add_mark(figure, index, pixel_of(figure, point));
        }
    }
    text_add(figure->out, "\"/>\n");
}

static void draw_key(const Figure *figure, int index, Pixel at)
{
    const Series *series = &figure->plot->series[index];
    if (series_has_line(series)) {
        begin_line(figure, index);
        text_format(figure->out, "M%.1f,%.1fh%d\"/>\n", at.x, at.y - 4, KEY_WIDTH);
    }
    if (series->style != SERIES_LINE) {
        begin_shapes(figure, index);
        if (has_bars(series)) {
            text_format(figure->out, "M%.1f,%.1fm6,-6h16v12h-16z", at.x, at.y - 4);
        } else {
            add_mark(figure, index, (Pixel){at.x + KEY_WIDTH / 2.0, at.y - 4});
        }
        text_add(figure->out, "\"/>\n");
    }
    svg_text(figure->out, (Pixel){at.x + KEY_WIDTH + 6, at.y}, "", series->name);
}

/* Sets the keys in rows under the plot, and returns the last row's baseline. */
static double place_keys(const Figure *figure, Pixel keys[MAX_PLOT_SERIES])
{
    Pixel at = {figure->frame.left, figure->frame.bottom + 68};
    for (int i = 0; i < figure->plot->series_count; i++) {
        const double width =
            KEY_WIDTH + 6 + SVG_FONT * svg_text_width(figure->plot->series[i].name);
        if (at.x > figure->frame.left && at.x + width > figure->frame.right) {
            at = (Pixel){figure->frame.left, at.y + KEY_ROW};
        }
        keys[i] = at;
        at.x += width + 20;
    }
    return at.y;
}

void svg_plot(const Plot *plot, const char *title, Text *out)
{
    const PixelBox frame = {92, 52, SVG_WIDTH - 36, 500};
    const PlotScales scales =
        plot_scales(plot, (PlotRoom){frame.right - frame.left, frame.bottom - frame.top, X_TICKS,
                                     Y_TICKS, true});
    const Figure figure = {plot,
                           out,
                           frame,
                           scales.x,
                           scales.y,
                           plot_bar_step(plot),
                           count_kind(plot, plot->series_count, has_bars)};
    Pixel keys[MAX_PLOT_SERIES] = {{0}};
    svg_begin(out, place_keys(&figure, keys) + SVG_MARGIN, figure.frame, title, NULL);
    draw_ticks(&figure, false);
    draw_ticks(&figure, true);
    svg_axis_titles(out, figure.frame, scales.x.label, scales.y.label);
    svg_box(out, figure.frame, "fill=\"none\" stroke=\"" SVG_FAINT_INK "\"");
    svg_clip(out, NULL);
    for (int i = 0; i < plot->series_count; i++) {
        if (series_has_line(&plot->series[i])) {
            draw_line(&figure, i);
        }
        if (plot->series[i].style != SERIES_LINE) {
            draw_shapes(&figure, i);
        }
    }
    text_add(out, "</g>\n");
    for (int i = 0; i < plot->series_count; i++) {
        const char *name = plot->series[i].name;
        const bool said = plot->series_count == 1 && strcmp(name, plot->y.label) == 0;
        if (*name && !said && plot->series[i].count > 0) {
            draw_key(&figure, i, keys[i]);
        }
    }
    svg_end(out);
}
