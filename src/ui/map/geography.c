#include "beamplan/ui/map/geography.h"

#include "beamplan/base/memory.h"
#include "beamplan/ui/map/heat.h"

#include <stdlib.h>

/* In columns to a pitch: below these, footprints and their edges are too small to make out. */
enum { FOOTPRINT_ZOOM = 2, EDGE_ZOOM = 4 };
enum { FEW_BEAMS = 1200 }; /* whose footprints are cheap enough to draw at any size */
enum { FEW_NAMES = 12 };
enum { HORIZON_POINTS = 360, MOST_TERMINALS_DRAWN = 200000 };

/* One character of the ground. Of the footprints over it, it shows the one it is deepest in. */
typedef struct {
    Role role; /* INK_PLAIN under no footprint */
    double depth;
    Direction direction; /* all zero until it is needed */
    bool terminals;
} GroundSquare;

typedef struct {
    const MapContent *content;
    GroundSquare *patches;
    Canvas canvas;
} GroundPicture;

void geography_free(Geography *geography)
{
    outlines_free(&geography->outlines);
}

static void trace_horizon(Canvas *canvas, const Viewport *viewport, double elevation_deg)
{
    Spot last = {NAN, NAN};
    for (int i = 0; i <= HORIZON_POINTS; i++) {
        const Spot spot = viewport_place(viewport, horizon_place(&viewport->orbit, elevation_deg,
                                                                 2 * M_PI * i / HORIZON_POINTS));
        canvas_line(canvas, last, spot);
        last = spot;
    }
}

void geography_draw_horizon(const MapContent *content)
{
    if (theme_has_braille()) { /* dots of ASCII would pass for beams with no carrier */
        Canvas canvas = canvas_begin(content->viewport->box);
        canvas.stroke = (Stroke){.role = INK_FAINT, .gaps = 0xAA};
        trace_horizon(&canvas, content->viewport, 0);
        canvas_end(&canvas);
    }
}

static bool in_sight(const Orbit *orbit, Place place)
{
    return cos(to_rad(place.lat_deg)) * cos(to_rad(place.lon_deg - orbit->longitude_deg)) >
           orbit->earth_radius_km / orbit->radius_km;
}

/* Only what the satellite can see, and in steps of a character: finer detail would be a blot. */
static void trace_outline(Canvas *canvas, const Viewport *viewport, const Outline *line)
{
    Spot last = {NAN, NAN};
    bool begun = false;
    for (int i = 0; i < line->count; i++) {
        const Spot spot = viewport_place(viewport, line->points[i]);
        const bool near = square(spot.x - last.x) + square(2 * (spot.y - last.y)) < 2;
        const bool closes =
            i + 1 == line->count && (begun || line->points[0].lat_deg != line->points[i].lat_deg);
        if (!near || closes) {
            const Spot next = in_sight(&viewport->orbit, line->points[i]) ? spot : (Spot){NAN, NAN};
            canvas_line(canvas, last, next);
            begun = i > 0;
            last = next;
        }
    }
}

static void cover(GroundPicture *ground, int beam, int x, int y)
{
    const Viewport *viewport = ground->content->viewport;
    const Cell *cell = &ground->content->scene->model->payload.cells[beam];
    GroundSquare *patch = &ground->patches[y * viewport->box.width + x];
    Place place;
    if (patch->direction.w == 0 && viewport_locate(viewport, (Spot){x, y}, &place)) {
        patch->direction = direction_to_place(&viewport->orbit, place);
    }
    const double depth =
        1 / (1 + angle_between_rad(patch->direction, cell->points[CELL_CENTRE]) / cell->radius_rad);
    if (depth > patch->depth) {
        patch->depth = depth;
        patch->role = symbols_role(ground->content, beam);
    }
}

/* Row by row, between the outline's leftmost and rightmost crossings. */
static void fill_footprint(GroundPicture *ground, int beam, const Spot *spots, int count)
{
    const Box box = ground->canvas.box;
    double top = box.height;
    double bottom = -1;
    for (int i = 0; i < count; i++) {
        top = fmin(top, spots[i].y);
        bottom = fmax(bottom, spots[i].y);
    }
    for (int y = (int)ceil(fmax(top, 0)); y <= fmin(bottom, box.height - 1); y++) {
        double left = box.width;
        double right = -1;
        for (int i = 0; i < count; i++) {
            const Spot a = spots[i];
            const Spot b = spots[(i + 1) % count];
            if ((a.y <= y) != (b.y <= y)) {
                const double x = a.x + (y - a.y) / (b.y - a.y) * (b.x - a.x);
                left = fmin(left, x);
                right = fmax(right, x);
            }
        }
        for (int x = (int)ceil(fmax(left, 0)); x <= fmin(right, box.width - 1); x++) {
            cover(ground, beam, x, y);
        }
    }
}

