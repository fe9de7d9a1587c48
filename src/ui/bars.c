/* The single rows: the header, the prompt and the function keys. */
#include "beamplan/base/memory.h"
#include "beamplan/shell/journal.h"
#include "beamplan/shell/report.h"
#include "beamplan/ui/console.h"
#include "beamplan/ui/keys.h"
#include "beamplan/ui/terminal/editor.h"
#include "screen.h"

#include <inttypes.h>
#include <string.h>

enum { PROGRESS_WIDTH = 20, SPACED_BAR_WIDTH = 86, FACT_SIZE = 48, FACT_RANKS = 7 };

typedef struct {
    char brief[FACT_SIZE];
    const char *more; /* follows it where there is room */
    int rank;         /* below FACT_RANKS; the highest is the first to go */
} HeaderFact;

typedef struct {
    HeaderFact items[FACT_RANKS];
    int count;
} HeaderFacts;

static void add_fact(HeaderFacts *facts, int rank, const char *more, const char *format, ...)
    PRINTF_LIKE(4);

static void add_fact(HeaderFacts *facts, int rank, const char *more, const char *format, ...)
{
    HeaderFact *fact = &facts->items[facts->count++];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(fact->brief, FACT_SIZE, format, arguments);
    va_end(arguments);
    fact->more = more;
    fact->rank = rank;
}

static void draw_facts(Box box, int x, const HeaderFacts *facts)
{
    bool shown[FACT_RANKS] = {0};
    int room = box.width - x;
    int wordy = 0;
    int count = 0;
    for (int rank = 0; rank < FACT_RANKS; rank++) {
        for (int i = 0; i < facts->count; i++) {
            const HeaderFact *fact = &facts->items[i];
            if (fact->rank == rank && draw_width(fact->brief) + 2 <= room) {
                shown[i] = true;
                room -= draw_width(fact->brief) + 2;
                wordy += draw_width(fact->more);
                count++;
            }
        }
    }
    const int gap = room - (wordy <= room ? wordy : 0) >= count ? 3 : 2;
    for (int i = 0; i < facts->count; i++) {
        if (shown[i]) {
            x = draw_format(box, x + gap, 0, FILL_HEADER, "%s%s", facts->items[i].brief,
                            wordy <= room ? facts->items[i].more : "");
        }
    }
}

static void add_traffic(HeaderFacts *facts, const Figures *totals)
{
    Text text = {0};
    report_delivered(totals, &text);
    add_fact(facts, 0, " delivered", "%s", text_string(&text));
    if (totals->short_beams > 0) {
        add_fact(facts, 1, "", "%d short", totals->short_beams);
    }
    text_free(&text);
}

static void add_power(HeaderFacts *facts, const Scene *scene)
{
    const Parameters *parameters = &scene->scenario->parameters;
    Text text = {0};
    report_watts(&scene->totals, parameters, &text);
    add_fact(facts, report_has_watts(&scene->totals, parameters) ? 2 : 6, "", "%s",
             text_string(&text));
    text_free(&text);
}

static HeaderFacts find_facts(const Scene *scene)
{
    const Figures *totals = &scene->totals;
    HeaderFacts facts = {0};
    add_fact(&facts, 4, "", "%d beam%s", totals->beams, plural(totals->beams));
    if (totals->off_beams > 0) {
        add_fact(&facts, 3, "", "%d off", totals->off_beams);
    }
    if (!scenario_is_planned(scene->scenario)) {
        if (scene->traffic) {
            add_fact(&facts, 0, "", "%s asked", si_text(totals->asked_bps, 4, "bit/s").text);
        }
        return facts;
    }
    if (scene->traffic) {
        add_traffic(&facts, totals);
    } else {
        add_fact(&facts, 0, "", totals->open_beams == 0 ? "%d/%d served" : "%d carriers",
                 totals->served, totals->demand);
    }
    if (totals->served > 0 && !scene->traffic) {
        add_fact(&facts, 1, "", "%s", si_text(totals->rate_bps, 4, "bit/s").text);
    }
    if (!isnan(totals->power_w)) {
        add_power(&facts, scene);
    }
    if (totals->served > 0) {
        add_fact(&facts, 5, "", "worst %.2f dB", totals->min_sinr_db);
    }
    return facts;
}

