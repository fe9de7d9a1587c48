#include "beamplan/ui/console.h"
#include "beamplan/ui/panes/panes.h"
#include "beamplan/ui/run.h"
#include "beamplan/ui/terminal/editor.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_LISTED_COMPLETIONS = 400, SLIDE_COLUMNS = 16 };

static int most_rows_back(const Console *console, Box body)
{
    return int_max(console->scrollback.row_count - body.height, 0);
}

static int rows_back(const Console *console, Box body)
{
    const int wanted = console->from_start
                           ? scrollback_latest_rows(&console->scrollback) - body.height
                           : console->rows_back;
    return int_max(int_min(wanted, most_rows_back(console, body)), 0);
}

/* While a command is being typed, the title says how it is used. */
static void describe_typing(const Ui *ui, Title *title)
{
    const Command *command = ui->focus == PANE_CONSOLE && !ui->progress.running
                                 ? complete_command(ui->session, editor_line().text)
                                 : NULL;
    if (command) {
        Text usage = {0};
        command_usage(command, &usage);
        snprintf(title->subject, sizeof title->subject, "%s", text_string(&usage));
        snprintf(title->aside, sizeof title->aside, "%s", command->summary);
        text_free(&usage);
    }
}

static void draw(Ui *ui, Box body, Title *title)
{
    const Console *console = &ui->console;
    const int back = rows_back(console, body);
    const int top = int_max(console->scrollback.row_count - back - body.height, 0);
    const bool cut = scrollback_draw(&console->scrollback, body, top, console->columns_aside);
    describe_typing(ui, title);
    if (back > 0) {
        snprintf(title->aside, sizeof title->aside, "%d more line%s: PgDn%s", back, plural(back),
                 cut ? "; wider: Shift-Right" : "");
    } else if (cut && !*title->aside) {
        snprintf(title->aside, sizeof title->aside, "wider: Shift-Right");
    } else if (!*title->aside && ui->layout.covered) {
        snprintf(title->aside, sizeof title->aside, "Esc brings back the panes");
    }
}

const PaneType console_pane = {"Console", NEEDS_NOTHING, draw, NULL};

void console_scroll(Ui *ui, Press press)
{
    Console *console = &ui->console;
    const Box body = layout_body(&ui->layout, PANE_CONSOLE);
    const int back = rows_back(console, body);
    const bool opens = press.which == 0 && ui->layout.panes[PANE_CONSOLE].y > 1;
    console_end_asking(ui);
    console->from_start = false;
    console->rows_back = back - (opens ? 0 : press_steps(press) * int_max(body.height - 1, 1));
    console->rows_back = int_max(int_min(console->rows_back, most_rows_back(console, body)), 0);
    console->spread = opens ? SPREAD_FULLY : console->spread;
}

void console_slide(Ui *ui, Press press)
{
    ui->console.columns_aside =
        int_max(ui->console.columns_aside + press_steps(press) * SLIDE_COLUMNS, 0);
}

void console_cancel(Ui *ui, Press press)
{
    (void)press;
    if (ui->console.asking != ASKING_NOTHING) {
        console_end_asking(ui);
    } else if (ui->focus == PANE_CONSOLE && (*editor_line().text || *editor_line().prompt)) {
        editor_reset("");
    } else {
        console_say(ui, LINE_HINT, "Nothing is running. To leave, type 'quit' or press F10.");
    }
}

static void accept_line(Ui *ui, const char *line)
{
    const Asking asking = ui->console.asking;
    const char *lead = text_string(&ui->console.lead);
    const bool blank = line[strspn(line, " \n")] == '\0';
    Text command = {0};
    console_end_asking(ui);
    if (asking == ASKING_FILTER) {
        text_add_word(&command, line);
        run_quietly(ui, "%s%s", lead, text_string(&command));
    } else if (blank) {
        console_fold(ui);
    } else if (asking == ASKING_VALUE) {
        run_shown(ui, "%s%s", lead, line);
    } else {
        ui->typed_yet = true;
        editor_remember(line);
        run_typed(ui, line + strspn(line, ": "));
    }
    text_free(&command);
}

/* A colon leads to the console from the panes, so it is typed at the console too. */
static bool is_idle_colon(const Ui *ui, const Event *event)
{
    const EditorLine line = editor_line();
    return strcmp(event->name, ":") == 0 && !ui->console.asking && !*line.text && !*line.prompt;
}

void console_type(Ui *ui, const Event *event)
{
    Text line = {0};
    if (event->kind == PASTE && strlen(event->pasted) > MAX_LINE_BYTES) {
        console_say(ui, LINE_ERROR, "That is too much to paste; put it in a file and 'source' it.");
    } else if (event->kind == PASTE) {
        editor_insert(event->pasted);
    } else if (!is_idle_colon(ui, event)) {
        const EditorOutcome outcome = editor_feed(event->bytes, &line);
        if (outcome == EDITOR_ACCEPTED && !line.failed) {
            accept_line(ui, text_string(&line));
        } else if (outcome == EDITOR_END_OF_INPUT && ui->console.asking) {
            console_end_asking(ui);
        } else if (outcome == EDITOR_END_OF_INPUT) {
            run_quit(ui);
        }
    }
    text_free(&line);
}

static Completions complete(void *context, const char *line, size_t *lead_length)
{
    Ui *ui = context;
    Text whole = {0};
    if (ui->console.asking != ASKING_NOTHING) { /* a filter completes as a selection does */
        text_add(&whole,
                 ui->console.asking == ASKING_FILTER ? "select " : text_string(&ui->console.lead));
    }
    *lead_length = whole.length;
    text_add(&whole, line);
    const Completions completions =
        whole.failed ? (Completions){0} : complete_line(ui->session, text_string(&whole));
    text_free(&whole);
    return completions;
}

static void list_completions(void *context, char *const *items, int count)
{
    Ui *ui = context;
    const int shown = int_min(count, MAX_LISTED_COMPLETIONS);
    Text lines = {0};
    int width = 0;
    for (int i = 0; i < shown; i++) {
        width = int_max(width, draw_width(items[i]) + 2);
    }
    const int across = int_max(ui->layout.prompt.width / int_max(width, 1), 1);
    for (int i = 0; i < shown; i++) {
        const bool ends_row = (i + 1) % across == 0 || i + 1 == shown;
        text_format(&lines, "%s%*s", items[i], ends_row ? 0 : width - draw_width(items[i]),
                    ends_row ? "\n" : "");
    }
    if (shown < count) {
        text_format(&lines, "and %d more", count - shown);
    }
    console_say(ui, LINE_TABLE, text_string(&lines));
    ui->console.spread = ui->console.asking ? SPREAD_LITTLE : SPREAD_FREELY;
    text_free(&lines);
}

bool console_open(Ui *ui, bool keep_history, Error *error)
{
    return editor_open((EditorHooks){complete, list_completions, ui}, keep_history, error);
}
