#include "beamplan/ui/layout.h"

#include "beamplan/base/maths.h"

/* Heights include the title. */
enum {
    LEAST_WIDTH_FOR_FOUR = 60,
    LEAST_HEIGHT_FOR_FOUR = 14,
    LEAST_PANE_HEIGHT = 5,
};

static int clamp(int value, int least, int most)
{
    return int_max(int_min(value, most), least);
}

/* Takes rows from the bottom of `rest`. */
static Box take_rows(Box *rest, int rows)
{
    const Box taken = box_part(*rest, 0, rest->height - rows, rest->width, rows);
    rest->height -= taken.height;
    return taken;
}

/* Side by side, with a column between them for a line. */
static void split(Box row, int left_width, Box *left, Box *right)
{
    *left = box_part(row, 0, 0, left_width, row.height);
    *right = box_part(row, left_width + 1, 0, row.width, row.height);
}

static void place_one(Layout *layout, Box rest, Pane pane, int usual, int wanted)
{
    const int most = int_max(rest.height - LEAST_PANE_HEIGHT, 0);
    layout->panes[PANE_CONSOLE] = take_rows(
        &rest, pane == PANE_CONSOLE ? rest.height : int_min(int_max(usual, wanted), most));
    if (pane != PANE_CONSOLE) {
        layout->panes[pane] = rest;
    }
}

/* The console takes its extra rows from the lower panes first, so that the map stays still. */
static void place_four(Layout *layout, Box rest, ConsoleSpread spread, int usual, int wanted)
{
    Box *panes = layout->panes;
    const int lower = int_min((rest.height - usual) * 2 / 5, (rest.height - usual) / 5 + 5);
    const int spare = int_max(lower - int_max(LEAST_PANE_HEIGHT, lower * 2 / 3), 0);
    const bool covers = wanted > usual + spare && spread > SPREAD_LITTLE;
    layout->covered = covers;
    if (covers && spread == SPREAD_WITH_PLOT) {
        place_one(layout, rest, PANE_PATTERN, usual, int_min(wanted, rest.height / 2));
        return;
    }
    if (covers && wanted > rest.height - LEAST_PANE_HEIGHT - 2) {
        panes[PANE_CONSOLE] = rest;
        return;
    }
    const int console =
        covers ? int_max(usual + lower, wanted) : clamp(wanted, usual, usual + spare);
    panes[PANE_CONSOLE] = take_rows(&rest, console);
    split(take_rows(&rest, int_max(usual + lower - console, 0)), clamp(rest.width * 9 / 20, 42, 80),
          &panes[PANE_SINR], &panes[PANE_PATTERN]);
    split(rest, clamp(rest.width / 3 - 4, 22, 34), &panes[PANE_PARAMETERS], &panes[PANE_MAP]);
}

Layout layout_make(LayoutRequest request)
{
    Layout layout = {0};
    Box rest = {0, 0, request.width, request.height};
    layout.key_bar = take_rows(&rest, request.height > 2);
    layout.prompt = take_rows(&rest, 1);
    layout.header = box_part(rest, 0, 0, rest.width, request.height > 4);
    rest = box_part(rest, 0, layout.header.height, rest.width, rest.height);
    const int usual = 1 + clamp(request.height / 10, 2, 6);
    const int wanted = request.spread == SPREAD_NONE ? 0 : 1 + request.console_rows;
    if (request.spread == SPREAD_FULLY) {
        layout.panes[PANE_CONSOLE] = rest;
        layout.covered = true;
        return layout;
    }
    if (request.shown == PANE_ALL && rest.width >= LEAST_WIDTH_FOR_FOUR &&
        rest.height >= LEAST_HEIGHT_FOR_FOUR) {
        place_four(&layout, rest, request.spread, usual, wanted);
        return layout;
    }
    const Pane pane = request.shown != PANE_ALL            ? request.shown
                      : request.focus != PANE_CONSOLE      ? request.focus
                      : request.spread == SPREAD_WITH_PLOT ? PANE_PATTERN
                                                           : PANE_MAP;
    const bool takes_all = request.spread == SPREAD_FREELY && wanted > rest.height / 2;
    layout.covered = request.spread > SPREAD_LITTLE && wanted > usual && pane != PANE_CONSOLE;
    place_one(&layout, rest, takes_all ? PANE_CONSOLE : pane, usual,
              int_min(wanted, request.spread == SPREAD_LITTLE ? usual : rest.height / 2));
    return layout;
}

Box layout_body(const Layout *layout, Pane pane)
{
    const Box box = layout->panes[pane];
    const int margin = pane != PANE_MAP; /* every column of it counts */
    return box_part(box, margin, 1, box.width - 2 * margin, box.height);
}