/* At the right end. Returns the column where it starts. */
static int draw_verdict(Box box, const Scene *scene)
{
    const int violations = scene->totals.violations;
    const double availability_percent = scene->scenario->parameters.link.availability_percent;
    if (scene->contradictions > 0) {
        return draw_right(box, box.width, 0, FILL_ALARM, " contradiction ");
    }
    if (violations > 0) {
        return draw_right(box, box.width, 0, FILL_ALARM, " %d violation%s ", violations,
                          plural(violations));
    }
    return draw_right(box, box.width, 0, FILL_HEADER,
                      !scenario_is_planned(scene->scenario) ? " no plan "
                      : isnan(availability_percent)         ? " valid "
                                                            : " valid at %g %% ",
                      availability_percent);
}

/* Just before column `end`. Returns the column where it starts. */
static int draw_doubts(Box box, int end, const Scene *scene)
{
    return scene->doubts == 0 ? end
                              : draw_right(box, end, 0, FILL_CAUTION, " %d doubt%s ", scene->doubts,
                                           plural(scene->doubts));
}

void bars_draw_header(const Ui *ui)
{
    const Box box = ui->layout.header;
    const Session *session = ui->session;
    draw_fill(box, FILL_HEADER, ' ');
    int x = draw_text(box, 0, 0, FILL_HEADER, box.width >= 100 ? " beamplan   " : " ");
    const Scene *scene = &ui->scene;
    const bool previewed = scene->scenario && !scene->model;
    x = draw_cut(box, x, 0, box.width / 5, FILL_HEADER,
                 previewed      ? scene->preview_name
                 : ui->starting ? ""
                                : session->origin.name);
    if (previewed) {
        const int beams = scene->scenario->beam_count;
        draw_format(box, x, 0, FILL_HEADER, "   %d beam%s", beams, plural(beams));
        draw_right(box, box.width, 0, FILL_HEADER, " planning ");
    } else if (scene->scenario) {
        x = draw_text(box, x, 0, FILL_HEADER, ui->scene.modified ? "*" : "");
        if (journal_revision(session) > 0) {
            x = draw_format(box, x, 0, FILL_HEADER, " r%" PRId64, journal_revision(session));
        }
        const HeaderFacts facts = find_facts(scene);
        draw_facts(box_part(box, 0, 0, draw_doubts(box, draw_verdict(box, scene), scene), 1), x,
                   &facts);
    }
}

static void draw_progress(Box row, const Progress *progress)
{
    int x = draw_format(row, 0, 0, INK_STRONG, "%s ", progress->stage);
    if (progress->fraction > 0) {
        const int done = (int)(fmin(progress->fraction, 1) * PROGRESS_WIDTH);
        draw_fill(box_part(row, x, 0, PROGRESS_WIDTH, 1), INK_FAINT, theme_glyph(GLYPH_DOT));
        draw_fill(box_part(row, x, 0, done, 1), INK_ACCENT, theme_glyph(GLYPH_BLOCK));
        x = draw_format(row, x + PROGRESS_WIDTH, 0, INK_PLAIN, " %3.0f%% ",
                        100 * progress->fraction);
    }
    draw_text(row, x + 1, 0, INK_FAINT, progress->stopping ? "stopping" : "Ctrl-C stops");
}

/* It ends on the prompt's row, and covers as many above that as it needs. */
static void draw_question(const Ui *ui)
{
    const Box prompt = ui->layout.prompt;
    Text text = {0};
    text_format(&text, "%s [y/n]", ui->progress.question);
    const int rows =
        int_min(draw_wrapped((Box){.width = prompt.width - 2}, 0, INK_PLAIN, text_string(&text)),
                prompt.y + 1);
    const Box box = {prompt.x, prompt.y + 1 - rows, prompt.width, rows};
    draw_fill(box, FILL_FOCUS, ' ');
    draw_wrapped(box_part(box, 1, 0, box.width - 2, rows), 0, FILL_FOCUS, text_string(&text));
    text_free(&text);
}

/* Shorter than the help's: "arrows" for the four, and letters run together. */
static void abbreviate(const char *keys, char brief[FACT_SIZE])
{
    size_t length = 0;
    const bool arrows = strncmp(keys, "Up Down Left", 12) == 0;
    const bool twin_cases = strlen(keys) == 3 && keys[2] == keys[0] - 'a' + 'A';
    for (const char *at = arrows ? "arrows" : keys; *at && length + 1 < FACT_SIZE; at++) {
        if (*at != ' ' || strlen(keys) > 7) {
            brief[length++] = (char)(*at == ' ' ? '/' : *at);
        }
    }
    brief[twin_cases ? 1 : length] = '\0';
}

