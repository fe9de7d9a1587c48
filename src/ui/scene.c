#include "beamplan/ui/scene.h"

#include "beamplan/base/memory.h"
#include "beamplan/format/layers/band.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void scene_hide(Scene *scene)
{
    scene->scenario = NULL;
    scene->model = NULL;
}

void scene_free(Scene *scene)
{
    scene_hide(scene);
    scenario_free(&scene->preview);
    free(scene->planes);
    free(scene->figures);
    free(scene->order);
    scene->preview = (Scenario){0};
    scene->planes = NULL;
    scene->figures = NULL;
    scene->order = NULL;
}

static bool make_room(Scene *scene, int beams)
{
    scene_free(scene);
    scene->version++;
    scene->changes = -1;
    scene->planes = NEW_ARRAY(PlanePoint, beams);
    scene->figures = NEW_ARRAY(BeamFigures, beams);
    scene->order = NEW_ARRAY(int, beams);
    return (scene->planes && scene->figures && scene->order) || FAIL_MEMORY(&scene->trouble);
}

void scene_preview(Scene *scene, const Scenario *scenario, const char *name)
{
    const Orbit *orbit = &scenario->parameters.orbit;
    if (!make_room(scene, scenario->beam_count) ||
        !scenario_copy(&scene->preview, scenario, &scene->trouble)) {
        return;
    }
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        scene->planes[beam] =
            plane_point(orbit, direction_to_place(orbit, scenario->beams[beam].place));
    }
    snprintf(scene->preview_name, sizeof scene->preview_name, "%s", name);
    scene->scenario = &scene->preview;
    scene->totals = (Figures){.beams = scenario->beam_count};
    scene->listed = scene->channel = 0;
    scene->selected = scenario->beam_count > 0 ? 0 : -1;
}

double scene_measure(const Scene *scene, int beam, Measure measure)
{
    return measure_of(scene->model, beam, &scene->figures[beam], measure);
}

/* Beams with no figure go last either way, and ties go by name. */
static int compare_beams(const void *left, const void *right, void *context)
{
    const Scene *scene = context;
    const int a = *(const int *)left;
    const int b = *(const int *)right;
    const double first = scene_measure(scene, a, scene->sort);
    const double second = scene_measure(scene, b, scene->sort);
    const int sign = scene->descending ? -1 : 1;
    if (scene->leading && scene->leading[a] != scene->leading[b]) {
        return scene->leading[a] ? -1 : 1;
    }
    if (!isnan(first) != !isnan(second)) {
        return isnan(first) ? 1 : -1;
    }
    if (first < second || first > second) {
        return first < second ? -sign : sign;
    }
    const Beam *beams = scene->scenario->beams;
    return strverscmp(beams[a].name, beams[b].name) * (scene->sort == MEASURE_NAME ? sign : 1);
}

/* A filter that an edit has made wrong, by removing a beam that it names, lists none. */
static void sort_beams(Scene *scene, const Session *session)
{
    const View *view = &session->view;
    const bool by_shortfall = view->sort == SORT_AUTO && scene->traffic;
    Selection selection = {0};
    Error unused;
    scene->sorted_for = *view;
    scene->leading = view->sort == SORT_AUTO && view->shown == PANE_SPECTRUM &&
                             band_baseline(scene->scenario, &session->previous)
                         ? session->recoloured
                         : NULL;
    scene->sort = view->sort != SORT_AUTO ? view->sort
                  : by_shortfall          ? MEASURE_SHORT
                                          : MEASURE_SINR;
    scene->descending = view->descending != by_shortfall;
    scene->listed = filter_apply(view->filter, scene->scenario, scene->model, &selection, &unused)
                        ? selection.count
                        : 0;
    for (int row = 0; row < scene->listed; row++) {
        scene->order[row] = selection.beams[row];
    }
    selection_free(&selection);
    qsort_r(scene->order, (size_t)scene->listed, sizeof *scene->order, compare_beams, scene);
}

static bool find_figures(Scene *scene, Session *session, const Model *model)
{
    const int count = model->scenario.beam_count;
    const Figures *totals = session_figures(session, &scene->trouble);
    const Doubts *doubts = totals ? session_doubts(session, &scene->trouble) : NULL;
    if (!doubts || !make_room(scene, count)) {
        return false;
    }
    const TrimRange trims = model->scenario.parameters.plan.trim;
    scene->trimmed = trims.low_db < trims.high_db;
    for (int beam = 0; beam < count; beam++) {
        scene->trimmed |= beam_has(&model->scenario.beams[beam], BEAM_TRIM);
        scene->planes[beam] = model->payload.cells[beam].plane;
        scene->figures[beam] = figures_of_beam(model, beam);
    }
    scene->totals = *totals;
    scene->contradictions = doubts->contradiction_count;
    scene->doubts = doubts->count;
    scene->traffic = figures_are_traffic(totals, &model->scenario.parameters);
    scene->changes = session->changes;
    return true;
}

static int weakest_channel(const Model *model, int beam)
{
    int weakest = -1;
    FOR_EACH_CARRIER (channel, &model->scenario, beam) {
        if (weakest < 0 || model_nsr(model, beam, channel) > model_nsr(model, beam, weakest)) {
            weakest = channel;
        }
    }
    return int_max(weakest, 0);
}

static void find_selection(Scene *scene, View *view)
{
    const Scenario *scenario = scene->scenario;
    scene->selected = scenario_find_near(scenario, view->selected, int_max(scene->selected, 0));
    if (scene->selected < 0 && scenario->beam_count > 0) {
        scene->selected = scene->listed > 0 ? scene->order[0] : 0;
        snprintf(view->selected, sizeof view->selected, "%s",
                 scenario->beams[scene->selected].name);
    }
    if (view->channel >= channel_count(&scenario->parameters)) {
        view->channel = WEAKEST_CHANNEL;
    }
    scene->channel = view->channel == WEAKEST_CHANNEL && scene->selected >= 0
                         ? weakest_channel(scene->model, scene->selected)
                         : int_max(view->channel, 0);
}

void scene_refresh(Scene *scene, Session *session)
{
    const View *view = &session->view;
    scene_hide(scene); /* a frame may be drawn while it is built */
    const Model *model = session_model(session, &scene->trouble);
    const bool stale = !scene->figures || scene->changes != session->changes;
    scene->modified = session_modified(session);
    if (!model || (stale && !find_figures(scene, session, model))) {
        return;
    }
    scene->scenario = &model->scenario;
    scene->model = model;
    if (stale || view->shown != scene->sorted_for.shown || view->sort != scene->sorted_for.sort ||
        view->descending != scene->sorted_for.descending ||
        strcmp(view->filter, scene->sorted_for.filter) != 0) {
        sort_beams(scene, session);
    }
    find_selection(scene, &session->view);
}

int scene_selected_row(const Scene *scene)
{
    int row = scene->listed - 1;
    while (row >= 0 && scene->order[row] != scene->selected) {
        row--;
    }
    return row;
}

bool scene_has_mark(const Scene *scene, int beam, Mark mark)
{
    const Scenario *scenario = scene->scenario;
    return bits_next(scenario_marks(scenario, beam, mark), scenario->words, 0) >= 0;
}

bool stamp_renew(Stamp *stamp, long changes, int kind, int beam, int channel)
{
    const bool same = stamp->set && stamp->changes == changes && stamp->kind == kind &&
                      stamp->beam == beam && stamp->channel == channel;
    *stamp = (Stamp){true, changes, kind, beam, channel};
    return !same;
}
