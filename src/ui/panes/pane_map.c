#include "beamplan/shell/command.h"
#include "beamplan/ui/map/hexagon.h"
#include "beamplan/ui/panes/panes.h"
#include "beamplan/ui/run.h"
#include "beamplan/ui/terminal/editor.h"
#include "legend.h"

#include <string.h>

static int legend_rows(Box body)
{
    return body.height >= 18 ? 2 : body.height >= 5;
}

static Viewport viewport_of(Ui *ui)
{
    const Box body = layout_body(&ui->layout, PANE_MAP);
    const Scene *scene = &ui->scene;
    MapState *map = &ui->map;
    if (map->mesh_version != scene->version || map->mesh.beam_count == 0) {
        mesh_update(&map->mesh, scene);
        map->mesh_version = scene->version;
    }
    return viewport_make(box_part(body, 0, 0, body.width, body.height - legend_rows(body)), scene,
                         &map->mesh, scene->model ? &ui->session->view : &(View){0});
}

static bool in_sight(const Viewport *viewport, const Scene *scene)
{
    const Spot spot = viewport_beam(viewport, scene, scene->selected);
    const Box box = viewport->box;
    const double across = fmin(viewport->zoom / 2, box.width / 4.0);
    const double down = fmin(viewport->rows / 3, box.height / 4.0);
    return spot.x >= across && spot.x <= box.width - 1 - across && spot.y >= down &&
           spot.y <= box.height - 1 - down;
}

/* A zoomed map stays still until another beam is selected and that one is out of sight. */
static Viewport follow_selection(Ui *ui)
{
    const Scene *scene = &ui->scene;
    View *view = &ui->session->view;
    const Viewport viewport = viewport_of(ui);
    const bool lost = ui->map.followed != scene->selected && !in_sight(&viewport, scene);
    ui->map.followed = scene->selected;
    if (scene->model && view->zoom > 0 && (lost || isnan(view->centre.lat_deg))) {
        view->centre = scene->scenario->beams[scene->selected].place;
        return viewport_of(ui);
    }
    return viewport;
}

/* The signs are explained while they are on the map, and first, being the news. */
static void draw_legend(const Ui *ui, Box box, const MapContent *content)
{
    const Scene *scene = &ui->scene;
    const Layer *layer = &ui->map.layer;
    LegendPen pen = {.box = box};
    bool recoloured = false;
    bool pinned = false;
    bool invalid = false;
    for (int beam = 0; beam < scene->scenario->beam_count; beam++) {
        recoloured |= content->recoloured && content->recoloured[beam];
        invalid |= scene->figures[beam].violations > 0;
        pinned |= layer->kind != LAYER_HEAT && scene_has_mark(scene, beam, MARK_PINNED);
    }
    if (invalid) {
        legend_put(&pen, INK_STRONG, (char[]){SIGN_FAULT, '\0'}, "invalid");
    }
    if (recoloured) {
        legend_put(&pen, INK_STRONG, (char[]){SIGN_RECOLOURED, '\0'}, "re-coloured");
    }
    if (pinned) {
        legend_put(&pen, INK_STRONG, (char[]){SIGN_PINNED, '\0'}, "pinned");
    }
    const double crowd = symbols_per_character(content);
    if (crowd >= 1.1 && layer->kind != LAYER_HEAT) {
        char sample[32];
        snprintf(sample, sizeof sample, crowd < 1.75 ? "%.0f %%" : "1 in %.0f",
                 crowd < 1.75 ? 100 / crowd : crowd);
        legend_put(&pen, INK_STRONG, sample, "shown");
    }
    if (content->viewport->projection == PROJECTION_GROUND && layer->kind != LAYER_HEAT &&
        shared_count(scene->scenario->terminals) > 0) {
        legend_put(&pen, INK_ACCENT, (char[]){SIGN_TERMINALS, '\0'}, "terminals");
    }
    legend_put_layer(&pen, layer);
    if (content->viewport->projection == PROJECTION_GROUND) {
        legend_offer(&pen, INK_WARNING, theme_has_braille() ? "\u2812\u2812" : "==", "horizon");
        legend_offer(&pen, INK_WARNING, theme_has_braille() ? "\u2802\u2802" : ",,",
                     "least elevation");
    }
    legend_offer(&pen, FILL_SELECTED, "[]", "selected");
}

