#include "beamplan/ui/keys.h"

#include "beamplan/base/utf8.h"
#include "beamplan/ui/focus.h"
#include "beamplan/ui/panes/panes.h"
#include "beamplan/ui/run.h"
#include "beamplan/ui/terminal/terminal.h"

#include <string.h>

enum { LONGEST_BACKLOG_MS = 100 };

#define IN(pane) (1U << (pane))
#define EVERYWHERE (IN(PANE_COUNT) - 1)
#define MOVE_KEYS "Up Down PgUp PgDn Home End", "k j"

#define OPENS(name, pane)                                                                          \
    static void name(Ui *ui, Press press)                                                          \
    {                                                                                              \
        (void)press;                                                                               \
        focus_toggle(ui, pane);                                                                    \
    }

#define RUNS(name, command)                                                                        \
    static void name(Ui *ui, Press press)                                                          \
    {                                                                                              \
        (void)press;                                                                               \
        run_shown(ui, command);                                                                    \
    }

OPENS(open_help, PANE_HELP)
OPENS(open_parameters, PANE_PARAMETERS)
OPENS(open_map, PANE_MAP)
OPENS(open_sinr, PANE_SINR)
OPENS(open_pattern, PANE_PATTERN)
OPENS(open_history, PANE_HISTORY)
OPENS(open_spectrum, PANE_SPECTRUM)
RUNS(plan, "plan")
RUNS(undo, "undo")
RUNS(redo, "redo")

static void redraw(Ui *ui, Press press)
{
    (void)ui;
    (void)press;
    terminal_forget();
}

static void help_move(Ui *ui, Press press)
{
    enum { ANY_LENGTH = 1000 }; /* drawing stops at the real end */
    ui->help_top =
        press_move(press, ui->help_top, ANY_LENGTH, layout_body(&ui->layout, PANE_HELP).height - 1);
}

static const Binding function_keys[] = {
    {"F1", "?", "Help", open_help, REPEAT_EACH, "List the keys."},
    {"F2", "2", "Params", open_parameters, REPEAT_EACH, "Go to the parameters."},
    {"F3", "3", "Map", open_map, REPEAT_EACH, "Go to the map."},
    {"F4", "4", "SINR", open_sinr, REPEAT_EACH, "Go to the SINR table."},
    {"F5", "5", "Plot", open_pattern, REPEAT_EACH, "Go to the pattern and the other plots."},
    {"F6", "6", "History", open_history, REPEAT_EACH, "Show the tree of revisions."},
    {"F7", "P", "Plan", plan, REPEAT_DROPPED, "Plan afresh."},
    {"F8", "u", "Undo", undo, REPEAT_DROPPED, "Undo."},
    {"F9", "z", "Zoom", focus_zoom, REPEAT_EACH, "Fill the screen with this pane, or go back."},
    {"F10", "Q", "Quit", focus_quit, REPEAT_DROPPED, "Quit."},
    {0},
};

static const Binding common_keys[] = {
    {"Tab Shift-Tab", NULL, NULL, focus_next, REPEAT_EACH,
     "Next or previous pane. In a line, Tab completes."},
    {"Esc q", NULL, NULL, focus_back, REPEAT_EACH, "Go back. From the four panes, q quits."},
    {":", NULL, NULL, focus_console, REPEAT_EACH, "Go to the console."},
    {"b", NULL, NULL, open_spectrum, REPEAT_EACH, "Show the spectrum, or go back."},
    {"U", NULL, NULL, redo, REPEAT_DROPPED, "Redo."},
    {"Ctrl-C", NULL, NULL, console_cancel, REPEAT_EACH, "Stop a command, or clear the line."},
    {"Ctrl-L", NULL, NULL, redraw, REPEAT_EACH, "Draw the screen again."},
    {"Ctrl-Z", NULL, NULL, NULL, REPEAT_EACH, "Suspend to the shell."},
    {0},
};

static const Binding console_keys[] = {
    {"Up Down", NULL, NULL, NULL, REPEAT_EACH, "Recall earlier lines."},
    {"Ctrl-R", NULL, NULL, NULL, REPEAT_EACH, "Search earlier lines."},
    {"PgUp PgDn", NULL, NULL, console_scroll, REPEAT_EACH, "Scroll the output."},
    {"Shift-Left Shift-Right", NULL, NULL, console_slide, REPEAT_EACH, "Slide a wide table."},
    {"Ctrl-D", NULL, NULL, NULL, REPEAT_EACH, "Quit, on an empty line."},
    {0},
};

static const Binding parameter_keys[] = {
    {MOVE_KEYS, NULL, parameters_move, REPEAT_EACH, "Choose a parameter."},
    {"Enter", NULL, "edit", parameters_edit, REPEAT_EACH, "Edit its value in place."},
    {"Left Right", "h l", "step", parameters_step, REPEAT_MERGED, "Step its value down or up."},
    {0},
};

static const Binding map_keys[] = {
    {"Up Down Left Right", "k j h l", "select", map_select, REPEAT_EACH,
     "Select the next beam that way."},
    {"v V", "Space", "layer", map_layer, REPEAT_EACH, "Next or previous layer."},
    {"g", NULL, "ground", map_projection, REPEAT_EACH, "Ground view, or the satellite's."},
    {"- +", "_ =", "zoom", map_zoom, REPEAT_EACH, "Zoom out or in."},
    {"K J H L", "Shift-Up Shift-Down Shift-Left Shift-Right", "nudge", beam_nudge, REPEAT_MERGED,
     "Nudge the beam by an eighth of a pitch."},
    {"w s a d", NULL, NULL, map_pan, REPEAT_EACH, "Pan north, south, west or east."},
    {"f", NULL, NULL, map_fit, REPEAT_EACH, "Fit the whole network."},
    {0},
};

