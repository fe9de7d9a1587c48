#include "beamplan/ui/run.h"

#include "beamplan/shell/render.h"
#include "beamplan/shell/script.h"
#include "beamplan/ui/console.h"
#include "beamplan/ui/terminal/terminal.h"

#include <string.h>

/* A command that ends within FIRST_FRAME_MS shows no progress, so nothing flickers. */
enum { LOOK_MS = 20, FIRST_FRAME_MS = 150, FRAME_MS = 100 };

/* The most that the report of an edit takes. */
enum { BRIEF_ROWS = 6 };

QuotedName quoted_name(const Ui *ui, int beam)
{
    QuotedName word;
    Text text = {0};
    text_add_word(&text, ui->session->scenario.beams[beam].name);
    snprintf(word.text, sizeof word.text, "%s", text_string(&text));
    text_free(&text);
    return word;
}

/* Keys other than Ctrl-C wait their turn. */
static bool poll_job(void *context, const char *stage, double fraction)
{
    Ui *ui = context;
    Progress *progress = &ui->progress;
    const double now_ms = clock_ms();
    if (!progress->running || now_ms < progress->next_look_ms) {
        return !progress->stopping;
    }
    progress->next_look_ms = now_ms + LOOK_MS;
    terminal_wait(false);
    if (!terminal_ended()) {
        input_read(&ui->input);
    }
    progress->stopping = progress->stopping || terminal_ended() || terminal_interrupted() ||
                         input_take_through(&ui->input, "Ctrl-C");
    const bool afresh = terminal_attend();
    if (!terminal_ended() &&
        (afresh || progress->previewing || now_ms >= progress->next_frame_ms)) {
        snprintf(progress->stage, sizeof progress->stage, "%s", stage);
        progress->fraction = fraction;
        progress->next_frame_ms = now_ms + FRAME_MS;
        ui->show_progress(ui, afresh || progress->previewing);
        progress->previewing = false;
    }
    return !progress->stopping;
}

static void begin_work(Ui *ui)
{
    const double now_ms = clock_ms();
    scene_hide(&ui->scene); /* a command may change or free the model */
    ui->progress = (Progress){.running = true,
                              .stopping = terminal_ended(),
                              .next_look_ms = now_ms + LOOK_MS,
                              .next_frame_ms = now_ms + FIRST_FRAME_MS};
}

/* Brings up a plot that a command has returned, until the scenario changes. */
static void follow_plot(Ui *ui)
{
    Session *session = ui->session;
    PlotState *state = &ui->plot;
    if (session->plots != state->plots_seen) {
        state->plots_seen = session->plots;
        state->result_changes = session->changes;
        state->before_result =
            session->view.chart == CHART_RESULT ? state->before_result : session->view.chart;
        state->passing = true;
        session->view.chart = CHART_RESULT;
    } else if (state->passing && session->changes != state->result_changes) {
        state->passing = false;
        session->view.chart =
            session->view.chart == CHART_RESULT ? state->before_result : session->view.chart;
    }
}

static void end_work(Ui *ui)
{
    if (!ui->session->quit && !terminal_ended()) {
        begin_work(ui);
        scene_refresh(&ui->scene, ui->session);
        follow_plot(ui);
    }
    ui->progress = (Progress){0};
}

static void report_words(Scrollback *scrollback, const Result *result)
{
    scrollback_add(scrollback, LINE_MESSAGE, "", text_string(&result->message));
    scrollback_add(scrollback, LINE_WARNING, "warning: ", text_string(&result->warnings));
}

/* The words follow a short table, but lead one that would push them out of sight. */
void run_report(Scrollback *scrollback, const Result *result)
{
    const bool words_lead = table_rows(&result->table) > BRIEF_ROWS;
    Text text = {0};
    if (words_lead) {
        report_words(scrollback, result);
    }
    if (result->output.length > 0) {
        render_output(result, true, &text);
        scrollback_add(scrollback, LINE_TABLE, "", text_string(&text));
    } else if (table_rows(&result->table) > 0 && !result->table_in_message) {
        render_table(&result->table, &text);
        char *end = text.bytes ? strchr(text.bytes, '\n') : NULL;
        if (end) {
            *end = '\0';
            scrollback_add(scrollback, LINE_HEADING, "", text.bytes);
            scrollback_add(scrollback, LINE_TABLE, "", end + 1);
        }
    }
    text_free(&text);
    if (!words_lead) {
        report_words(scrollback, result);
    }
    if (!result->ok && !result->already_reported) {
        scrollback_add(scrollback, LINE_ERROR, "error: ", result->error.text);
    }
}

static void hear(void *context, const Result *result)
{
    Ui *ui = context;
    run_report(&ui->console.scrollback, result);
    ui->commands++;
    if (!result->ok) {
        ui->failure = result->error;
    }
}

/* Any key but y is a no, and one that is no answer at all stays in the queue: so what was typed
 * ahead agrees to nothing. */
static bool await_answer(Ui *ui)
{
    for (bool afresh = false; !terminal_ended() && !terminal_interrupted();
         afresh = terminal_attend()) {
        input_read(&ui->input);
        const Event *next = input_peek(&ui->input);
        if (next) {
            const bool yes = key_place(ui->quitting ? "y Y F10" : "y Y", next->name) >= 0;
            if (yes || key_place("n N Enter Esc Ctrl-C", next->name) >= 0) {
                input_take(&ui->input, &(Event){0});
            }
            return yes;
        }
        ui->show_progress(ui, afresh);
        terminal_wait(true);
    }
    return false;
}

