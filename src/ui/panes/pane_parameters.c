#include "beamplan/base/suggest.h"
#include "beamplan/ui/console.h"
#include "beamplan/ui/panes/panes.h"
#include "beamplan/ui/run.h"

#include <string.h>

/* A pane this wide has a row for each parameter's full name, value, range and help. */
enum { WIDE = 60, NAME_WIDTH = 25, VALUE_WIDTH = 17, RANGE_WIDTH = 34, HELP_ROWS = 4 };

static size_t prefix_length(int index)
{
    return strcspn(parameter_at(index)->name, ".");
}

static bool starts_group(int index)
{
    return index == 0 || strncmp(parameter_at(index)->name, parameter_at(index - 1)->name,
                                 prefix_length(index) + 1) != 0;
}

/* Each group has a heading above it. */
static int row_of(int index)
{
    int row = index;
    for (int i = 0; i <= index; i++) {
        row += starts_group(i);
    }
    return row;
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

/* A value that differs from the saved scenario's is starred. */
static void draw_parameter(Ui *ui, Box row, int index)
{
    const Parameter *parameter = parameter_at(index);
    const bool previewed = ui->scene.scenario && !ui->scene.model;
    const Parameters *parameters =
        &(previewed ? ui->scene.scenario : &ui->session->scenario)->parameters;
    const bool wide = row.width >= WIDE;
    const bool current = ui->focus == PANE_PARAMETERS && index == ui->parameters.cursor;
    const bool editing = current && ui->console.asking == ASKING_VALUE;
    const bool changed =
        !previewed && !parameter_equal(parameter, parameters, &ui->session->saved.parameters);
    const Role role = current && !editing ? FILL_FOCUS : INK_PLAIN;
    const Role value_role = current ? role : changed ? INK_WARNING : INK_STRONG;
    const char *name = parameter->name + (wide ? 0 : prefix_length(index) + 1);
    const int end = wide ? NAME_WIDTH + VALUE_WIDTH : row.width;
    Text value = {0};
    parameter_display(parameter, parameters, &value);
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
    const int cursor = ui->parameters.cursor;
    const Box list = box_part(body, 0, 0, body.width, draw_help(ui, body));
    const int rows = row_of(parameter_count() - 1) + 1;
    const int top = ui->parameters.top =
        scroll_to(ui->parameters.top < 0 ? row_of(cursor) - 1 : ui->parameters.top, row_of(cursor),
                  rows, list.height);
    for (int index = 0, y = -top; index < parameter_count() && y < list.height; index++, y++) {
        if (starts_group(index)) {
            draw_bytes(list, 0, y++, INK_ACCENT, parameter_at(index)->name, prefix_length(index));
        }
        if (y >= 0 && y < list.height) {
            draw_parameter(ui, box_part(list, 0, y, list.width, 1), index);
        }
    }
    if (rows > list.height) {
        snprintf(title->aside, sizeof title->aside, "%d/%d", cursor + 1, parameter_count());
    }
}

static void click(Ui *ui, Box body, int x, int y)
{
    (void)body;
    (void)x;
    for (int index = 0; index < parameter_count(); index++) {
        if (row_of(index) == ui->parameters.top + y) {
            ui->parameters.cursor = index;
        }
    }
}

const PaneType parameters_pane = {"Parameters", NEEDS_NOTHING, draw, click};

void parameters_move(Ui *ui, Press press)
{
    const int page = layout_body(&ui->layout, PANE_PARAMETERS).height / 2;
    ui->parameters.cursor = press_move(press, ui->parameters.cursor, parameter_count(), page);
}

void parameters_edit(Ui *ui, Press press)
{
    const Parameter *parameter = parameter_at(ui->parameters.cursor);
    Text value = {0};
    (void)press;
    (parameter->range.unit == UNIT_HZ ? parameter_display : parameter_format)(
        parameter, &ui->session->scenario.parameters, &value);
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
    return parameter->range.min <= 0 && fabs(value) < 1 ? 0.1
                                                        : pow(10, floor(log10(fabs(value))) - 1);
}

void parameters_step(Ui *ui, Press press)
{
    const Parameter *parameter = parameter_at(ui->parameters.cursor);
    const double value = parameter_number(parameter, &ui->session->scenario.parameters);
    if (parameter->choices) {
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
