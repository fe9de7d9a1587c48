/* What a command returns. Commands print nothing; text, JSON, CSV and the panes render this. */
#ifndef BEAMPLAN_SHELL_RESULT_H
#define BEAMPLAN_SHELL_RESULT_H

#include "beamplan/base/plot.h"
#include "beamplan/base/table.h"
#include "beamplan/base/text.h"

#include <jansson.h>

/* Starts zeroed. Running out of memory is noted inside, and fails the command afterwards. */
typedef struct {
    const char *command;
    bool ok;
    Error error;
    double elapsed_ms;
    Text message;  /* lines for people, safe for a terminal */
    Text warnings; /* the same */
    Text output;   /* a file exported to "-"; not made safe */
    json_t *fields;
    Table table;
    bool table_in_message; /* the message says it better, so text leaves the table out */
    Plot plot;
    bool plan_invalid;     /* `verify` found violations */
    bool at_startup;       /* nobody typed the command, so a batch run shows only trouble */
    bool already_reported; /* the failure is that of a command inside a script */
    bool out_of_memory;
} Result;

void result_free(Result *result);
bool result_ran_out_of_memory(const Result *result);

/* Each adds one line. */
void result_say(Result *result, const char *format, ...) PRINTF_LIKE(2);
void result_warn(Result *result, const char *format, ...) PRINTF_LIKE(2);

/* JSON fields. Keys end in their unit; NaN becomes null. */
void result_flag(Result *result, const char *key, bool value);
void result_integer(Result *result, const char *key, int64_t value);
void result_real(Result *result, const char *key, double value);
void result_text(Result *result, const char *key, const char *value);

/* Starts an empty list of texts, and adds to it. */
void result_list(Result *result, const char *key);
void result_list_add(Result *result, const char *key, const char *value);

/* Values that JSON can always hold. NULL only if memory runs out. */
json_t *json_from_text(const char *text);
json_t *json_from_real(double value);

#endif
