#include "beamplan/base/plot.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/memory.h"
#include "beamplan/base/utf8.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

void plot_free(Plot *plot)
{
    for (int i = 0; i < plot->series_count; i++) {
        free(plot->series[i].points);
    }
    *plot = (Plot){0};
}

void plot_begin(Plot *plot, const char *x_label, const char *y_label, const char *title_format, ...)
{
    plot_free(plot);
    snprintf(plot->x.label, PLOT_LABEL_SIZE, "%s", x_label);
    snprintf(plot->y.label, PLOT_LABEL_SIZE, "%s", y_label);
    va_list arguments;
    va_start(arguments, title_format);
    vsnprintf(plot->title, PLOT_LABEL_SIZE, title_format, arguments);
    va_end(arguments);
    utf8_mend(plot->title);
}

void plot_series(Plot *plot, SeriesStyle style, const char *name_format, ...)
{
    if (plot->series_count == MAX_PLOT_SERIES) {
        plot->failed = true;
        return;
    }
    Series *series = &plot->series[plot->series_count++];
    *series = (Series){.style = style};
    va_list arguments;
    va_start(arguments, name_format);
    vsnprintf(series->name, PLOT_LABEL_SIZE, name_format, arguments);
    va_end(arguments);
    utf8_mend(series->name);
}

void plot_point(Plot *plot, double x, double y)
{
    if (plot->failed) {
        return;
    }
    Series *series = &plot->series[plot->series_count - 1];
    PlotPoint *points =
        array_grow(series->points, &series->capacity, series->count + 1, sizeof *points);
    if (!points) {
        plot->failed = true;
        return;
    }
    series->points = points;
    points[series->count++] = (PlotPoint){x, y};
}

void plot_copy(Plot *copy, const Plot *plot)
{
    plot_begin(copy, "", "", "%s", plot->title);
    copy->x = plot->x;
    copy->y = plot->y;
    for (int i = 0; i < plot->series_count; i++) {
        const Series *series = &plot->series[i];
        plot_series(copy, series->style, "%s", series->name);
        for (int k = 0; k < series->count; k++) {
            plot_point(copy, series->points[k].x, series->points[k].y);
        }
    }
}

static PlotScale fit_data(const Plot *plot, bool vertical)
{
    PlotScale scale = {.min = INFINITY, .max = -INFINITY};
    for (int i = 0; i < plot->series_count; i++) {
        const Series *series = &plot->series[i];
        for (int k = 0; k < series->count; k++) {
            const PlotPoint point = series->points[k];
            if (isfinite(point.x) && isfinite(point.y)) {
                const double value = vertical ? point.y : point.x;
                const double base = vertical && series->style == SERIES_BARS ? 0 : value;
                scale.min = fmin(scale.min, fmin(value, base));
                scale.max = fmax(scale.max, fmax(value, base));
            }
        }
    }
    if (scale.min > scale.max) {
        return (PlotScale){.min = 0, .max = 1};
    }
    if (scale.max - scale.min <= 1e-9 * fabs(scale.max)) {
        const double margin = fmax(0.1 * fabs(scale.max), 0.5);
        return (PlotScale){.min = scale.min - margin, .max = scale.max + margin};
    }
    return scale;
}

static PlotScale make_scale(const Plot *plot, bool vertical, int ticks)
{
    const PlotAxis *axis = vertical ? &plot->y : &plot->x;
    const bool fixed = axis->min < axis->max;
    PlotScale scale =
        fixed ? (PlotScale){.min = axis->min, .max = axis->max} : fit_data(plot, vertical);
    const double rough = (scale.max - scale.min) / int_max(ticks, 1);
    const double decade = pow(10, floor(log10(rough)));
    const double ratio = rough / decade;
    scale.step = decade * (ratio <= 1 ? 1 : ratio <= 2 ? 2 : ratio <= 5 ? 5 : 10);
    if (vertical && !fixed) {
        scale.min = floor(scale.min / scale.step) * scale.step;
        scale.max = ceil(scale.max / scale.step) * scale.step;
    }
    scale.first_tick = ceil(scale.min / scale.step - 1e-9) * scale.step + 0.0; /* not -0 */
    return scale;
}

PlotScale plot_x_scale(const Plot *plot, int ticks)
{
    return make_scale(plot, false, ticks);
}

PlotScale plot_y_scale(const Plot *plot, int ticks)
{
    return make_scale(plot, true, ticks);
}
