/* The command `report`, whose row is in export.c. */
#ifndef BEAMPLAN_COMMANDS_FILES_REPORT_PAGE_H
#define BEAMPLAN_COMMANDS_FILES_REPORT_PAGE_H

#include "beamplan/shell/call.h"

bool report_page_run(Call *call);

#endif