static void draw_hints(Box row, Pane pane)
{
    const int end = draw_right(row, row.width, 0, INK_FAINT, " back");
    int room = draw_right(row, end, 0, INK_ACCENT, "Esc") - 2;
    if (pane == PANE_SINR) {
        room =
            draw_right(row, draw_right(row, room, 0, INK_FAINT, " spectrum"), 0, INK_ACCENT, "b") -
            2;
    }
    int x = 0;
    for (const KeyGroup *group = key_groups + 1; group->heading; group++) {
        for (const Binding *binding = group->bindings; keys_live_in(group, pane) && binding->keys;
             binding++) {
            char keys[FACT_SIZE];
            abbreviate(binding->keys, keys);
            if (binding->label && x + draw_width(keys) + 1 + draw_width(binding->label) <= room) {
                x = draw_text(row, x, 0, INK_ACCENT, keys);
                x = draw_format(row, x, 0, INK_FAINT, " %s  ", binding->label);
            }
        }
    }
}

void bars_draw_prompt(Ui *ui)
{
    const Box whole = ui->layout.prompt;
    const Box row = box_part(whole, 1, 0, whole.width - 2, 1);
    const char *hint = NULL;
    draw_fill(whole, INK_PLAIN, ' ');
    if (ui->progress.question) {
        draw_question(ui);
    } else if (ui->progress.running) {
        draw_progress(row, &ui->progress);
    } else if (ui->console.asking == ASKING_VALUE) {
        draw_text(row, 0, 0, INK_FAINT, "Enter sets the value, Tab completes it, Esc leaves it.");
    } else if (ui->console.asking == ASKING_FILTER) {
        console_draw_line(ui, row, "filter: ");
        hint = "part of a name, or a selection: margin<1, short>0, in:India";
    } else if (ui->focus == PANE_CONSOLE) {
        console_draw_line(ui, row, "> ");
        hint = ui->typed_yet ? NULL : "Type a command, or 'help'. Tab moves to the panes.";
    } else {
        draw_hints(row, ui->focus);
    }
    if (hint && ui->cursor.shown && !*editor_line().text && !*editor_line().prompt) {
        draw_text(row, ui->cursor.x - row.x + 1, 0, INK_FAINT, hint);
    }
}

static int key_width(const Binding *binding)
{
    return draw_width(binding->keys) + draw_width(binding->label) + 1;
}

/* The part of the bar for one function key. On a narrow screen the last, Quit, ousts others. */
static Box key_cell(Box bar, int index)
{
    const Binding *keys = key_groups[0].bindings;
    int count = 0;
    int needed = 0;
    for (; keys[count].keys; count++) {
        needed += key_width(&keys[count]);
    }
    const int extra = int_max(bar.width - needed, 0);
    int x = 0;
    int width = 0;
    for (int i = 0; i <= index && i < count; i++) {
        x += width;
        width = key_width(&keys[i]) + extra * (i + 1) / count - extra * i / count;
        width = i + 1 == count || x + width + key_width(&keys[count - 1]) <= bar.width ? width : 0;
    }
    return box_part(bar, x, 0, width, 1);
}

void bars_draw_keys(const Ui *ui)
{
    const Box bar = ui->layout.key_bar;
    const Binding *keys = key_groups[0].bindings;
    for (int i = 0; keys[i].keys; i++) {
        const Box cell = key_cell(bar, i);
        draw_fill(cell, FILL_HEADER, ' ');
        const int after = draw_text(cell, 0, 0, INK_STRONG, keys[i].keys);
        draw_text(cell, after + (bar.width >= SPACED_BAR_WIDTH), 0, FILL_HEADER, keys[i].label);
    }
}

const char *bars_key_at(const Ui *ui, int x, int y)
{
    const Binding *keys = key_groups[0].bindings;
    for (int i = 0; keys[i].keys; i++) {
        if (box_holds(key_cell(ui->layout.key_bar, i), x, y)) {
            return keys[i].keys;
        }
    }
    return NULL;
}
