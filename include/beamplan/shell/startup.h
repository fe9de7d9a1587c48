/* How a session begins, for either host. */
#ifndef BEAMPLAN_SHELL_STARTUP_H
#define BEAMPLAN_SHELL_STARTUP_H

#include "beamplan/shell/journal.h"

typedef struct {
    const char *scenario; /* NULL for the built-in network */
    JournalOptions history;
} Startup;

/* Opens the history and the first scenario. The listener hears results marked `at_startup`. */
bool startup_run(Session *session, const Startup *startup);

#endif
