#include "sweep_plot.h"

#include "beamplan/format/column_label.h"
#include "figure_table.h"

#include <stdlib.h>

typedef struct {
    Result *result;
    const Sweep *sweep;
    int first_point;
    int axis;  /* along x */
    int words; /* of its values, those that are no number */
} Drawing;

static bool is_number(const char *text)
{
    char *end;
    strtod(text, &end);
    return *end == '\0';
}

static bool is_all_words(const Drawing *drawing)
{
    return drawing->words == drawing->sweep->axes[drawing->axis].count;
}

/* Words stand at 0, 1, 2 and so on, and the label says which is which. */
static void label_x(const Drawing *drawing, Text *label)
{
    const SweepAxis *axis = &drawing->sweep->axes[drawing->axis];
    const char *unit = unit_symbol(sweep_axis_range(axis).unit);
    text_add(label, sweep_axis_name(axis));
    for (int i = 0; is_all_words(drawing) && i < axis->count; i++) {
        text_format(label, "%s%d = %s", i > 0 ? "; " : ": ", i, axis->values[i].text);
    }
    if (!is_all_words(drawing) && *unit) {
        text_format(label, ", %s", unit);
    }
}

static void begin(const Drawing *drawing, ColumnLabel figure)
{
    Text x_label = {0};
    Text y_label = {0};
    label_x(drawing, &x_label);
    text_format(&y_label, "%s%s%s", figure.name, *figure.unit ? ", " : "", figure.unit);
    plot_begin(&drawing->result->plot, text_string(&x_label), text_string(&y_label),
               "%s against %s", figure.name, sweep_axis_name(&drawing->sweep->axes[drawing->axis]));
    text_free(&x_label);
    text_free(&y_label);
}

static void begin_line(const Drawing *drawing, int row, const char *figure_name)
{
    Text name = {0};
    for (int axis = 0; axis < drawing->axis; axis++) {
        text_format(&name, "%s%s=%s", axis ? " " : "", sweep_axis_name(&drawing->sweep->axes[axis]),
                    sweep_value(drawing->sweep, axis, drawing->first_point + row));
    }
    plot_series(&drawing->result->plot, is_all_words(drawing) ? SERIES_POINTS : SERIES_MARKED, "%s",
                drawing->axis > 0 ? text_string(&name) : figure_name);
    text_free(&name);
}

static void draw_column(const Drawing *drawing, const char *key)
{
    const Table *table = &drawing->result->table;
    Plot *plot = &drawing->result->plot;
    const int column = figure_table_find(table, key);
    for (int row = 0; row < table_rows(table); row++) {
        const int place = (drawing->first_point + row) % drawing->sweep->axes[drawing->axis].count;
        if (row == 0 || place == 0) {
            if (plot->series_count == MAX_PLOT_SERIES) {
                result_warn(drawing->result, "the plot shows only the first %d lines",
                            MAX_PLOT_SERIES);
                return;
            }
            begin_line(drawing, row, column_label(key).name);
        }
        const double x =
            is_all_words(drawing) ? place : figure_table_number(table, row, drawing->axis);
        if (!isnan(x)) { /* a word among numbers has no place on the axis */
            plot_point(plot, x, figure_table_number(table, row, column));
        }
    }
}

void sweep_plot(Result *result, const Sweep *sweep, int first_point, const char *key)
{
    Drawing drawing = {result, sweep, first_point, .axis = sweep->axis_count - 1};
    while (drawing.axis > 0 && sweep->axes[drawing.axis].count == 1) {
        drawing.axis--;
    }
    for (int i = 0; i < sweep->axes[drawing.axis].count; i++) {
        drawing.words += !is_number(sweep->axes[drawing.axis].values[i].text);
    }
    begin(&drawing, column_label(key));
    draw_column(&drawing, key);
    if (drawing.axis == 0 && strcmp(key, "delivered_bps") == 0) {
        draw_column(&drawing, "asked_bps");
    }
}
