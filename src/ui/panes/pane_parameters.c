#include "beamplan/base/suggest.h"
#include "beamplan/ui/console.h"
#include "beamplan/ui/panes/panes.h"
#include "beamplan/ui/run.h"

#include <string.h>

/* A pane this wide has a row for each parameter's full name, value, range and help. */
enum { WIDE = 60, NAME_WIDTH = 25, VALUE_WIDTH = 19, RANGE_WIDTH = 34, HELP_ROWS = 4 };

static size_t prefix_length(int index)
{
    return strcspn(parameter_at(index)->name, ".");
}

/* In a preview, those of the scenario that is being opened. */
static const Parameters *parameters_of(const Ui *ui)
{
    return &(ui->scene.scenario ? ui->scene.scenario : &ui->session->scenario)->parameters;
}

/* The first parameter in use from `index` on in the direction `step`; or -1. */
static int next_shown(const Ui *ui, int index, int step)
{
    for (; index >= 0 && index < parameter_count(); index += step) {
        if (parameter_in_use(parameter_at(index), parameters_of(ui))) {
            return index;
        }
    }
    return -1;
}

#define FOR_EACH_SHOWN(index, ui)                                                                  \
    for (int(index) = next_shown(ui, 0, 1); (index) >= 0; (index) = next_shown(ui, (index) + 1, 1))

static bool starts_group(const Ui *ui, int index)
{
    const int before = next_shown(ui, index - 1, -1);
    return before < 0 || strncmp(parameter_at(index)->name, parameter_at(before)->name,
                                 prefix_length(index) + 1) != 0;
}

/* How many are shown before this one. With `headings`, its row: each group has one above it. */
static int place_of(const Ui *ui, int index, bool headings)
{
    int place = 0;
    FOR_EACH_SHOWN(other, ui)
    {
        place += (other < index) + (headings && other <= index && starts_group(ui, other));
    }
    return place;
}

/* An edit may have put it out of use. */
static const Parameter *under_cursor(Ui *ui)
{
    const int next = next_shown(ui, ui->parameters.cursor, 1);
    ui->parameters.cursor = next >= 0 ? next : next_shown(ui, ui->parameters.cursor, -1);
    return parameter_at(ui->parameters.cursor);
}

static void draw_details(Box row, const Parameter *parameter, Role role)
{
    Text range = {0};
    parameter_describe_range(parameter, &range);
    const int x = NAME_WIDTH + VALUE_WIDTH + 2;
    draw_cut(row, x, 0, int_min(RANGE_WIDTH, row.width - x), role, text_string(&range));
    if (row.width >= x + RANGE_WIDTH + 30) {
        draw_cut(row, x + RANGE_WIDTH + 1, 0, row.width - x - RANGE_WIDTH - 1, role,
                 parameter->help);
    }
    text_free(&range);
}

/* A value that differs from the saved scenario's is starred, and one that is derived says so. */
static void draw_parameter(Ui *ui, Box row, int index)
{
    const Parameter *parameter = parameter_at(index);
    const bool previewed = ui->scene.scenario && !ui->scene.model;
    const Parameters *parameters = parameters_of(ui);
    const bool derived = parameter_is_derived(parameter, parameters);
    const bool wide = row.width >= WIDE;
    const bool current = ui->focus == PANE_PARAMETERS && index == ui->parameters.cursor;
    const bool editing = current && ui->console.asking == ASKING_VALUE;
    const bool changed =
        !previewed && !parameter_equal(parameter, parameters, &ui->session->saved.parameters);
    const Role role = current && !editing ? FILL_FOCUS : INK_PLAIN;
    const Role value_role = current   ? role
                            : changed ? INK_WARNING
                            : derived ? INK_ACCENT
                                      : INK_STRONG;
    const char *name = parameter->name + (wide ? 0 : prefix_length(index) + 1);
    const int end = wide ? NAME_WIDTH + VALUE_WIDTH : row.width;
    Text value = {0};
    text_add(&value, !derived ? "" : wide ? "auto " : "=");
    parameter_display_figure(parameter, parameters, &value);
    const int room = int_max(end - 2 - draw_width(name), int_min(12, end / 2));
    const int width = editing ? room : int_min(draw_width(text_string(&value)), room);
    draw_fill(row, role, ' ');
    draw_char(row, 0, 0, value_role, changed ? '*' : ' ');
    draw_cut(row, 1, 0, end - width - 2, editing ? FILL_FOCUS : role, name);
    if (editing) {
        console_draw_line(ui, box_part(row, end - width, 0, wide ? row.width : width, 1), "");
    } else {
        draw_cut(row, end - width, 0, width, value_role, text_string(&value));
    }
    if (wide && !editing) {
        draw_details(row, parameter, current ? role : INK_FAINT);
    }
    text_free(&value);
}

