/* The host with no screen: commands in, text, CSV or JSON out. */
#ifndef BEAMPLAN_SHELL_BATCH_H
#define BEAMPLAN_SHELL_BATCH_H

#include "beamplan/shell/startup.h"

typedef enum {
    STATUS_OK = 0,
    STATUS_FAILED = 1,
    STATUS_USAGE = 2,
    STATUS_INVALID_PLAN = 3,
} ExitStatus;

typedef enum { FORMAT_TEXT, FORMAT_JSON, FORMAT_CSV } OutputFormat;

typedef struct {
    bool is_file; /* then "-" is standard input */
    const char *text;
} BatchInput;

/* Starts the session and runs the inputs in order. */
ExitStatus batch_run(Session *session, const Startup *startup, const BatchInput *inputs, int count,
                     OutputFormat format);

#endif