static const Binding sinr_keys[] = {
    {MOVE_KEYS, NULL, sinr_move, REPEAT_EACH, "Select a beam or a carrier."},
    {"Left Right", "h l", NULL, channel_step, REPEAT_EACH, "Select a channel."},
    {"v V", "Space", "table", sinr_listing, REPEAT_EACH, "Beams, carriers, field or ban matrix."},
    {0},
};

static const Binding spectrum_keys[] = {
    {MOVE_KEYS, NULL, beam_list_move, REPEAT_EACH, "Select a beam."},
    {"Left Right", "h l", NULL, spectrum_step, REPEAT_EACH, "Select a channel, a column away."},
    {"- +", "_ =", "zoom", spectrum_zoom, REPEAT_EACH, "Show more of the band, or less."},
    {"a d", NULL, "pan", spectrum_pan, REPEAT_EACH, "Move by half of what is in sight."},
    {"f", NULL, NULL, spectrum_fit, REPEAT_EACH, "Fit the whole band."},
    {0},
};

static const Binding list_keys[] = {
    {"s S", NULL, "sort", beam_list_sort, REPEAT_EACH, "Sort by the next or previous figure."},
    {"r", NULL, "reverse", beam_list_reverse, REPEAT_EACH, "Reverse the order."},
    {"/", NULL, "filter", beam_list_filter, REPEAT_EACH, "Filter by name, or by a selection."},
    {0},
};

static const Binding pattern_keys[] = {
    {"v V", "Space", "next plot", pattern_chart, REPEAT_EACH,
     "Pattern, histogram, zone or last result."},
    {"c", NULL, "cluster sizes", pattern_clusters, REPEAT_DROPPED,
     "Plot SINR and capacity by cluster size."},
    {0},
};

static const Binding beam_keys[] = {
    {"< >", ", .", "demand", beam_demand, REPEAT_MERGED, "Lower or raise its demand."},
    {"p", NULL, "pin", beam_pin, REPEAT_DROPPED, "Pin or unpin its carriers."},
    {"Enter", NULL, "why", beam_explain, REPEAT_DROPPED, "Explain its carriers."},
    {"[ ]", NULL, "channel", channel_step, REPEAT_EACH, "Select the previous or next channel."},
    {"0", NULL, NULL, channel_follow, REPEAT_EACH, "Follow its weakest carrier again."},
    {"t", NULL, NULL, channel_hold, REPEAT_DROPPED, "Take the selected channel, or give it up."},
    {"x", NULL, NULL, channel_ban, REPEAT_DROPPED, "Ban or unban the selected channel."},
    {0},
};

static const Binding history_keys[] = {
    {MOVE_KEYS, NULL, history_move, REPEAT_EACH, "Choose a revision, and see what it changed."},
    {"Enter", NULL, "check out", history_checkout, REPEAT_DROPPED, "Return to that revision."},
    {"K J", "Shift-Up Shift-Down", "scroll the changes", history_scroll, REPEAT_EACH,
     "Scroll its changes."},
    {0},
};

static const Binding help_keys[] = {
    {MOVE_KEYS, NULL, help_move, REPEAT_EACH, "Scroll."},
    {0},
};

const KeyGroup key_groups[] = {
    {"Function keys", EVERYWHERE, false, function_keys},
    {"Everywhere", EVERYWHERE, false, common_keys},
    {"Console", IN(PANE_CONSOLE), false, console_keys},
    {"Parameters", IN(PANE_PARAMETERS), false, parameter_keys},
    {"Map", IN(PANE_MAP), true, map_keys},
    {"SINR", IN(PANE_SINR), true, sinr_keys},
    {"Spectrum", IN(PANE_SPECTRUM), true, spectrum_keys},
    {"The list of beams, in SINR or the spectrum", IN(PANE_SINR) | IN(PANE_SPECTRUM), true,
     list_keys},
    {"Pattern", IN(PANE_PATTERN), false, pattern_keys},
    {"The selected beam, from the map, SINR or the spectrum",
     IN(PANE_MAP) | IN(PANE_SINR) | IN(PANE_SPECTRUM), true, beam_keys},
    {"History", IN(PANE_HISTORY), false, history_keys},
    {"Help", IN(PANE_HELP), false, help_keys},
    {0},
};

static void act(Ui *ui, const Binding *binding, const char *name, Press press)
{
    if (binding->repeat == REPEAT_MERGED) {
        press.count += input_take_repeats(&ui->input, name, 0);
    }
    const double start_ms = clock_ms();
    binding->act(ui, press);
    if (binding->repeat == REPEAT_DROPPED) {
        const double each_ms = fmax(clock_ms() - start_ms, 0.1);
        input_read(&ui->input);
        input_take_repeats(&ui->input, name, (int)(LONGEST_BACKLOG_MS / each_ms));
    }
}

bool keys_press(Ui *ui, Pane pane, const char *name)
{
    const bool has_beams = ui->scene.model && ui->scene.selected >= 0;
    if (pane == PANE_CONSOLE && utf8_width(name) == 1) {
        return false;
    }
    for (const KeyGroup *group = key_groups; group->heading; group++) {
        for (const Binding *binding = group->bindings; keys_live_in(group, pane) && binding->keys;
             binding++) {
            const int which =
                int_max(key_place(binding->keys, name), key_place(binding->twins, name));
            if (which >= 0 && binding->act && (has_beams || !group->needs_beams)) {
                act(ui, binding, name, (Press){which, 1});
                return true;
            }
        }
    }
    return false;
}
