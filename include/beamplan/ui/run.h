/* Running commands for the console and for keys, with progress and Ctrl-C. */
#ifndef BEAMPLAN_UI_RUN_H
#define BEAMPLAN_UI_RUN_H

#include "beamplan/shell/startup.h"
#include "beamplan/ui/ui.h"

/* A beam's name as one word of a command. Returned by value, to be an argument of printf. */
typedef struct {
    char text[4 * BEAM_NAME_SIZE + 2];
} QuotedName;

QuotedName quoted_name(const Ui *ui, int beam);

/* Connects the session to the screen, and starts it. On failure, `ui->failure` says why. */
bool run_startup(Ui *ui, const Startup *startup);

void run_typed(Ui *ui, const char *line);

/* For a key: the console shows the command as if it had been typed. */
void run_shown(Ui *ui, const char *format, ...) PRINTF_LIKE(2);

/* For a key that only changes the view: the console shows nothing but a failure. */
void run_quietly(Ui *ui, const char *format, ...) PRINTF_LIKE(2);

/* For a pane that shows a command's result. `export table` goes on meaning the user's own. */
bool run_query(Ui *ui, const char *command, Result *result);

/* Adds a result to a scrollback, as the console shows it. */
void run_report(Scrollback *scrollback, const Result *result);

/* The command asks first if work would be lost, and F10 then answers yes. */
void run_quit(Ui *ui);

#endif
