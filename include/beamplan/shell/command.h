/* The table of commands, which feeds parsing, help, completion and the manual. */
#ifndef BEAMPLAN_SHELL_COMMAND_H
#define BEAMPLAN_SHELL_COMMAND_H

#include "beamplan/base/quantity.h"
#include "beamplan/shell/words.h"

enum { MAX_ARGUMENTS = 4, MAX_OPTIONS = 32 };

typedef struct Call Call;

typedef enum {
    COMMAND_QUERY, /* changes no scenario; may write a file */
    /* Describes the network or its plan by changing `call->draft`. The session then repairs the
     * plan and records a revision. Only these may stand in a scenario file. */
    COMMAND_EDIT,
    COMMAND_ACTION, /* changes the scenario itself, through commit.h */
} CommandKind;

/* What completion offers. */
typedef enum {
    ARGUMENT_TEXT,
    ARGUMENT_CHOICE, /* checked, and read with call_argument_choice */
    ARGUMENT_BEAM,
    ARGUMENT_BEAMS, /* a selection, read with call_beams */
    ARGUMENT_PARAMETER,
    ARGUMENT_AXIS,  /* of a sweep: NAME=VALUES */
    ARGUMENT_VALUE, /* of the parameter before it */
    ARGUMENT_FILE,
    ARGUMENT_SCENARIO, /* a file, or the name of a bundled one */
    ARGUMENT_SCRIPT,   /* the same for a script */
    ARGUMENT_RECORDED, /* the name of a scenario in the history */
    ARGUMENT_REVISION,
    ARGUMENT_TOPIC,
} ArgumentKind;

typedef struct {
    const char *name; /* in capitals, for the usage line; NULL ends the list */
    ArgumentKind kind;
    bool optional;
    bool repeats; /* takes all the words that are left */
    const char *choices;
} Argument;

typedef enum {
    OPTION_NUMBER,
    OPTION_INTEGER,
    OPTION_NUMBERS, /* separated by commas */
    OPTION_LATITUDE,
    OPTION_LONGITUDE,
    OPTION_CHOICE,
    OPTION_TEXT,
    OPTION_FILE,
    OPTION_BEAMS, /* a selection, read with call_beams_option */
} OptionKind;

/* A NAME=VALUE word. It is checked before the command runs. */
typedef struct {
    const char *name; /* NULL ends the list */
    OptionKind kind;
    Range range;
    const char *choices;
    bool required;
    const char *help; /* a sentence, with the default */
} Option;

typedef struct {
    const char *name; /* one word or two, such as "beam add"; NULL ends a group */
    CommandKind kind;
    bool (*run)(Call *call);
    Argument arguments[MAX_ARGUMENTS + 1];
    const Option *options;
    const char *summary; /* a short phrase: lower case, no full stop */
    const char *details; /* plain ASCII sentences; "\n" starts a paragraph */
    const char *example; /* commands that succeed on the built-in network, in an empty folder */
} Command;

typedef struct {
    const char *heading; /* groups in a row may share one */
    const Command *commands;
} CommandGroup;

/* All commands in order; NULL past the last. `groups` ends with a NULL heading. */
const Command *command_at(const CommandGroup *groups, int index);

/* The command that the words start with, and how many words its name takes. NULL, with a
 * suggestion in `error`, if there is none. */
const Command *command_find(const CommandGroup *groups, const char *const *words, int count,
                            int *used, Error *error);

/* True if `word` is the first of the command's name: "beam" for "beam add". */
bool command_in_family(const Command *command, const char *word);

/* Such as "beam add NAME LAT LON [demand=] [users=]". */
void command_usage(const Command *command, Text *out);

#endif
