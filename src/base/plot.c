#include "beamplan/base/plot.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/memory.h"
#include "beamplan/base/utf8.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_TICKS = 100, MOST_DECIMALS = 6 };

static const char *const prefixes[] = {"", "k", "M", "G", "T"};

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
    copy->x_unit = plot->x_unit;
    for (int i = 0; i < plot->series_count; i++) {
        const Series *series = &plot->series[i];
        plot_series(copy, series->style, "%s", series->name);
        for (int k = 0; k < series->count; k++) {
            plot_point(copy, series->points[k].x, series->points[k].y);
        }
    }
}

/* What one axis must hold. */
typedef struct {
    double min;
    double max;
    bool whole; /* every value is a whole number */
    bool fixed; /* by the axis's own limits */
} AxisRange;

static AxisRange range_of(const Plot *plot, bool vertical)
{
    const PlotAxis *axis = vertical ? &plot->y : &plot->x;
    AxisRange range = {INFINITY, -INFINITY, true, false};
    for (int i = 0; i < plot->series_count; i++) {
        const Series *series = &plot->series[i];
        for (int k = 0; k < series->count; k++) {
            const PlotPoint point = series->points[k];
            if (isfinite(point.x) && isfinite(point.y)) {
                const double value = vertical ? point.y : point.x;
                const double base = vertical && series->style == SERIES_BARS ? 0 : value;
                range.min = fmin(range.min, fmin(value, base));
                range.max = fmax(range.max, fmax(value, base));
                range.whole &= value == round(value);
            }
        }
    }
    if (axis->min < axis->max) {
        return (AxisRange){axis->min, axis->max, range.whole && axis->max - axis->min >= 1, true};
    }
    if (range.min > range.max) {
        return (AxisRange){0, 1, false, false};
    }
    if (range.max - range.min <= 1e-9 * fabs(range.max)) {
        const double margin = fmax(0.1 * fabs(range.max), 0.5);
        return (AxisRange){range.min - margin, range.max + margin, range.whole, false};
    }
    return range;
}

double plot_round_step(double rough)
{
    const double decade = pow(10, floor(log10(rough)));
    const double ratio = rough / decade;
    return decade * (ratio <= 1 ? 1 : ratio <= 2 ? 2 : ratio <= 5 ? 5 : 10);
}

double plot_bar_step(const Plot *plot)
{
    const AxisRange range = range_of(plot, false);
    double step = 0;
    for (int i = 0; i < plot->series_count; i++) {
        const Series *series = &plot->series[i];
        if (series->style == SERIES_BARS) {
            step = step > 0 ? step : (range.max - range.min) / 4;
            for (int k = 1; k < series->count; k++) {
                const double gap = fabs(series->points[k].x - series->points[k - 1].x);
                step = gap > 0 ? fmin(step, gap) : step;
            }
        }
    }
    return step;
}

static void widen(AxisRange *range, double extra)
{
    range->min -= extra / 2;
    range->max += extra / 2;
}

/* Where the label's unit starts, if that is one that takes a prefix; otherwise NULL. */
static const char *scalable_unit(const char *label)
{
    const char *space = strrchr(label, ' ');
    const char *unit = space ? space + 1 : label;
    return strcmp(unit, "bit/s") == 0 || strcmp(unit, "Hz") == 0 ? unit : NULL;
}

/* Unless that would leave much of a low plot empty, and it has two ticks without. */
static void extend_to_ticks(PlotScale *scale)
{
    const double low = floor(scale->min / scale->step) * scale->step;
    const double high = ceil(scale->max / scale->step) * scale->step;
    const bool has_two = floor(scale->max / scale->step) > ceil(scale->min / scale->step);
    const double most = has_two ? (scale->max - scale->min) / 4 : INFINITY;
    scale->min = scale->min - low <= most ? low : scale->min;
    scale->max = high - scale->max <= most ? high : scale->max;
}

static PlotScale make_scale(AxisRange range, const char *label, int ticks, bool ends_on_ticks)
{
    PlotScale scale = {.min = range.min, .max = range.max};
    scale.step = fmax(plot_round_step((range.max - range.min) / int_max(ticks, 1)), range.whole);
    if (ends_on_ticks) {
        extend_to_ticks(&scale);
    }
    scale.first_tick = ceil(scale.min / scale.step - 1e-9) * scale.step;
    const char *unit = scalable_unit(label);
    const double largest = fmax(fabs(scale.min), fabs(scale.max));
    scale.prefixed = unit != NULL;
    if (largest >= (unit ? 1e3 : 1e5)) {
        scale.thousands = (int)fmin(log10(largest) / 3, COUNT_OF(prefixes) - 1);
    }
    snprintf(scale.label, sizeof scale.label, "%.*s%s%s",
             (int)(unit ? unit - label : PLOT_LABEL_SIZE - 1), label,
             unit ? prefixes[scale.thousands] : "", unit ? unit : "");
    return scale;
}

PlotScales plot_scales(const Plot *plot, PlotRoom room)
{
    AxisRange x = range_of(plot, false);
    AxisRange y = range_of(plot, true);
    const bool keeps_shape = plot->x_unit > 0;
    if (keeps_shape) {
        const double slack = 1.06;
        const double per_length = slack * fmax((x.max - x.min) * plot->x_unit / room.width,
                                               (y.max - y.min) / room.height);
        widen(&x, per_length * room.width / plot->x_unit - (x.max - x.min));
        widen(&y, per_length * room.height - (y.max - y.min));
    } else if (room.x_margin && !x.fixed) {
        bool marked = false;
        for (int i = 0; i < plot->series_count; i++) {
            marked |= series_has_markers(&plot->series[i]);
        }
        widen(&x, fmax(marked ? (x.max - x.min) / 30 : 0, 1.4 * plot_bar_step(plot)));
    }
    return (PlotScales){make_scale(x, plot->x.label, room.x_ticks, false),
                        make_scale(y, plot->y.label, room.y_ticks, !y.fixed && !keeps_shape)};
}

bool plot_tick(const PlotScale *scale, int index, double *value, NumberText *text)
{
    const double unit = pow(1000, scale->thousands);
    const double decimals = fmax(ceil(-log10(scale->step / unit) - 1e-9), 0);
    *value = scale->first_tick + index * scale->step;
    if (index >= MAX_TICKS || !(*value <= scale->max + 1e-6 * scale->step)) {
        return false;
    }
    const char *prefix = scale->prefixed ? "" : prefixes[scale->thousands];
    if (fabs(*value) < 1e-6 * scale->step) {
        *value = 0;
        *text = (NumberText){"0"};
    } else if (decimals > MOST_DECIMALS || fabs(*value / unit) >= 1e6) {
        snprintf(text->text, sizeof text->text, "%.10g%s", *value / unit, prefix);
    } else {
        snprintf(text->text, sizeof text->text, "%.*f%s", (int)decimals, *value / unit, prefix);
    }
    return true;
}
