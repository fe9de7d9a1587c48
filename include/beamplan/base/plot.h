/* Series to be drawn, by the plot pane or into an SVG file. */
#ifndef BEAMPLAN_BASE_PLOT_H
#define BEAMPLAN_BASE_PLOT_H

#include "beamplan/base/quantity.h"

enum { PLOT_LABEL_SIZE = 96, MAX_PLOT_SERIES = 16 };

typedef enum {
    SERIES_LINE,
    SERIES_POINTS,
    SERIES_BARS,
    SERIES_MARKED, /* a line through a few results, with a marker on each */
} SeriesStyle;

typedef struct {
    double x;
    double y; /* NaN breaks a line */
} PlotPoint;

typedef struct {
    char name[PLOT_LABEL_SIZE];
    SeriesStyle style;
    PlotPoint *points;
    int count;
    int capacity;
} Series;

typedef struct {
    char label[PLOT_LABEL_SIZE]; /* ends in its unit: "gain, dB", "rate, bit/s" */
    double min;                  /* equal limits mean "fit the data" */
    double max;
} PlotAxis;

/* Running out of memory sets `failed`. */
typedef struct {
    char title[PLOT_LABEL_SIZE];
    PlotAxis x;
    PlotAxis y;
    double x_unit; /* its length in units of y, for a plot that keeps its shape; otherwise 0 */
    Series series[MAX_PLOT_SERIES];
    int series_count;
    bool failed;
} Plot;

/* An axis's limits, and ticks at `first_tick` + n * `step` within them. */
typedef struct {
    double min;
    double max;
    double first_tick;
    double step;
    int thousands; /* the ticks' numbers are in units of 1000 to this power */
    bool prefixed; /* the label says so, as in "rate, Gbit/s"; otherwise each tick does */
    char label[PLOT_LABEL_SIZE + 1];
} PlotScale;

typedef struct {
    PlotScale x;
    PlotScale y;
} PlotScales;

/* What there is between the axes. The two lengths are in any one unit. */
typedef struct {
    double width;
    double height;
    int x_ticks;
    int y_ticks;
    bool x_margin; /* so that a bar or a marker at either end shows whole */
} PlotRoom;

void plot_free(Plot *plot);
void plot_begin(Plot *plot, const char *x_label, const char *y_label, const char *title_format, ...)
    PRINTF_LIKE(4);

/* Starts a series; plot_point adds to the latest. More than MAX_PLOT_SERIES sets `failed`. */
void plot_series(Plot *plot, SeriesStyle style, const char *name_format, ...) PRINTF_LIKE(3);
void plot_point(Plot *plot, double x, double y);

/* Sets `failed` in `copy` if memory runs out. */
void plot_copy(Plot *copy, const Plot *plot);

static inline bool series_has_line(const Series *series)
{
    return series->style == SERIES_LINE || series->style == SERIES_MARKED;
}

static inline bool series_has_markers(const Series *series)
{
    return series->style == SERIES_POINTS || series->style == SERIES_MARKED;
}

/* Limits that hold the data, or the axes' own, with round steps: whole ones for whole numbers. */
PlotScales plot_scales(const Plot *plot, PlotRoom room);

/* False past the last. Every tick of an axis has the same decimals. */
bool plot_tick(const PlotScale *scale, int index, double *value, NumberText *text);

/* The least distance between two bars of a series, in units of x; 0 with no bars. */
double plot_bar_step(const Plot *plot);

/* The least of 1, 2 and 5 times a power of ten that is at least `rough`. */
double plot_round_step(double rough);

#endif
