#include "chart.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/memory.h"
#include "beamplan/base/quantity.h"
#include "beamplan/ui/terminal/canvas.h"

#include <stdlib.h>

/* A chart this tall has rows of its own for the legend and for the numbers under its axis. */
enum { ROOMY = 10, SAMPLE_WIDTH = 2 };

typedef struct {
    const Plot *plot;
    Box area; /* inside the axes */
    PlotScale x;
    PlotScale y;
} Frame;

static Stroke stroke_of(int series)
{
    static const uint8_t gaps[] = {0x00, 0xAA, 0xCC, 0xE0, 0xEE, 0x88};
    static const char letters[] = {'\0', '.', ':', '+', '~', '='};
    return (Stroke){theme_series(series), gaps[series % COUNT_OF(gaps)],
                    letters[series % COUNT_OF(letters)]};
}

static uint32_t marker_of(const Plot *plot, int series)
{
    static const char markers[] = "ox*+@%";
    int earlier = 0;
    for (int i = 0; i < series; i++) {
        earlier += series_has_markers(&plot->series[i]);
    }
    return (uint32_t)markers[earlier % (COUNT_OF(markers) - 1)];
}

/* The limits fall on the outermost dots. */
static Spot spot_of(const Frame *frame, PlotPoint point)
{
    const double across = (point.x - frame->x.min) / (frame->x.max - frame->x.min);
    const double down = (frame->y.max - point.y) / (frame->y.max - frame->y.min);
    return (Spot){across * (frame->area.width - 0.5) - 0.25,
                  down * (frame->area.height - 0.25) - 0.375};
}

static int label_width(const PlotScale *scale)
{
    int width = 0;
    double value;
    NumberText label;
    for (int i = 0; plot_tick(scale, i, &value, &label); i++) {
        width = int_max(width, draw_width(label.text));
    }
    return width;
}

static void draw_axes(Box box, const Frame *frame, bool roomy)
{
    const Box area = frame->area;
    const int left = area.x - box.x - 1;
    const int top = area.y - box.y;
    const int bottom = top + area.height;
    double value;
    NumberText label;
    draw_fill(box_part(box, left, top, 1, area.height), INK_FAINT, theme_glyph(GLYPH_UPRIGHT));
    draw_fill(box_part(box, left, bottom, box.width, 1), INK_FAINT, theme_glyph(GLYPH_ACROSS));
    draw_glyph(box, left, bottom, INK_FAINT, GLYPH_CORNER);
    for (int i = 0, last = -1; plot_tick(&frame->y, i, &value, &label); i++) {
        const int y = top + (int)lround(spot_of(frame, (PlotPoint){0, value}).y);
        if (y != last) {
            draw_right(box, left, y, INK_PLAIN, "%s", label.text);
            draw_glyph(box, left, y, INK_FAINT, GLYPH_TEE_LEFT);
        }
        last = y;
    }
    for (int i = 0, end = -1; plot_tick(&frame->x, i, &value, &label); i++) {
        const int x = left + 1 + (int)lround(spot_of(frame, (PlotPoint){value, 0}).x);
        const int width = draw_width(label.text);
        const int start = int_min(x - width / 2, box.width - width);
        if (roomy) {
            draw_glyph(box, x, bottom, INK_FAINT, GLYPH_TEE_DOWN);
        }
        if (start > end) {
            end = draw_text(box, start, bottom + roomy, INK_PLAIN, label.text);
        }
    }
}

static void draw_bars(const Frame *frame, const Series *series, Role role)
{
    const Box area = frame->area;
    const double base = spot_of(frame, (PlotPoint){0, fmax(frame->y.min, 0)}).y;
    double width = area.width / 4.0;
    for (int i = 1; i < series->count; i++) {
        width = fmin(width, fabs(spot_of(frame, series->points[i]).x -
                                 spot_of(frame, series->points[i - 1]).x));
    }
    for (int i = 0; i < series->count; i++) {
        const Spot tip = spot_of(frame, series->points[i]);
        int x;
        int y;
        if (!spot_cell((Spot){tip.x - width / 2 + 0.5, fmax(fmin(tip.y, area.height - 1), 0)}, area,
                       area.width, &x, &y) ||
            !isfinite(tip.y) || tip.y == base) {
            continue;
        }
        const int columns = int_max((int)floor(tip.x + width / 2 + 1) - x - (width >= 3), 1);
        const int foot = (int)lround(fmax(base, 0));
        draw_fill(box_part(area, x, int_min(y, foot), columns, abs(foot - y) + 1), role,
                  theme_glyph(GLYPH_BLOCK));
        if (tip.y < base && tip.y > y) {
            draw_fill(box_part(area, x, y, columns, 1), role, theme_glyph(GLYPH_HALF_BLOCK));
        }
    }
}

