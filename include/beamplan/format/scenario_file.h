/* Writes a scenario in the command language: self-contained, exact, and a line for each thing. */
#ifndef BEAMPLAN_FORMAT_SCENARIO_FILE_H
#define BEAMPLAN_FORMAT_SCENARIO_FILE_H

#include "beamplan/base/job.h"
#include "beamplan/network/scenario.h"

/* Rises only when a file would mean something else to an older program. */
enum { SCENARIO_FORMAT = 1 };

bool scenario_file_write(const Scenario *scenario, const Job *job, Text *out, Error *error);

#endif
