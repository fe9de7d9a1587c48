/* The answers of `log` and `diff`, one above the other, with a cursor in the first. */
#include "beamplan/shell/journal.h"
#include "beamplan/ui/panes/panes.h"
#include "beamplan/ui/run.h"

#include <inttypes.h>
#include <string.h>

/* As many revisions again are fetched when the cursor reaches the last. */
enum { FIRST_FETCH = 200 };

/* 0 for a blank cell. */
static int64_t log_number(const Table *log, int row, const char *key)
{
    for (int column = 0; column < log->column_count; column++) {
        const TableCell *cell = table_cell(log, row, column);
        if (strcmp(log->columns[column].key, key) == 0 && cell->kind == CELL_INTEGER) {
            return cell->integer;
        }
    }
    return 0;
}

static void fetch_log(Ui *ui, int count)
{
    HistoryState *history = &ui->history;
    char command[32];
    snprintf(command, sizeof command, "log last=%d", count);
    result_free(&history->log);
    run_query(ui, command, &history->log);
    history->fetched = count;
    history->diff_row = -1;
}

static void fetch_diff(Ui *ui)
{
    HistoryState *history = &ui->history;
    const Table *log = &history->log.table;
    const int64_t parent = log_number(log, history->cursor, "parent");
    char command[64];
    Result result;
    scrollback_free(&history->diff);
    history->diff_row = history->cursor;
    history->diff_top = 0;
    if (parent == 0) {
        scrollback_add(&history->diff, LINE_HINT, "", "A tree starts here.");
        return;
    }
    snprintf(command, sizeof command, "diff %" PRId64 " %" PRId64, parent,
             log_number(log, history->cursor, "revision"));
    run_query(ui, command, &result);
    run_report(&history->diff, &result);
    result_free(&result);
}

void history_follow(Ui *ui)
{
    HistoryState *history = &ui->history;
    const Table *log = &history->log.table;
    if (ui->session->view.shown != PANE_HISTORY || ui->session->quit) {
        history->stamp.set = false;
        return;
    }
    if (stamp_renew(&history->stamp, ui->commands, 0, 0, 0)) {
        fetch_log(ui, int_max(history->fetched, FIRST_FETCH));
        history->cursor = int_max(table_rows(log) - 1, 0);
        while (history->cursor > 0 &&
               log_number(log, history->cursor, "revision") != journal_revision(ui->session)) {
            history->cursor--;
        }
    } else if (history->cursor + 1 == history->fetched) {
        fetch_log(ui, 2 * history->fetched);
    }
    if (ui->input.count == 0 && table_rows(log) > 0 && history->diff_row != history->cursor) {
        fetch_diff(ui);
    }
}

/* With its heading. */
static int log_rows(const Ui *ui, Box body)
{
    return int_min(table_rows(&ui->history.log.table) + 1, int_max(body.height * 2 / 5, 2));
}

/* The log's message has a heading, and then a line for each row of its table. */
static void draw_log(Ui *ui, Box box)
{
    HistoryState *history = &ui->history;
    const int count = table_rows(&history->log.table);
    const char *line = text_string(&history->log.message);
    history->top = scroll_to(history->top, history->cursor, count, box.height - 1);
    for (int row = -1; row < count && *line; row++) {
        const size_t length = strcspn(line, "\n");
        const int y = row < 0 ? 0 : row - history->top + 1;
        const Role cursor = ui->focus == PANE_HISTORY ? FILL_FOCUS : FILL_CURSOR;
        const Role role = row < 0 ? INK_ACCENT : row == history->cursor ? cursor : INK_PLAIN;
        if (row < 0 || (y > 0 && y < box.height)) {
            draw_fill(box_part(box, 0, y, box.width, 1), role, ' ');
            draw_bytes(box, 0, y, role, line, length);
        }
        line += length + (line[length] != '\0');
    }
}

static void draw(Ui *ui, Box body, Title *title)
{
    HistoryState *history = &ui->history;
    const Table *log = &history->log.table;
    if (ui->progress.running || table_rows(log) == 0) {
        draw_notice(body, ui->progress.running ? "" : history->log.error.text);
        return;
    }
    const int rows = log_rows(ui, body);
    const Box changes = box_part(body, 0, rows + 1, body.width, body.height);
    draw_log(ui, box_part(body, 0, 0, body.width, rows));
    draw_fill(box_part(body, 0, rows, body.width, 1), INK_FAINT, theme_glyph(GLYPH_ACROSS));
    draw_format(body, 0, rows, INK_STRONG, " What r%" PRId64 " changed ",
                log_number(log, history->cursor, "revision"));
    scrollback_fold(&history->diff, body.width);
    history->diff_top = scroll_to(history->diff_top, -1, history->diff.row_count, changes.height);
    scrollback_draw(&history->diff, changes, history->diff_top, 0);
    if (history->diff_top + changes.height < history->diff.row_count) {
        draw_right(body, body.width, rows, INK_FAINT, " more: J ");
    }
    snprintf(title->aside, sizeof title->aside, "@ is the present revision");
}

static void click(Ui *ui, Box body, int x, int y)
{
    (void)x;
    if (y > 0 && y < log_rows(ui, body)) {
        ui->history.cursor = ui->history.top + y - 1;
    }
}

const PaneType history_pane = {"History", NEEDS_NOTHING, draw, click};

void history_move(Ui *ui, Press press)
{
    const int page = log_rows(ui, layout_body(&ui->layout, PANE_HISTORY)) - 1;
    ui->history.cursor =
        press_move(press, ui->history.cursor, table_rows(&ui->history.log.table), page);
}

void history_scroll(Ui *ui, Press press)
{
    const int stride = int_max(layout_body(&ui->layout, PANE_HISTORY).height / 4, 1);
    ui->history.diff_top = int_max(ui->history.diff_top + press_steps(press) * stride, 0);
}

void history_checkout(Ui *ui, Press press)
{
    const Table *log = &ui->history.log.table;
    (void)press;
    if (table_rows(log) > 0) {
        run_shown(ui, "checkout %" PRId64, log_number(log, ui->history.cursor, "revision"));
    }
}
