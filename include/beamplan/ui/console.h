/* The console's state, which commands and every pane may change: its room, and its line editor. */
#ifndef BEAMPLAN_UI_CONSOLE_H
#define BEAMPLAN_UI_CONSOLE_H

#include "beamplan/ui/ui.h"

/* Gives the panes back their room, and scrolls to the end. */
void console_fold(Ui *ui);

/* What is added from now on is the latest answer. */
void console_begin_answer(Ui *ui);

/* A line from the workstation itself. */
void console_say(Ui *ui, LineKind kind, const char *text);

/* Lends the editor to a pane, starting from `text`. What is typed completes the command `lead`. */
void console_ask(Ui *ui, Asking asking, const char *lead, const char *text);
void console_end_asking(Ui *ui);

/* Draws the editor's line into one row, and puts the cursor there. */
void console_draw_line(Ui *ui, Box row, const char *prompt);

#endif
