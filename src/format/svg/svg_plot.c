#include "beamplan/format/svg/svg.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/memory.h"
#include "beamplan/base/quantity.h"

#include <stdio.h>
#include <string.h>

enum { X_TICKS = 10, Y_TICKS = 9, MAX_TICKS = 40, KEY_WIDTH = 28, KEY_ROW = 20 };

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
    Box frame;
    PlotScale x;
    PlotScale y;
    double bar_step; /* the least between two bars of a series, in units of x; 0 with no bars */
    int bar_series;
} Figure;

static Pixel pixel_of(const Figure *figure, PlotPoint point)
{
    const Box frame = figure->frame;
    const double across = (point.x - figure->x.min) / (figure->x.max - figure->x.min);
    const double up = (point.y - figure->y.min) / (figure->y.max - figure->y.min);
    return (Pixel){fmax(-FAR_OFF, fmin(frame.left + across * (frame.right - frame.left), FAR_OFF)),
                   fmax(-FAR_OFF, fmin(frame.bottom - up * (frame.bottom - frame.top), FAR_OFF))};
}

/* How many earlier series have the same style. */
static int rank_in_style(const Plot *plot, int index)
{
    int rank = 0;
    for (int i = 0; i < index; i++) {
        rank += plot->series[i].style == plot->series[index].style;
    }
    return rank;
}

/* Widens a fitted x axis, so that a bar or a mark at its end shows whole. */
static void fit_axes(Figure *figure)
{
    const Plot *plot = figure->plot;
    figure->x = plot_x_scale(plot, X_TICKS);
    figure->y = plot_y_scale(plot, Y_TICKS);
    const double span = figure->x.max - figure->x.min;
    double step = span / 4;
    double margin = 0;
    for (int i = 0; i < plot->series_count; i++) {
        const Series *series = &plot->series[i];
        figure->bar_series += series->style == SERIES_BARS;
        margin = series->style == SERIES_POINTS ? span / 60 : margin;
        for (int k = 1; series->style == SERIES_BARS && k < series->count; k++) {
            const double gap = fabs(series->points[k].x - series->points[k - 1].x);
            step = gap > 0 ? fmin(step, gap) : step;
        }
    }
    figure->bar_step = figure->bar_series > 0 ? step : 0;
    if (!(plot->x.min < plot->x.max)) {
        margin = fmax(margin, 0.7 * figure->bar_step);
        figure->x.min -= margin;
        figure->x.max += margin;
        figure->x.first_tick = ceil(figure->x.min / figure->x.step - 1e-9) * figure->x.step;
    }
}

/* Every tick of an axis has the same decimals and, if its numbers are long, the same prefix. */
static NumberText tick_text(PlotScale scale, double value)
{
    static const char *const prefixes[] = {"", " k", " M", " G", " T"};
    const double largest = fmax(fabs(scale.min), fabs(scale.max));
    const int thousands = largest >= 1e5 ? int_min((int)(log10(largest) / 3), 4) : 0;
    const double unit = pow(1000, thousands);
    const int decimals = int_max(0, (int)ceil(-log10(scale.step / unit) - 1e-9));
    NumberText label;
    if (fabs(value) < scale.step * 1e-6) {
        return (NumberText){"0"};
    }
    if (decimals > 6 || largest >= 1e15) {
        snprintf(label.text, sizeof label.text, "%.8g", value);
    } else {
        snprintf(label.text, sizeof label.text, "%s%.*f%s", value < 0 ? "\u2212" : "", decimals,
                 fabs(value) / unit, prefixes[thousands]);
    }
    return label;
}

static void draw_ticks(const Figure *figure, bool vertical)
{
    const PlotScale scale = vertical ? figure->y : figure->x;
    const Box frame = figure->frame;
    for (int i = 0; i < MAX_TICKS; i++) {
        const double value = scale.first_tick + i * scale.step;
        if (!(value <= scale.max + scale.step * 1e-6)) {
            break;
        }
        const Pixel at = pixel_of(figure, (PlotPoint){value, value});
        text_format(figure->out, "<path d=\"M%.1f,%.1f%c%.1f\" stroke=\"#e2e5ea\"/>",
                    vertical ? frame.left : at.x, vertical ? at.y : frame.top, vertical ? 'H' : 'V',
                    vertical ? frame.right : frame.bottom);
        (vertical ? svg_y_tick : svg_x_tick)(figure->out, frame, vertical ? at.y : at.x,
                                             tick_text(scale, value).text);
    }
}

