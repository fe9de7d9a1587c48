/* Help and the reference manual, both written from the tables of commands and parameters. */
#ifndef BEAMPLAN_COMMANDS_CONSOLE_HELP_TEXT_H
#define BEAMPLAN_COMMANDS_CONSOLE_HELP_TEXT_H

#include "beamplan/network/parameters.h"
#include "beamplan/shell/command.h"

typedef struct {
    const char *form; /* NULL ends a list */
    const char *meaning;
} HelpItem;

/* What may stand in a selection. */
extern const HelpItem help_selections[];

/* "a|b|c" as "a, b or c". */
void help_choices(Text *out, const char *choices);

/* The help of an option with what it accepts, as sentences. */
void help_option(const Option *option, Text *out);

/* The help of a parameter with its range and default, as sentences. */
void help_parameter(const Parameter *parameter, Text *out);

/* beamplan-commands(7), in mdoc. */
void help_manual(Text *out);

#endif
