#include "beamplan/ui/keys.h"
#include "beamplan/ui/panes/panes.h"

enum { KEYS_WIDTH = 28, COLUMN_WIDTH = 78 };

static const char introduction[] =
    "Type commands at the console: 'help' lists them and Tab completes them. The keys below run "
    "the same commands. Letters and digits act as keys in the panes only, since at the console "
    "they are text; Tab on an empty line leaves it.";

/* The groups flow down one column, then the next if there is room for two. */
typedef struct {
    Box box;
    int top;
    int column_rows;
    int row;
} Flow;

static Box next_row(Flow *flow)
{
    const int row = flow->row++;
    return box_part(flow->box, row / flow->column_rows * (COLUMN_WIDTH + 2),
                    row % flow->column_rows - flow->top, COLUMN_WIDTH, 1);
}

static void draw_group(Flow *flow, const KeyGroup *group)
{
    draw_text(next_row(flow), 0, 0, INK_ACCENT, group->heading);
    for (const Binding *binding = group->bindings; binding->keys; binding++) {
        Box row = next_row(flow);
        int x = draw_text(row, 1, 0, INK_STRONG, binding->keys);
        if (binding->twins) {
            x = draw_format(row, draw_text(row, x, 0, INK_FAINT, " or "), 0, INK_STRONG, "%s",
                            binding->twins);
        }
        if (x + 1 + draw_width(binding->help) > COLUMN_WIDTH) {
            row = next_row(flow);
            x = 0;
        }
        draw_text(row, int_max(x + 1, KEYS_WIDTH), 0, INK_PLAIN, binding->help);
    }
    next_row(flow);
}

/* First the keys of the pane that the user came from. */
static void draw_groups(Flow *flow, Pane from)
{
    for (int pass = 0; pass < 3; pass++) {
        for (const KeyGroup *group = key_groups; group->heading; group++) {
            const bool common = group->panes == key_groups[0].panes;
            if (pass == (common ? 1 : keys_live_in(group, from) ? 0 : 2)) {
                draw_group(flow, group);
            }
        }
    }
}

static void draw(Ui *ui, Box body, Title *title)
{
    Flow count = {.box = {.width = COLUMN_WIDTH}, .column_rows = INT_MAX};
    draw_groups(&count, ui->earlier_focus);
    const int columns = body.width >= 2 * COLUMN_WIDTH + 2 ? 2 : 1;
    const int column_rows = int_max((count.row + columns - 1) / columns, 1);
    const int lead = draw_wrapped((Box){.width = body.width}, 0, INK_PLAIN, introduction) + 1;
    const int top = ui->help_top = scroll_to(ui->help_top, -1, lead + column_rows, body.height);
    draw_wrapped(body, -top, INK_PLAIN, introduction);
    draw_groups(&(Flow){body, top - lead, column_rows, 0}, ui->earlier_focus);
    snprintf(title->subject, sizeof title->subject, "keys");
    if (top + body.height < lead + column_rows) {
        snprintf(title->aside, sizeof title->aside, "more: PgDn");
    }
}

const PaneType help_pane = {"Help", NEEDS_NOTHING, draw, NULL};