/* A mark in place of most symbols would hide the layer, as it would after a new plan. */
static const bool *recoloured_to_mark(const Ui *ui, const Viewport *viewport)
{
    const bool *recoloured =
        ui->scene.model && ui->map.layer.kind != LAYER_HEAT ? ui->session->recoloured : NULL;
    const int beams = ui->scene.scenario->beam_count;
    int count = 0;
    for (int beam = 0; recoloured && beam < beams; beam++) {
        count += recoloured[beam];
    }
    return (viewport_is_crowded(viewport) || viewport->stretched) && count > beams / 4 ? NULL
                                                                                       : recoloured;
}

/* The selection that the command being typed starts with, or an empty text. */
static void find_typed_selection(const Ui *ui, char typed[FILTER_SIZE])
{
    const char *line = ui->focus == PANE_CONSOLE && !ui->progress.running ? editor_line().text : "";
    const char *last = strrchr(line, ';');
    Words words = {0};
    Error unused;
    int used = 0;
    line = last ? last + 1 : line;
    const Command *command =
        words_read(&words, &line, &unused) && words.count > 1
            ? command_find(ui->session->commands, words.items, words.count, &used, &unused)
            : NULL;
    const bool has_one = command && used < words.count &&
                         command->arguments[0].kind == ARGUMENT_BEAMS &&
                         scenario_find(ui->scene.scenario, words.items[used]) < 0;
    snprintf(typed, FILTER_SIZE, "%s", has_one ? words.items[used] : "");
    words_free(&words);
}

/* A selection shows while it is typed, in place of the filter. */
static void choose_beams(const Ui *ui, Selection *selection, LayerRequest *request)
{
    const MapState *map = &ui->map;
    Error unused;
    if (*map->typed &&
        selection_add(selection, map->typed, request->scenario, request->model, &unused)) {
        request->selection = map->typed;
    } else {
        selection_free(selection);
        request->selection = map->filter;
        filter_apply(map->filter, request->scenario, request->model, selection, &unused);
    }
    request->chosen = selection->chosen;
}

/* False if memory runs out. */
static bool update_layer(Ui *ui)
{
    const Scene *scene = &ui->scene;
    const View *view = &ui->session->view;
    MapState *map = &ui->map;
    const MapLayer kind = scene->model ? layer_in_use(view->layer, scene->scenario) : LAYER_LOAD;
    LayerRequest request = {.kind = kind,
                            .scenario = scene->scenario,
                            .model = scene->model,
                            .figures = scene->figures,
                            .beam = layer_follows_beam(kind) ? scene->selected : 0,
                            .channel = layer_follows_channel(kind) ? scene->channel : 0};
    char typed[FILTER_SIZE];
    find_typed_selection(ui, typed);
    if (!stamp_renew(&map->layer_stamp, scene->version, (int)kind, request.beam, request.channel) &&
        map->layer.paints && strcmp(typed, map->typed) == 0 &&
        strcmp(view->filter, map->filter) == 0) {
        return true;
    }
    memcpy(map->typed, typed, FILTER_SIZE);
    memcpy(map->filter, view->filter, FILTER_SIZE);
    Selection selection = {0};
    Error unused;
    if (scene->model) {
        choose_beams(ui, &selection, &request);
    }
    const bool ok = layer_make(&map->layer, &request, &unused);
    selection_free(&selection);
    return ok;
}

static void draw(Ui *ui, Box body, Title *title)
{
    const Scene *scene = &ui->scene;
    const Layer *layer = &ui->map.layer;
    if (!update_layer(ui)) {
        draw_notice(body, "Out of memory.");
        return;
    }
    const Viewport viewport = follow_selection(ui);
    MapContent content = {&viewport, scene, layer, recoloured_to_mark(ui, &viewport), NULL};
    content.heat = heat_sample(&ui->map.heat, &content, &ui->session->job);
    if (viewport.projection == PROJECTION_GROUND) {
        geography_draw_ground(&ui->map.geography, &content);
    } else if (layer->kind == LAYER_HEAT) {
        geography_draw_horizon(&content);
        heat_draw(&content);
        symbols_draw(&content, false);
    } else if (viewport.mesh.aligned && !viewport.stretched &&
               viewport.zoom >= LEAST_HEXAGON_COLUMNS) {
        hexagons_draw(&content);
    } else {
        geography_draw_horizon(&content);
        mosaic_draw(&content);
    }
    draw_legend(ui, box_part(body, 1, viewport.box.height, body.width - 2, body.height), &content);
    const Beam *beam = &scene->scenario->beams[scene->selected];
    snprintf(title->subject, sizeof title->subject,
             viewport.projection == PROJECTION_GROUND && layer->kind != LAYER_HEAT
                 ? "%s%s, -%d dB footprints"
                 : "%s%s",
             layer->title, viewport.stretched ? ", stretched" : "", FOOTPRINT_DOWN_DB);
    snprintf(title->aside, sizeof title->aside, "beam %s  %s %s", beam->name,
             coordinate_text(beam->place.lat_deg, AXIS_LATITUDE).text,
             coordinate_text(beam->place.lon_deg, AXIS_LONGITUDE).text);
}

