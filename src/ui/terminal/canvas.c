#include "beamplan/ui/terminal/canvas.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/memory.h"

#include <stdlib.h>

enum { DOTS_ACROSS = 2, DOTS_DOWN = 4, BRAILLE_BLANK = 0x2800 };

static const uint8_t dot_bits[DOTS_DOWN][DOTS_ACROSS] = {{1, 8}, {2, 16}, {4, 32}, {64, 128}};

Canvas canvas_begin(Box box)
{
    return (Canvas){
        .box = box, .cells = NEW_ARRAY(CanvasCell, box.width * box.height), .last_dot = -1};
}

void canvas_dot(Canvas *canvas, Spot spot)
{
    const Box box = canvas->box;
    const Spot corner = {spot.x + 0.5, spot.y + 0.5};
    if (!(canvas->cells && corner.x >= 0 && corner.x < box.width && corner.y >= 0 &&
          corner.y < box.height)) {
        return;
    }
    const int x = (int)(corner.x * DOTS_ACROSS);
    const int y = (int)(corner.y * DOTS_DOWN);
    const int dot = y * box.width * DOTS_ACROSS + x;
    canvas->dot_count += dot != canvas->last_dot;
    canvas->last_dot = dot;
    if (!theme_has_braille() || !(canvas->stroke.gaps >> canvas->dot_count % 8 & 1)) {
        CanvasCell *cell = &canvas->cells[y / DOTS_DOWN * box.width + x / DOTS_ACROSS];
        cell->dots |= dot_bits[y % DOTS_DOWN][x % DOTS_ACROSS];
        cell->stroke = canvas->stroke;
    }
}

/* Narrows the part of a line, `first` to `last`, to where one coordinate is on the canvas. */
static void clip(double from, double step, int size, double *first, double *last)
{
    if (step != 0) {
        const double low = (-1 - from) / step;
        const double high = (size - from) / step;
        *first = fmax(*first, fmin(low, high));
        *last = fmin(*last, fmax(low, high));
    }
}

void canvas_line(Canvas *canvas, Spot from, Spot to)
{
    const Spot step = {to.x - from.x, to.y - from.y};
    double first = 0;
    double last = 1;
    clip(from.x, step.x, canvas->box.width, &first, &last);
    clip(from.y, step.y, canvas->box.height, &first, &last);
    if (!isfinite(step.x + step.y) || first > last) {
        return;
    }
    const double length = fmax(fabs(step.x) * DOTS_ACROSS, fabs(step.y) * DOTS_DOWN);
    const int dots = (int)(length * (last - first)) + 1;
    for (int i = 0; i <= dots; i++) {
        const double along = first + (last - first) * i / dots;
        canvas_dot(canvas, (Spot){from.x + along * step.x, from.y + along * step.y});
    }
}

/* By how high the dots reach, and which way they lean. */
static uint32_t ascii_shape(uint8_t dots)
{
    int top = DOTS_DOWN;
    int bottom = 0;
    int counts[DOTS_ACROSS] = {0};
    int depths[DOTS_ACROSS] = {0};
    for (int i = 0; i < DOTS_DOWN * DOTS_ACROSS; i++) {
        const int row = i / DOTS_ACROSS;
        if (dots & dot_bits[row][i % DOTS_ACROSS]) {
            top = int_min(top, row);
            bottom = row;
            counts[i % DOTS_ACROSS]++;
            depths[i % DOTS_ACROSS] += row;
        }
    }
    if (bottom - top >= 2) {
        const int lean = depths[0] * counts[1] - depths[1] * counts[0];
        return lean > 0 ? '/' : lean < 0 ? '\\' : '|';
    }
    const bool wide = counts[0] > 0 && counts[1] > 0;
    return top == 0 ? '\'' : top == 3 && wide ? '_' : bottom == 3 || !wide ? '.' : '-';
}

void canvas_end(Canvas *canvas)
{
    const Box box = canvas->box;
    for (int i = 0; canvas->cells && i < box.width * box.height; i++) {
        const CanvasCell cell = canvas->cells[i];
        if (cell.dots) {
            draw_char(box, i % box.width, i / box.width, cell.stroke.role,
                      theme_has_braille()  ? (uint32_t)BRAILLE_BLANK + cell.dots
                      : cell.stroke.letter ? (uint32_t)cell.stroke.letter
                                           : ascii_shape(cell.dots));
        }
    }
    free(canvas->cells);
    canvas->cells = NULL;
}

bool spot_cell(Spot spot, Box box, int margin, int *x, int *y)
{
    const double column = floor(spot.x + 0.5);
    const double row = floor(spot.y + 0.5);
    if (!(column >= -margin && column < box.width + margin && row >= -margin &&
          row < box.height + margin)) {
        return false;
    }
    *x = (int)column;
    *y = (int)row;
    return true;
}