static bool confirm(void *context, const char *question)
{
    Ui *ui = context;
    Text line = {0};
    ui->progress.question = question;
    const bool yes = await_answer(ui);
    ui->progress.question = NULL;
    text_format(&line, "%s %s", question, yes ? "Yes." : "No.");
    scrollback_add(&ui->console.scrollback, LINE_HINT, "", text_string(&line));
    text_free(&line);
    return yes;
}

static void preview(void *context, const Scenario *scenario, const char *name)
{
    Ui *ui = context;
    scene_preview(&ui->scene, scenario, name);
    ui->map.mesh = (Mesh){0};
    ui->progress.previewing = true;
}

/* The panes turn to the last beam that the line names. */
static void select_named_beam(Session *session, const char *line)
{
    Words words = {0};
    Error unused;
    for (int used; *line; line += *line == '\n') {
        const Command *command =
            words_read(&words, &line, &unused) && words.count > 1
                ? command_find(session->commands, words.items, words.count, &used, &unused)
                : NULL;
        if (command && used < words.count &&
            (command->arguments[0].kind == ARGUMENT_BEAM ||
             command->arguments[0].kind == ARGUMENT_BEAMS ||
             strcmp(command->name, "beam add") == 0) &&
            scenario_find(&session->scenario, words.items[used]) >= 0) {
            snprintf(session->view.selected, BEAM_NAME_SIZE, "%s", words.items[used]);
        }
    }
    words_free(&words);
}

/* How the last network was zoomed and filtered would only hide parts of the next. */
static void start_afresh(Ui *ui, const View *before)
{
    View *view = &ui->session->view;
    ui->map.mesh = (Mesh){0};
    ui->listing.top = 0;
    if (strcmp(view->selected, before->selected) == 0) {
        view->selected[0] = '\0';
    }
    view->zoom = view->zoom == before->zoom ? 0 : view->zoom;
    if (view->centre.lat_deg == before->centre.lat_deg &&
        view->centre.lon_deg == before->centre.lon_deg) {
        view->centre = (Place){NAN, NAN};
    }
    if (strcmp(view->filter, before->filter) == 0) {
        view->filter[0] = '\0';
    }
    view->band_span = view->band_span == before->band_span ? 0 : view->band_span;
}

/* An answer shows from its start, and takes the room that it needs: but not from the pane whose key
 * made an edit. */
void run_typed(Ui *ui, const char *line)
{
    Session *session = ui->session;
    const long changes = session->changes;
    const long plots = session->plots;
    const View view = session->view;
    const Origin origin = session->origin;
    console_begin_answer(ui);
    scrollback_add(&ui->console.scrollback, LINE_TYPED, "> ", line);
    begin_work(ui);
    const bool ok = script_run(session, line, NULL, 1);
    if (strcmp(origin.name, session->origin.name) != 0) {
        start_afresh(ui, &view);
    }
    if (ok) {
        select_named_beam(session, line);
    }
    end_work(ui);
    scrollback_fold(&ui->console.scrollback, ui->console.scrollback.width);
    const bool brief = ui->focus != PANE_CONSOLE && session->changes != changes &&
                       scrollback_latest_rows(&ui->console.scrollback) <= BRIEF_ROWS;
    ui->console.spread = session->plots != plots ? SPREAD_WITH_PLOT
                         : brief                 ? SPREAD_LITTLE
                                                 : SPREAD_FREELY;
    ui->console.from_start = ok;
}

void run_shown(Ui *ui, const char *format, ...)
{
    Text command = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vformat(&command, format, arguments);
    va_end(arguments);
    if (!command.failed) {
        run_typed(ui, text_string(&command));
    }
    text_free(&command);
}

void run_quietly(Ui *ui, const char *format, ...)
{
    Text command = {0};
    Result result;
    va_list arguments;
    va_start(arguments, format);
    text_vformat(&command, format, arguments);
    va_end(arguments);
    if (!run_query(ui, text_string(&command), &result)) {
        console_begin_answer(ui);
        run_report(&ui->console.scrollback, &result);
    }
    result_free(&result);
    text_free(&command);
}

bool run_query(Ui *ui, const char *command, Result *result)
{
    Session *session = ui->session;
    const Table users_table = session->last_table;
    session->last_table = (Table){0};
    begin_work(ui);
    const bool ok = script_run_one(session, command, result);
    table_free(&session->last_table);
    session->last_table = users_table;
    end_work(ui);
    return ok;
}

void run_quit(Ui *ui)
{
    ui->quitting = true;
    run_typed(ui, "quit");
    ui->quitting = false;
}

bool run_startup(Ui *ui, const Startup *startup)
{
    Session *session = ui->session;
    session->interactive = true;
    session->listener = hear;
    session->confirm = confirm;
    session->preview = preview;
    session->job.poll = poll_job;
    session->listener_context = session->job.context = ui;
    ui->starting = true;
    begin_work(ui);
    if (!startup_run(session, startup)) {
        return false;
    }
    ui->starting = false;
    ui->console.spread = SPREAD_LITTLE;
    ui->console.from_start = true;
    end_work(ui);
    return true;
}
