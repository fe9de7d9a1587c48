/* What may come next on a command line, from the tables of commands, options and parameters. */
#ifndef BEAMPLAN_SHELL_COMPLETE_H
#define BEAMPLAN_SHELL_COMPLETE_H

#include "beamplan/shell/command.h"
#include "beamplan/shell/session.h"

/* Each item replaces the line from `start` on, and is quoted if it has to be. One that ends in "="
 * or "/" is a word still to be finished. */
typedef struct {
    size_t start;
    char **items; /* sorted, no two alike */
    int count;
    int capacity;
    bool unfinished; /* so is some other, such as "in:" */
} Completions;

/* `line` ends at the cursor. If memory runs out there are fewer items. */
Completions complete_line(const Session *session, const char *line);
void completions_free(Completions *completions);

/* The command that is being typed at the end of `line`, or NULL. */
const Command *complete_command(const Session *session, const char *line);

#endif
