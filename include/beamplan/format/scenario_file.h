/* A scenario in the command language: self-contained, exact, and a line for each thing. */
#ifndef BEAMPLAN_FORMAT_SCENARIO_FILE_H
#define BEAMPLAN_FORMAT_SCENARIO_FILE_H

#include "beamplan/base/job.h"
#include "beamplan/network/scenario.h"

/* Rises only when a file would mean something else to an older program. */
enum { SCENARIO_FORMAT = 2 };

bool scenario_file_write(const Scenario *scenario, const Job *job, Text *out, Error *error);

/* Since format 2, a file's `format` line promises a line `end`. Follows that promise through a
 * text, which may come in pieces of whole lines. Starts zeroed. */
typedef struct {
    long lines;
    bool begun;    /* there has been a command */
    bool promised; /* and `end` has not come yet */
} Wholeness;

void wholeness_read(Wholeness *wholeness, const char *text);

/* Fails if the text was cut short. */
bool wholeness_check(const Wholeness *wholeness, const char *name, Error *error);

/* Both, for all of a file. */
bool scenario_file_check(const char *text, const char *name, Error *error);

#endif
