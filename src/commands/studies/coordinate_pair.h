/* The `coordinate pair` command: Appendix 8 for two networks whose gains and losses are known. */
#ifndef BEAMPLAN_COMMANDS_STUDIES_COORDINATE_PAIR_H
#define BEAMPLAN_COMMANDS_STUDIES_COORDINATE_PAIR_H

#include "beamplan/shell/command.h"

extern const Option coordinate_pair_options[];

bool run_coordinate_pair(Call *call);

#endif
