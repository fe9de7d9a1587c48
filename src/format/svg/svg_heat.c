#include "svg_heat.h"

#include "beamplan/base/memory.h"

#include <stdlib.h>

enum { SQUARE = 2 }; /* pixels a side, for each place that is sampled */

/* One path, in units of squares: a stroke along each run of them in a row. */
static void draw_entry(const Layer *layer, int entry, const int *entries, int columns, int rows,
                       Text *out)
{
    text_format(out, "<path stroke=\"%s\" d=\"", svg_colour(layer->legend[entry].tint));
    for (int y = 0; y < rows; y++) {
        const int *row = &entries[y * columns];
        for (int x = 0, pen = -1, run; x < columns; x += run) {
            for (run = 1; x + run < columns && row[x + run] == row[x]; run++) {
            }
            if (row[x] == entry) {
                text_format(out, pen < 0 ? "M%d %dh%d" : "m%d %dh%d", pen < 0 ? x : x - pen,
                            pen < 0 ? y : 0, run);
                pen = x + run;
            }
        }
    }
    text_add(out, "\"/>\n");
}

bool svg_heat_draw(const SvgEarth *earth, const Layer *layer, const Model *model, const Job *job,
                   Text *out, Error *error)
{
    const PixelBox frame = earth->frame;
    const int columns = (int)ceil((frame.right - frame.left) / SQUARE);
    const int rows = (int)ceil((frame.bottom - frame.top) / SQUARE);
    Place *places = NEW_ARRAY(Place, columns * rows);
    int *entries = NEW_ARRAY(int, columns *rows);
    for (int y = 0; places && y < rows; y++) {
        for (int x = 0; x < columns; x++) {
            places[y * columns + x] = svg_earth_place(
                earth, (Pixel){frame.left + (x + 0.5) * SQUARE, frame.top + (y + 0.5) * SQUARE});
        }
    }
    const bool ok = places && entries ? layer_sample_ground(layer, model, places, columns * rows,
                                                            entries, job, error)
                                      : FAIL_MEMORY(error);
    text_format(out,
                "<g transform=\"translate(%.1f %.1f) scale(%d)\" opacity=\"" SVG_HEAT_OPACITY
                "\" fill=\"none\" shape-rendering=\"crispEdges\">\n",
                frame.left, frame.top + SQUARE / 2.0, SQUARE);
    for (int step = 0; ok && step < layer->ground.steps; step++) {
        draw_entry(layer, layer->ground.first_entry + step, entries, columns, rows, out);
    }
    text_add(out, "</g>\n");
    free(places);
    free(entries);
    return ok;
}
