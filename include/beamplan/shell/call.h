/* One run of a command: its checked arguments, and where its answer goes. */
#ifndef BEAMPLAN_SHELL_CALL_H
#define BEAMPLAN_SHELL_CALL_H

#include "beamplan/geo/selection.h"
#include "beamplan/shell/command.h"
#include "beamplan/shell/session.h"

#include <limits.h>

typedef struct {
    const char *text; /* NULL if the option was not given */
    double number;
    int choice;
} OptionValue;

struct Call {
    Session *session;
    const Command *command;
    const char *typed;
    const char *arguments[MAX_WORDS];
    int count;
    NumberText respelt[MAX_ARGUMENTS]; /* holds those that were not typed as one whole word */
    OptionValue options[MAX_OPTIONS];
    const Scenario *scenario; /* the draft in an edit, otherwise the session's */
    Scenario *draft;          /* NULL except in an edit */
    bool verbatim;            /* set by an edit whose carriers must not be repaired */
    const char *folder;       /* of the scenario file being opened, or NULL */
    Result *result;
    Error *error;
};

/* Sorts the words after the command's name into arguments and options, and checks them. */
bool call_bind(Call *call, const Words *words, int first);

bool call_has(const Call *call, const char *option);
double call_number(const Call *call, const char *option, double otherwise);
int call_integer(const Call *call, const char *option, int otherwise);
int call_choice(const Call *call, const char *option, int otherwise);
const char *call_text(const Call *call, const char *option, const char *otherwise);

/* Fills `values` from an OPTION_NUMBERS; `*count` is 0 if it was not given. */
bool call_numbers(const Call *call, const char *option, double *values, int most, int *count);

int call_argument_choice(const Call *call, int argument);
bool call_beam(const Call *call, int argument, int *beam);
/* The beams of an ARGUMENT_BEAMS: all if it was left out, and those of every word if it repeats. A
 * word that matches none is an error. `selection` starts zeroed, and is freed either way. */
bool call_beams(const Call *call, int argument, Selection *selection);

/* The same for an OPTION_BEAMS. */
bool call_beams_option(const Call *call, const char *option, Selection *selection);

/* The same for a word from elsewhere. */
bool call_select(const Call *call, const char *word, Selection *selection);

/* For an edit whose first argument is BEAMS: also counts them in the result as `selected`, and
 * names them in `subject`, to start a sentence. */
bool call_subject(const Call *call, Selection *selection, Text *subject);

/* A number, or a frequency that lies in one channel. */
bool call_channel(const Call *call, int argument, int *channel);

/* The latitude at `argument`, and the longitude after it. */
bool call_place(const Call *call, int argument, Place *place);

/* The arguments from `first` on, with single spaces between. */
void call_join(const Call *call, int first, Text *out);

/* Expands "~/"; inside a scenario file, a relative path starts from that file's folder. */
bool call_path(const Call *call, const char *name, char path[PATH_MAX]);

/* Writes a file by rename, or to the result's output if `name` is "-". */
bool call_write(const Call *call, const char *name, const Text *content);

/* The session's model, up to date; NULL on failure. Not for edits. */
Model *call_model(const Call *call);

#endif
