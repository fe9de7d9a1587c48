/* The list of networks that a `coordinate` command names. */
#ifndef BEAMPLAN_COMMANDS_STUDIES_CALL_FILINGS_H
#define BEAMPLAN_COMMANDS_STUDIES_CALL_FILINGS_H

#include "beamplan/shell/call.h"
#include "beamplan/study/filing.h"

#define FILINGS_EXAMPLE "synthetic-networks"

/* Reads the first argument, and adds the open scenario if scenario= asks. `list` is empty, and is
 * freed whether or not this succeeds. `links` are those to examine. */
bool call_filings(const Call *call, FilingList *list, LinkDirection *links);

#endif