/* Bars lie under lines and lines under points. The first line is on top of the others. */
static void draw_series(const Frame *frame)
{
    const Plot *plot = frame->plot;
    Canvas canvas = canvas_begin(frame->area);
    for (int s = plot->series_count - 1; s >= 0; s--) {
        const Series *series = &plot->series[s];
        canvas.stroke = stroke_of(s);
        if (series->style == SERIES_BARS) {
            draw_bars(frame, series, theme_series(s));
        }
        for (int i = 0; series_has_line(series) && i < series->count; i++) {
            const Spot spot = spot_of(frame, series->points[i]);
            canvas_line(&canvas, spot_of(frame, series->points[int_max(i - 1, 0)]), spot);
            canvas_dot(&canvas, spot);
        }
    }
    canvas_end(&canvas);
    for (int s = 0; s < plot->series_count; s++) {
        const Series *series = &plot->series[s];
        for (int i = 0, x, y; series_has_markers(series) && i < series->count; i++) {
            if (spot_cell(spot_of(frame, series->points[i]), frame->area, 0, &x, &y)) {
                draw_char(frame->area, x, y, theme_series(s), marker_of(plot, s));
            }
        }
    }
}

static void draw_sample(Box box, const Plot *plot, int series)
{
    const SeriesStyle style = plot->series[series].style;
    if (series_has_line(&plot->series[series])) {
        Canvas canvas = canvas_begin(box);
        canvas.stroke = stroke_of(series);
        canvas_line(&canvas, (Spot){-0.25, 0}, (Spot){SAMPLE_WIDTH - 0.75, 0});
        canvas_end(&canvas);
    }
    if (style != SERIES_LINE) {
        draw_char(box, SAMPLE_WIDTH - 1, 0, theme_series(series),
                  style == SERIES_BARS ? theme_glyph(GLYPH_BLOCK) : marker_of(plot, series));
    }
}

static int entry_width(const Plot *plot, int series)
{
    return SAMPLE_WIDTH + 1 + draw_width(plot->series[series].name);
}

/* To the right if one row holds it. With only one row the first series go unnamed, since they need
 * it least. Returns the rows that it takes. */
static int draw_legend(Box box, const Plot *plot, int most_rows)
{
    int first = plot->series_count;
    int x = box.width + 2;
    int y = 0;
    while (first > 0 && entry_width(plot, first - 1) + 2 <= x) {
        x -= entry_width(plot, --first) + 2;
    }
    if (first > 0 && most_rows > 1) {
        first = x = 0;
    }
    for (int s = first; s < plot->series_count && plot->series_count > 1; s++) {
        const int width = entry_width(plot, s);
        if (x > 0 && x + width > box.width) {
            if (y + 1 >= most_rows) {
                draw_glyph(box, x - 2, y, INK_FAINT, GLYPH_MORE);
                break;
            }
            x = 0;
            y++;
        }
        draw_sample(box_part(box, x, y, SAMPLE_WIDTH, 1), plot, s);
        draw_text(box, x + SAMPLE_WIDTH + 1, y, INK_FAINT, plot->series[s].name);
        x += width + 2;
    }
    return y + 1;
}

/* The numbers beside the y axis take room from the plot, which may change them: so twice. */
static Frame fit_frame(const Plot *plot, Box box)
{
    Frame frame = {.plot = plot, .area = box};
    for (int pass = 0; pass < 2; pass++) {
        const Box area = frame.area;
        const PlotScales scales = plot_scales(
            plot, (PlotRoom){int_max(area.width, 1), 2 * int_max(area.height, 1),
                             int_max(area.width / 8, 2), int_max(area.height / 2, 3), false});
        frame = (Frame){plot, box_part(box, label_width(&scales.y) + 1, 0, box.width, box.height),
                        scales.x, scales.y};
    }
    return frame;
}

void chart_draw(Box box, const Plot *plot)
{
    const bool roomy = box.height >= ROOMY;
    const int after_label = draw_width(plot->y.label) + 3; /* it may gain a prefix */
    const int top = roomy ? draw_legend(box_part(box, after_label, 0, box.width, box.height), plot,
                                        box.height / 5)
                          : 0;
    const int rows = box.height - top - 2 - roomy;
    const Frame frame = fit_frame(plot, box_part(box, 0, top, box.width, rows));
    if (frame.area.width < 2 || frame.area.height < 1 || !isfinite(frame.x.step + frame.y.step)) {
        return;
    }
    draw_axes(box, &frame, roomy);
    if (!roomy && rows >= 4) { /* under the curves, which matter more */
        const Box area = frame.area;
        draw_legend(box_part(area, area.width / 4, 0, area.width, 1), plot, 1);
    }
    draw_series(&frame);
    const int last = box.height - 1;
    const int start = draw_right(box, box.width - 2, last, INK_FAINT, "%s", frame.x.label);
    draw_glyph(box, box.width - 1, last, INK_FAINT, GLYPH_RIGHT);
    if (roomy) {
        draw_text(box, 0, 0, INK_FAINT, frame.y.label);
    } else {
        draw_glyph(box, 0, last, INK_FAINT, GLYPH_UP);
        draw_cut(box, 2, last, start - 3, INK_FAINT, frame.y.label);
    }
}
