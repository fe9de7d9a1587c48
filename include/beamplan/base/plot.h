/* Series to be drawn, by the plot pane or into an SVG file. */
#ifndef BEAMPLAN_BASE_PLOT_H
#define BEAMPLAN_BASE_PLOT_H

#include "beamplan/base/error.h"

enum { PLOT_LABEL_SIZE = 96, MAX_PLOT_SERIES = 16 };

typedef enum { SERIES_LINE, SERIES_POINTS, SERIES_BARS } SeriesStyle;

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
    char label[PLOT_LABEL_SIZE]; /* with its unit, such as "gain, dB" */
    double min;                  /* equal limits mean "fit the data" */
    double max;
} PlotAxis;

/* Running out of memory sets `failed`. */
typedef struct {
    char title[PLOT_LABEL_SIZE];
    PlotAxis x;
    PlotAxis y;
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
} PlotScale;

void plot_free(Plot *plot);
void plot_begin(Plot *plot, const char *x_label, const char *y_label, const char *title_format, ...)
    PRINTF_LIKE(4);

/* Starts a series; plot_point adds to the latest. More than MAX_PLOT_SERIES sets `failed`. */
void plot_series(Plot *plot, SeriesStyle style, const char *name_format, ...) PRINTF_LIKE(3);
void plot_point(Plot *plot, double x, double y);

/* Sets `failed` in `copy` if memory runs out. */
void plot_copy(Plot *copy, const Plot *plot);

/* Limits that hold the data, or the axis's own, with about `ticks` round steps. */
PlotScale plot_x_scale(const Plot *plot, int ticks);
PlotScale plot_y_scale(const Plot *plot, int ticks);

#endif
