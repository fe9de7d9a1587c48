/* What 'import climate' runs. */
#ifndef BEAMPLAN_COMMANDS_FILES_IMPORT_CLIMATE_H
#define BEAMPLAN_COMMANDS_FILES_IMPORT_CLIMATE_H

#include "beamplan/shell/call.h"

bool import_climate(Call *call);

#endif