/* Colour fills a footprint. Without it, and for the selected beam, its edge is drawn. */
static void lay_footprint(GroundPicture *ground, const Contour *contour, int beam)
{
    const Viewport *viewport = ground->content->viewport;
    const Scene *scene = ground->content->scene;
    const double size = symbols_size(ground->content, beam);
    const bool selected = beam == scene->selected;
    Footprint footprint;
    Spot spots[MAX_FOOTPRINT_POINTS];
    int x;
    int y;
    /* Near the horizon a footprint is many times longer than it is wide. */
    if ((viewport->zoom * size < FOOTPRINT_ZOOM && scene->totals.beams > FEW_BEAMS) ||
        !spot_cell(viewport_beam(viewport, scene, beam), viewport->box,
                   (int)fmin(3 * viewport->zoom * size + 1, 1e6), &x, &y)) {
        return;
    }
    footprint_of_beam(&footprint, contour, scene->scenario, beam);
    for (int i = 0; i < footprint.count; i++) {
        spots[i] = viewport_place(viewport, footprint.points[i]);
    }
    const bool filled = theme_fills(symbols_role(ground->content, beam));
    if (filled) {
        fill_footprint(ground, beam, spots, footprint.count);
    }
    ground->canvas.stroke =
        (Stroke){selected ? INK_STRONG : INK_FAINT, selected ? 0 : 0xAA, selected ? '\0' : '.'};
    for (int i = 0;
         !filled && (selected || viewport->zoom * size >= EDGE_ZOOM) && i < footprint.count; i++) {
        canvas_line(&ground->canvas, spots[i], spots[(i + 1) % footprint.count]);
    }
}

static void lay_terminals(GroundPicture *ground)
{
    const Viewport *viewport = ground->content->viewport;
    const SharedArray *array = ground->content->scene->scenario->terminals;
    const Terminal *terminals = shared_items(array);
    const int count = shared_count(array);
    for (int i = 0, x, y; i < count; i += 1 + count / MOST_TERMINALS_DRAWN) {
        if (spot_cell(viewport_place(viewport, terminals[i].place), viewport->box, 0, &x, &y)) {
            ground->patches[y * viewport->box.width + x].terminals = true;
        }
    }
}

/* Without colour a coast would leave holes in the heat, so it stops there. */
static void lay_heat(GroundPicture *ground)
{
    const MapContent *content = ground->content;
    const Box box = ground->canvas.box;
    for (int i = 0; content->heat && i < box.width * box.height; i++) {
        if (content->heat[i] >= 0) {
            const Role role = ground->patches[i].role =
                theme_tint(content->layer->legend[content->heat[i]].tint);
            if (!theme_fills(role) || !theme_has_braille()) {
                ground->canvas.cells[i].dots = 0;
            }
        }
    }
}

static void trace_land(GroundPicture *ground, const Outlines *outlines)
{
    const Viewport *viewport = ground->content->viewport;
    const Parameters *parameters = &ground->content->scene->scenario->parameters;
    ground->canvas.stroke = (Stroke){.role = INK_FAINT};
    for (int i = 0; i < outlines->line_count; i++) {
        if (outlines->lines[i].kind == OUTLINE_COAST) {
            trace_outline(&ground->canvas, viewport, &outlines->lines[i]);
        }
    }
    ground->canvas.stroke = (Stroke){.role = INK_WARNING, .gaps = 0xEE, .letter = ','};
    trace_horizon(&ground->canvas, viewport, parameters->min_elevation_deg);
    ground->canvas.stroke = (Stroke){.role = INK_WARNING, .letter = '='};
    trace_horizon(&ground->canvas, viewport, 0);
}

/* A line over a footprint takes its colours, so that it cuts no hole in it. */
static void show_ground(GroundPicture *ground)
{
    const Box box = ground->canvas.box;
    for (int i = 0; i < box.width * box.height; i++) {
        const GroundSquare *patch = &ground->patches[i];
        const bool covered = patch->role != INK_PLAIN;
        if (covered || patch->terminals) {
            draw_char(box, i % box.width, i / box.width, covered ? patch->role : INK_ACCENT,
                      patch->terminals ? SIGN_TERMINALS : ' ');
        }
        if (covered) {
            ground->canvas.cells[i].stroke.role = patch->role;
        }
    }
}

void geography_draw_ground(Geography *geography, const MapContent *content)
{
    const Box box = content->viewport->box;
    const Model *model = content->scene->model;
    Error unused;
    if (!geography->outlines.lines && !outlines_load(&geography->outlines, &unused)) {
        outlines_free(&geography->outlines);
    }
    if (stamp_renew(&geography->stamp, content->scene->version, 0, 0, 0)) {
        contour_of_pattern(&geography->contour, &model->payload.links[0].pattern,
                           FOOTPRINT_DOWN_DB);
    }
    GroundPicture ground = {content, NEW_ARRAY(GroundSquare, box.width * box.height),
                            canvas_begin(box)};
    if (ground.patches && ground.canvas.cells) {
        trace_land(&ground, &geography->outlines);
        if (content->layer->kind == LAYER_HEAT) {
            lay_heat(&ground);
        } else {
            for (int beam = 0; beam < model->scenario.beam_count; beam++) {
                lay_footprint(&ground, &geography->contour, beam);
            }
            lay_terminals(&ground);
        }
        show_ground(&ground);
        heat_draw(content);
    }
    canvas_end(&ground.canvas);
    free(ground.patches);
    symbols_draw(content,
                 content->viewport->zoom >= NAME_ZOOM || model->scenario.beam_count <= FEW_NAMES);
}
