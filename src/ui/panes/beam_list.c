#include "beam_list.h"

#include "beamplan/ui/console.h"
#include "beamplan/ui/run.h"

/* Without the focus the list stays where it is, as a rule on the weakest beams. */
void beam_list_scroll(Ui *ui, Pane pane, int lines)
{
    const int cursor = ui->focus == pane ? scene_selected_row(&ui->scene) : -1;
    ui->listing.top = scroll_to(ui->listing.top, cursor, ui->scene.listed, lines);
    ui->listing.lines = lines;
}

/* A selected beam beyond the page takes the line at that end of it. */
int beam_list_at(const Ui *ui, int line)
{
    const Scene *scene = &ui->scene;
    const int row = ui->listing.top + line;
    const int selected = scene_selected_row(scene);
    if (line < 0 || line >= ui->listing.lines || row >= scene->listed) {
        return -1;
    }
    const bool docked = selected >= 0 && ((line == 0 && selected < row) ||
                                          (line + 1 == ui->listing.lines && selected > row));
    return docked ? scene->selected : scene->order[row];
}

void beam_list_move(Ui *ui, Press press)
{
    const Scene *scene = &ui->scene;
    if (scene->listed > 0) {
        const int row =
            press_move(press, scene_selected_row(scene), scene->listed, ui->listing.lines);
        run_quietly(ui, "select %s", quoted_name(ui, scene->order[row]).text);
    }
}

void beam_list_title(const Ui *ui, Title *title)
{
    const Scene *scene = &ui->scene;
    const View *view = &ui->session->view;
    if (*view->filter) { /* a filter must never go unseen */
        snprintf(title->subject, sizeof title->subject, "%d of %d match %.160s", scene->listed,
                 scene->scenario->beam_count, view->filter);
    }
    if (scene_selected_row(scene) >= 0 && !*title->aside) {
        snprintf(title->aside, sizeof title->aside, "%d/%d", scene_selected_row(scene) + 1,
                 scene->listed);
    }
}

/* Only the measures that this network's table has a column for. */
static bool is_listed(const Scene *scene, Measure measure)
{
    const Parameters *parameters = &scene->scenario->parameters;
    if (measure >= MEASURE_ASKED && measure <= MEASURE_SHARE) {
        return scene->traffic;
    }
    return measure == MEASURE_WATTS  ? parameters->link.direction != LINK_UP
           : measure == MEASURE_TRIM ? scene->trimmed
                                     : measure < MEASURE_ASKED;
}

void beam_list_sort(Ui *ui, Press press)
{
    int measure = (int)ui->scene.sort;
    do {
        measure = press_cycle(press, measure, MEASURE_COUNT);
    } while (!is_listed(&ui->scene, (Measure)measure));
    run_quietly(ui, "view sort=%s", view_choice(SORT_CHOICES, measure).text);
}

void beam_list_reverse(Ui *ui, Press press)
{
    (void)press;
    run_quietly(ui, "view order=%s", ui->session->view.descending ? "rising" : "falling");
}

void beam_list_filter(Ui *ui, Press press)
{
    (void)press;
    console_ask(ui, ASKING_FILTER, "view filter=", ui->session->view.filter);
}
