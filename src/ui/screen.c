#include "screen.h"

const PaneType *screen_pane(Pane pane)
{
    static const PaneType *const panes[PANE_COUNT] = {&parameters_pane, &map_pane,     &sinr_pane,
                                                      &pattern_pane,    &history_pane, &help_pane,
                                                      &spectrum_pane,   &console_pane};
    return panes[pane];
}

bool screen_can_show(const Ui *ui, Pane pane)
{
    const Scene *scene = &ui->scene;
    const Needs needs = screen_pane(pane)->needs;
    if (needs == NEEDS_NOTHING) {
        return !ui->starting || scene->scenario || pane == PANE_CONSOLE;
    }
    return scene->scenario && scene->selected >= 0 && (scene->model || needs == NEEDS_BEAMS);
}

void screen_arrange(Ui *ui)
{
    const Pane shown = ui->session->view.shown;
    const bool in_sight = shown == PANE_ALL ? ui->focus < PANE_HISTORY : ui->focus == shown;
    ui->focus = in_sight ? ui->focus : PANE_CONSOLE;
    scrollback_fold(&ui->console.scrollback, COLS - 2);
    ui->layout = layout_make((LayoutRequest){COLS, LINES, shown, ui->focus, ui->console.spread,
                                             scrollback_latest_rows(&ui->console.scrollback)});
}

static void draw_title(const Ui *ui, Pane pane, const Title *title)
{
    const Box row = box_part(ui->layout.panes[pane], 0, 0, ui->layout.panes[pane].width, 1);
    const bool focused = ui->focus == pane;
    int x = draw_format(row, 1, 0, focused ? FILL_FOCUS : INK_STRONG, " %s ", title->name);
    if (*title->subject) {
        x = draw_cut(row, draw_text(row, x, 0, INK_PLAIN, focused ? " " : ""), 0, row.width - x - 3,
                     INK_PLAIN, title->subject);
        x = draw_text(row, x, 0, INK_PLAIN, " ");
    }
    if (*title->aside && x + draw_width(title->aside) + 4 <= row.width) {
        draw_right(row, row.width - 1, 0, INK_FAINT, " %s ", title->aside);
    }
}

static void draw_absence(const Ui *ui, Box body)
{
    Text notice = {0};
    if (ui->scene.model) {
        text_add(&notice, "No beams yet. Try 'grid rings 3 0 0', 'import beams FILE' or 'open'.");
    } else if (!ui->progress.running) {
        text_format(&notice, "Nothing to show: %s. The next command tries again.",
                    ui->scene.trouble.text);
    } else {
        text_add(&notice, ui->scene.scenario ? "Planning..."
                          : ui->starting     ? "Opening..."
                                             : "Working...");
    }
    draw_notice(body, text_string(&notice));
    text_free(&notice);
}

static void draw_pane(Ui *ui, Pane pane)
{
    const PaneType *type = screen_pane(pane);
    const Box body = layout_body(&ui->layout, pane);
    Title title = {.name = type->name};
    if (body.width > 0 && body.height > 0) {
        draw_fill(body, INK_PLAIN, ' ');
        if (screen_can_show(ui, pane)) {
            type->draw(ui, body, &title);
        } else {
            draw_absence(ui, body);
        }
    }
    draw_title(ui, pane, &title);
}

static void draw_rule(Box box)
{
    draw_fill(box_part(box, 0, 0, box.width, 1), INK_FAINT, theme_glyph(GLYPH_ACROSS));
}

/* The line down the left of a pane that has a neighbour there. */
static void draw_divider(const Layout *layout, Pane pane)
{
    const Box box = layout->panes[pane];
    if (box.x > 0 && box.height > 0) {
        const Box line = {box.x - 1, box.y, 1, box.height + 1};
        const bool continued = pane == PANE_PATTERN && box.x == layout->panes[PANE_MAP].x;
        draw_fill(line, INK_FAINT, theme_glyph(GLYPH_UPRIGHT));
        draw_glyph(line, 0, 0, INK_FAINT, continued ? GLYPH_CROSS : GLYPH_TEE_DOWN);
        draw_glyph(line, 0, box.height, INK_FAINT, GLYPH_TEE_UP);
    }
}

static void send_frame(Ui *ui)
{
    bars_draw_prompt(ui);
    if (ui->cursor.shown) {
        move(ui->cursor.y, ui->cursor.x);
    } else { /* out of the way, on a terminal that cannot hide it */
        move(ui->layout.prompt.y, 0);
    }
    curs_set(ui->cursor.shown);
    refresh();
}

void screen_draw(Ui *ui)
{
    screen_arrange(ui);
    erase();
    ui->cursor.shown = false;
    bars_draw_header(ui);
    bars_draw_keys(ui);
    for (Pane pane = 0; pane < PANE_COUNT; pane++) {
        draw_rule(ui->layout.panes[pane]);
    }
    for (Pane pane = 0; pane < PANE_COUNT; pane++) {
        draw_divider(&ui->layout, pane);
    }
    for (Pane pane = 0; pane < PANE_COUNT; pane++) {
        draw_pane(ui, pane);
    }
    ui->on_screen = ui->layout;
    send_frame(ui);
}

void screen_draw_progress(Ui *ui, bool whole)
{
    if (whole || ui->on_screen.prompt.width == 0) {
        screen_draw(ui);
        return;
    }
    ui->layout = ui->on_screen;
    ui->cursor.shown = false;
    scrollback_fold(&ui->console.scrollback, COLS - 2);
    draw_rule(ui->layout.panes[PANE_CONSOLE]);
    draw_divider(&ui->layout, PANE_PATTERN);
    draw_pane(ui, PANE_CONSOLE);
    send_frame(ui);
}