/* Opens a path in the series' style, up to its data. */
static void begin_path(const Figure *figure, int index)
{
    const char *colour = colours[index % COUNT_OF(colours)];
    if (figure->plot->series[index].style == SERIES_LINE) {
        text_format(figure->out,
                    "<path fill=\"none\" stroke=\"%s\" stroke-width=\"1.8\" "
                    "stroke-dasharray=\"%s\" d=\"",
                    colour, dashes[rank_in_style(figure->plot, index) % COUNT_OF(dashes)]);
    } else {
        text_format(figure->out, "<path fill=\"%s\" fill-opacity=\"0.85\" d=\"", colour);
    }
}

static void add_mark(const Figure *figure, int index, Pixel at)
{
    text_format(figure->out, "M%.1f,%.1f%s", at.x, at.y,
                shapes[rank_in_style(figure->plot, index) % COUNT_OF(shapes)]);
}

static void add_bar(const Figure *figure, int index, PlotPoint point)
{
    const double width = 0.88 * figure->bar_step / figure->bar_series;
    const double x =
        point.x + width * (rank_in_style(figure->plot, index) - figure->bar_series / 2.0);
    const Pixel foot = pixel_of(figure, (PlotPoint){x, 0});
    const Pixel head = pixel_of(figure, (PlotPoint){x + width, point.y});
    text_format(figure->out, "M%.1f,%.1fV%.1fH%.1fV%.1fZ", foot.x, foot.y, head.y,
                fmax(head.x, foot.x + 1), foot.y);
}

static void draw_series(const Figure *figure, int index)
{
    const Series *series = &figure->plot->series[index];
    SvgPen pen = {.out = figure->out, .box = figure->frame};
    begin_path(figure, index);
    for (int k = 0; k < series->count; k++) {
        const PlotPoint point = series->points[k];
        if (isnan(point.x) || isnan(point.y)) {
            svg_pen_lift(&pen, false);
        } else if (series->style == SERIES_LINE) {
            svg_pen_to(&pen, pixel_of(figure, point));
        } else if (series->style == SERIES_POINTS) {
            add_mark(figure, index, pixel_of(figure, point));
        } else {
            add_bar(figure, index, point);
        }
    }
    svg_pen_lift(&pen, false);
    text_add(figure->out, "\"/>\n");
}

static void draw_key(const Figure *figure, int index, Pixel at)
{
    const Series *series = &figure->plot->series[index];
    begin_path(figure, index);
    if (series->style == SERIES_POINTS) {
        add_mark(figure, index, (Pixel){at.x + KEY_WIDTH / 2.0, at.y - 4});
    } else {
        text_format(figure->out, "M%.1f,%.1f%s", at.x, at.y - 4,
                    series->style == SERIES_LINE ? "h28" : "m6,-6h16v12h-16z");
    }
    text_add(figure->out, "\"/>\n");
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
    Figure figure = {.plot = plot, .out = out, .frame = {92, 52, SVG_WIDTH - 36, 500}};
    Pixel keys[MAX_PLOT_SERIES] = {{0}};
    fit_axes(&figure);
    svg_begin(out, place_keys(&figure, keys) + SVG_MARGIN, figure.frame, title);
    draw_ticks(&figure, false);
    draw_ticks(&figure, true);
    svg_axis_titles(out, figure.frame, plot->x.label, plot->y.label);
    svg_box(out, figure.frame, "fill=\"none\" stroke=\"" SVG_FAINT_INK "\"");
    text_add(out, "<g clip-path=\"url(#frame)\">\n");
    for (int i = 0; i < plot->series_count; i++) {
        draw_series(&figure, i);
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
