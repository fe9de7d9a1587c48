#include "beamplan/ui/focus.h"

#include "beamplan/ui/console.h"
#include "beamplan/ui/run.h"

static bool stands_alone(Pane pane)
{
    return pane == PANE_HISTORY || pane == PANE_HELP || pane == PANE_SPECTRUM;
}

static void show(Ui *ui, Pane pane)
{
    if (ui->session->view.shown != pane) {
        run_quietly(ui, "view %s", view_choice(PANE_CHOICES, (int)pane).text);
    }
}

/* Gives a pane the keys, and brings it into sight: while one is zoomed, it takes its place. */
static void focus_set(Ui *ui, Pane pane)
{
    const Pane shown = ui->session->view.shown;
    const Pane under = stands_alone(shown) ? ui->earlier_shown : shown;
    console_end_asking(ui);
    if (stands_alone(pane) && !stands_alone(shown)) {
        ui->earlier_focus = ui->focus;
        ui->earlier_shown = shown;
        ui->help_top = 0;
    }
    if (pane != PANE_CONSOLE) {
        console_fold(ui);
        show(ui, stands_alone(pane) || under < PANE_HISTORY ? pane : PANE_ALL);
    }
    ui->focus = pane;
}

static void go_back(Ui *ui)
{
    const bool alone = stands_alone(ui->session->view.shown);
    console_end_asking(ui);
    show(ui, alone ? ui->earlier_shown : PANE_ALL);
    ui->focus = alone ? ui->earlier_focus : ui->focus;
}

void focus_toggle(Ui *ui, Pane pane)
{
    if (stands_alone(pane) && ui->focus == pane) {
        go_back(ui);
    } else {
        focus_set(ui, pane);
    }
}

void focus_next(Ui *ui, Press press)
{
    enum { STOPS = PANE_PATTERN + 2 }; /* the four panes, then the console */
    const Pane shown = ui->session->view.shown;
    if (stands_alone(shown)) {
        focus_set(ui, ui->focus == shown ? PANE_CONSOLE : shown);
        return;
    }
    const int next = press_cycle(press, int_min((int)ui->focus, STOPS - 1), STOPS);
    focus_set(ui, next == STOPS - 1 ? PANE_CONSOLE : (Pane)next);
}

void focus_console(Ui *ui, Press press)
{
    (void)press;
    focus_set(ui, PANE_CONSOLE);
}

void focus_zoom(Ui *ui, Press press)
{
    (void)press;
    console_fold(ui);
    if (ui->session->view.shown == PANE_ALL) {
        show(ui, ui->focus);
    } else {
        go_back(ui);
    }
}

/* One step towards the first screen. The second key, q, goes on out of the program. */
void focus_back(Ui *ui, Press press)
{
    if (ui->layout.covered) {
        console_fold(ui);
    } else if (ui->session->view.shown != PANE_ALL) {
        go_back(ui);
    } else if (press.which == 0) {
        focus_set(ui, PANE_CONSOLE);
    } else {
        focus_quit(ui, press);
    }
}

void focus_quit(Ui *ui, Press press)
{
    (void)press;
    run_quit(ui);
}