static void click(Ui *ui, Box body, int x, int y)
{
    const Viewport viewport = viewport_of(ui);
    int nearest = 0;
    double least = INFINITY;
    for (int beam = 0; beam < ui->scene.scenario->beam_count; beam++) {
        const Spot spot = viewport_beam(&viewport, &ui->scene, beam);
        const double apart = square(spot.x - x) + square(2 * (spot.y - y));
        nearest = apart < least ? beam : nearest;
        least = fmin(least, apart);
    }
    if (y < body.height - legend_rows(body)) {
        run_quietly(ui, "select %s", quoted_name(ui, nearest).text);
    }
}

const PaneType map_pane = {"Map", NEEDS_BEAMS, draw, click};

/* The nearest beam that way. Up and down zigzag through a lattice, keeping to one column. */
void map_select(Ui *ui, Press press)
{
    const Scene *scene = &ui->scene;
    const Cell *cells = scene->model->payload.cells;
    const PlanePoint from = cells[scene->selected].plane;
    const bool vertical = press.which <= WAY_DOWN;
    const double sign = press.which == WAY_UP || press.which == WAY_RIGHT ? 1 : -1;
    MapState *map = &ui->map;
    const double goal_km = map->goal_beam == scene->selected ? map->goal_km : from.x_km;
    int best = -1;
    double least = INFINITY;
    for (int beam = 0; beam < scene->scenario->beam_count; beam++) {
        const PlanePoint to = cells[beam].plane;
        const double east = to.x_km - from.x_km;
        const double north = to.y_km - from.y_km;
        const double along = sign * (vertical ? north : east);
        const double across = fabs(vertical ? east : north);
        const double cost = along + 1.1 * across + (vertical ? 0.1 * fabs(to.x_km - goal_km) : 0);
        if (along > 0.45 * across && cost < least) {
            best = beam;
            least = cost;
        }
    }
    if (best >= 0) {
        map->goal_beam = vertical ? best : -1;
        map->goal_km = goal_km;
        run_quietly(ui, "select %s", quoted_name(ui, best).text);
    }
}

static void look_at(Ui *ui, double zoom, Place centre)
{
    run_quietly(ui, "view zoom=%.6f lat=%.6f lon=%.6f", zoom, centre.lat_deg, centre.lon_deg);
}

static Spot middle_of(Box box)
{
    return (Spot){(box.width - 1) / 2.0, (box.height - 1) / 2.0};
}

void map_pan(Ui *ui, Press press)
{
    const Viewport viewport = follow_selection(ui);
    Spot spot = middle_of(viewport.box);
    Place centre;
    if (press.which <= WAY_DOWN) {
        spot.y += press_steps(press) * int_max(viewport.box.height / 4, 1);
    } else {
        spot.x += press_steps(press) * int_max(viewport.box.width / 6, 1);
    }
    if (viewport_locate(&viewport, spot, &centre)) {
        look_at(ui, viewport.zoom, centre);
    }
}

/* About the selected beam, unless the user has panned away from it. */
void map_zoom(Ui *ui, Press press)
{
    const Viewport viewport = follow_selection(ui);
    const View *view = &ui->session->view;
    const bool away = view->zoom > 0 && !in_sight(&viewport, &ui->scene);
    look_at(ui, viewport_step_zoom(viewport.zoom, press_steps(press)),
            away ? view->centre : ui->scene.scenario->beams[ui->scene.selected].place);
}

void map_fit(Ui *ui, Press press)
{
    (void)press;
    run_quietly(ui, "view zoom=0");
}

void map_layer(Ui *ui, Press press)
{
    const int layer = press_cycle(
        press, (int)layer_in_use(ui->session->view.layer, ui->scene.scenario), LAYER_COUNT);
    run_quietly(ui, "view layer=%s", view_choice(LAYER_CHOICES, layer).text);
}

void map_projection(Ui *ui, Press press)
{
    const int next = press_cycle(press, (int)ui->session->view.projection, PROJECTION_COUNT);
    run_quietly(ui, "view projection=%s", view_choice(PROJECTION_CHOICES, next).text);
}