/* Returns the rows that are left for the list. */
static int draw_help(const Ui *ui, Box body)
{
    const Parameter *parameter = parameter_at(ui->parameters.cursor);
    if (ui->focus != PANE_PARAMETERS || body.height < 2 * HELP_ROWS) {
        return body.height;
    }
    Text range = {0};
    text_add(&range, parameter_is_derived(parameter, parameters_of(ui)) ? "Now auto. " : "");
    parameter_describe_range(parameter, &range);
    for (char *bar = range.bytes; bar && (bar = strchr(bar, '|'));) {
        *bar = ' '; /* so that a long list of choices can fold */
    }
    const Box unseen = {.width = body.width};
    const int needed = draw_wrapped(unseen, draw_wrapped(unseen, 0, INK_PLAIN, text_string(&range)),
                                    INK_PLAIN, parameter->help);
    const int rows = body.height - int_max(needed, body.width >= WIDE ? 2 : HELP_ROWS);
    draw_wrapped(body, draw_wrapped(body, rows, INK_ACCENT, text_string(&range)), INK_FAINT,
                 parameter->help);
    text_free(&range);
    return rows;
}

static void draw(Ui *ui, Box body, Title *title)
{
    under_cursor(ui);
    const int cursor = ui->parameters.cursor;
    const Box list = box_part(body, 0, 0, body.width, draw_help(ui, body));
    const int row = place_of(ui, cursor, true);
    const int rows = place_of(ui, parameter_count(), true);
    const int shown = place_of(ui, parameter_count(), false);
    ui->parameters.top =
        scroll_to(ui->parameters.top < 0 ? row - 1 : ui->parameters.top, row, rows, list.height);
    int y = -ui->parameters.top;
    FOR_EACH_SHOWN(index, ui)
    {
        if (starts_group(ui, index)) {
            draw_bytes(list, 0, y++, INK_ACCENT, parameter_at(index)->name, prefix_length(index));
        }
        if (y >= 0 && y < list.height) {
            draw_parameter(ui, box_part(list, 0, y, list.width, 1), index);
        }
        y++;
    }
    if (body.width >= WIDE && shown < parameter_count()) {
        snprintf(title->subject, sizeof title->subject, "without %d that this design does not use",
                 parameter_count() - shown);
    }
    if (rows > list.height) {
        snprintf(title->aside, sizeof title->aside, "%d/%d", place_of(ui, cursor, false) + 1,
                 shown);
    }
}

static void click(Ui *ui, Box body, int x, int y)
{
    (void)body;
    (void)x;
    FOR_EACH_SHOWN(index, ui)
    {
        if (place_of(ui, index, true) == ui->parameters.top + y) {
            ui->parameters.cursor = index;
        }
    }
}

const PaneType parameters_pane = {"Parameters", NEEDS_NOTHING, draw, click};

void parameters_move(Ui *ui, Press press)
{
    const int page = layout_body(&ui->layout, PANE_PARAMETERS).height / 2;
    int place = press_move(press, place_of(ui, ui->parameters.cursor, false),
                           place_of(ui, parameter_count(), false), page);
    FOR_EACH_SHOWN(index, ui)
    {
        ui->parameters.cursor = place-- == 0 ? index : ui->parameters.cursor;
    }
}

void parameters_edit(Ui *ui, Press press)
{
    const Parameter *parameter = under_cursor(ui);
    Text value = {0};
    (void)press;
    (parameter->range.unit == UNIT_HZ && !parameter_is_derived(parameter, parameters_of(ui))
         ? parameter_display
         : parameter_format)(parameter, &ui->session->scenario.parameters, &value);
    char lead[64];
    snprintf(lead, sizeof lead, "set %s ", parameter->name);
    console_ask(ui, ASKING_VALUE, lead, text_string(&value));
    text_free(&value);
}

static void step_choice(Ui *ui, const Parameter *parameter, int steps)
{
    Text value = {0};
    Error unused;
    int count = 1;
    int index = 0;
    for (const char *bar = parameter->choices; (bar = strchr(bar + 1, '|'));) {
        count++;
    }
    parameter_format(parameter, &ui->session->scenario.parameters, &value);
    choice_parse(parameter->choices, text_string(&value), &index, &unused);
    text_free(&value);
    run_shown(ui, "set %s %s", parameter->name,
              view_choice(parameter->choices, (index + steps % count + count) % count).text);
}

/* Whole numbers by one, levels by half a decibel, and the rest by one in their second digit. */
static double step_of(const Parameter *parameter, double value)
{
    const Unit unit = parameter->range.unit;
    if (parameter->kind != PARAMETER_REAL) {
        return 1;
    }
    if (unit == UNIT_DB || unit == UNIT_DBI || unit == UNIT_DBW) {
        return 0.5;
    }
    if (unit == UNIT_PERCENT && value > 90 && value < 100) { /* an availability, by its last nine */
        return pow(10, ceil(log10(100 - value) - 1e-9) - 1);
    }
    return parameter->range.min <= 0 && fabs(value) < 1 ? 0.1
                                                        : pow(10, floor(log10(fabs(value))) - 1);
}

void parameters_step(Ui *ui, Press press)
{
    const Parameter *parameter = under_cursor(ui);
    const double value = parameter_number(parameter, &ui->session->scenario.parameters);
    if (parameter->kind == PARAMETER_CHOICE) {
        step_choice(ui, parameter, press_steps(press));
    } else if (isnan(value)) {
        parameters_edit(ui, press);
    } else {
        const double stepped = value + press_steps(press) * step_of(parameter, value);
        const double next = fmax(fmin(stepped, parameter->range.max), parameter->range.min);
        if (next != value) {
            run_shown(ui, "set %s %.12g", parameter->name, round(next * 1e9) / 1e9);
        }
    }
}
