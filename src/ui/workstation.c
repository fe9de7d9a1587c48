#include "beamplan/ui/workstation.h"

#include "beamplan/base/memory.h"
#include "beamplan/shell/journal.h"
#include "beamplan/ui/console.h"
#include "beamplan/ui/focus.h"
#include "beamplan/ui/keys.h"
#include "beamplan/ui/run.h"
#include "beamplan/ui/terminal/editor.h"
#include "beamplan/ui/terminal/terminal.h"
#include "screen.h"

#include <stdlib.h>
#include <string.h>

enum { WHEEL_ROWS = 3, LONGEST_FRAME_MS = 100 };

static const char first_parameter[] = "link.direction";

static bool is_key(const Event *event, const char *name)
{
    return strcmp(event->name, name) == 0;
}

/* Readline has first claim on Tab within a line, and on Esc where that means something. */
static void press_at_editor(Ui *ui, const Event *event)
{
    const EditorLine line = editor_line();
    const bool asking = ui->console.asking != ASKING_NOTHING;
    const bool empty = !*line.text && !*line.prompt;
    if (is_key(event, "Esc") && editor_wants_escape()) {
        console_fold(ui);
        console_type(ui, event);
    } else if (is_key(event, "Esc") && asking) {
        console_end_asking(ui);
    } else if ((is_key(event, "Tab") && (asking || !empty)) ||
               !keys_press(ui, PANE_CONSOLE, event->name)) {
        console_type(ui, event);
    }
}

/* An answer that covers the panes can be paged; any other key first takes it away. */
static void press_in_pane(Ui *ui, const Event *event)
{
    if (strncmp(event->name, "Alt-", 4) == 0) { /* Esc, with the next key hard on its heels */
        Event next = {0};
        next.name[0] = next.bytes[0] = event->bytes[1];
        keys_press(ui, ui->focus, "Esc");
        if (!keys_press(ui, ui->focus, next.name) && ui->focus == PANE_CONSOLE) {
            console_type(ui, &next);
        }
    } else if (ui->layout.covered && strncmp(event->name, "Pg", 2) == 0) {
        keys_press(ui, PANE_CONSOLE, event->name);
    } else {
        if (ui->layout.covered && !is_key(event, "Esc") && !is_key(event, "q")) {
            console_fold(ui);
            screen_arrange(ui);
        }
        keys_press(ui, ui->focus, event->name);
    }
}

static void turn_wheel(Ui *ui, Pane pane, bool up)
{
    if (pane == PANE_MAP) {
        keys_press(ui, pane, up ? "+" : "-");
    } else if (pane == PANE_CONSOLE) {
        keys_press(ui, pane, up ? "PgUp" : "PgDn");
    } else {
        for (int i = 0; i < WHEEL_ROWS; i++) {
            keys_press(ui, pane, up ? "Up" : "Down");
        }
    }
}

static void point(Ui *ui, const Event *event)
{
    const char *key = event->kind == CLICK ? bars_key_at(ui, event->x, event->y) : NULL;
    Pane pane = 0;
    while (pane < PANE_CONSOLE && !box_holds(ui->layout.panes[pane], event->x, event->y)) {
        pane++;
    }
    const PaneType *type = screen_pane(pane);
    const Box body = layout_body(&ui->layout, pane);
    console_end_asking(ui);
    if (key) {
        keys_press(ui, ui->focus, key);
    } else if (event->kind != CLICK) {
        turn_wheel(ui, pane, event->kind == WHEEL_UP);
    } else {
        if (type->click && box_holds(body, event->x, event->y) && screen_can_show(ui, pane)) {
            type->click(ui, body, event->x - body.x, event->y - body.y);
        }
        ui->focus = pane;
    }
}

static void handle(Ui *ui, const Event *event)
{
    screen_arrange(ui);
    if (event->kind == PASTE) { /* never keys, wherever it lands */
        ui->focus = ui->console.asking ? ui->focus : PANE_CONSOLE;
        console_type(ui, event);
    } else if (event->kind != KEYSTROKE) {
        point(ui, event);
    } else if (ui->focus == PANE_CONSOLE || ui->console.asking) {
        press_at_editor(ui, event);
    } else {
        press_in_pane(ui, event);
    }
    history_follow(ui);
}

/* A frame is drawn when no key waits, so the screen never lags the keyboard; and now and then
 * regardless, so that a held key is seen to work. */
static void serve(Ui *ui)
{
    for (double overdue_ms = 0; !ui->session->quit && !terminal_ended();) {
        Event event;
        if (terminal_interrupted()) {
            console_cancel(ui, (Press){0});
        }
        const bool afresh = terminal_attend();
        input_read(&ui->input);
        if (afresh || ui->input.count == 0 || clock_ms() > overdue_ms) {
            screen_draw(ui);
            terminal_wait(ui->input.count == 0);
            overdue_ms = clock_ms() + LONGEST_FRAME_MS;
        }
        if (input_take(&ui->input, &event)) {
            handle(ui, &event);
            free(event.pasted);
        }
    }
}

static void free_ui(Ui *ui)
{
    Session *session = ui->session;
    session->listener = NULL;
    session->confirm = NULL;
    session->preview = NULL;
    session->job.poll = NULL;
    session->listener_context = session->job.context = NULL;
    input_clear(&ui->input);
    scene_free(&ui->scene);
    scrollback_free(&ui->console.scrollback);
    text_free(&ui->console.lead);
    text_free(&ui->console.put_by);
    layer_free(&ui->map.layer);
    heat_free(&ui->map.heat);
    geography_free(&ui->map.geography);
    plot_free(&ui->plot.plot);
    result_free(&ui->history.log);
    scrollback_free(&ui->history.diff);
}

static bool work(Ui *ui, const Startup *startup, const WorkstationOptions *options)
{
    if (!terminal_open(options->mouse, &ui->failure)) {
        return false;
    }
    theme_init(options->colour, options->ascii);
    input_define_keys();
    bool ok = console_open(ui, startup->history.on_disk, &ui->failure);
    if (ok) {
        ok = run_startup(ui, startup);
        if (ok) {
            serve(ui);
        }
        editor_close();
    }
    terminal_close();
    return ok;
}

static void say_where_changes_are(Session *session)
{
    Result result = {0};
    if (journal_mark_place(session, &result) && journal_on_disk(session)) {
        puts("The changes are not saved to a file; 'beamplan --resume' returns to them.");
    }
    fputs(text_string(&result.warnings), stderr);
    result_free(&result);
}

ExitStatus workstation_run(Session *session, const Startup *startup,
                           const WorkstationOptions *options)
{
    Error unused;
    Ui ui = {
        .session = session,
        .show_progress = screen_draw_progress,
        .focus = PANE_CONSOLE,
        .earlier_focus = PANE_CONSOLE,
        .earlier_shown = PANE_ALL,
        .parameters = {(int)(parameter_find(first_parameter, &unused) - parameter_at(0)), -1},
        .map.goal_beam = -1,
    };
    const bool ok = work(&ui, startup, options);
    if (!ok) {
        Text message = {0};
        text_add_visible(&message, ui.failure.text);
        fprintf(stderr, "beamplan: %s\n", text_string(&message));
        text_free(&message);
    } else if (session_modified(session) && journal_on_disk(session)) {
        say_where_changes_are(session);
    }
    free_ui(&ui);
    return ok && session->quit ? STATUS_OK : STATUS_FAILED;
}
