/* Each group of commands is one file under src/commands. */
#ifndef BEAMPLAN_COMMANDS_GROUPS_H
#define BEAMPLAN_COMMANDS_GROUPS_H

#include "beamplan/shell/command.h"

/* All of them, for session_init. */
extern const CommandGroup command_groups[];

extern const Command parameter_commands[];
extern const Command beam_commands[];
extern const Command grid_commands[];
extern const Command user_commands[];
extern const Command carrier_commands[];
extern const Command plan_commands[];
extern const Command compare_commands[];
extern const Command cluster_commands[];
extern const Command summary_commands[];
extern const Command why_commands[];
extern const Command limit_commands[];
extern const Command link_commands[];
extern const Command pattern_commands[];
extern const Command sweep_commands[];
extern const Command open_commands[];
extern const Command save_commands[];
extern const Command import_commands[];
extern const Command export_commands[];
extern const Command geography_commands[];
extern const Command picture_commands[];
extern const Command history_commands[];
extern const Command diff_commands[];
extern const Command propagation_commands[];
extern const Command orbit_commands[];
extern const Command coordinate_commands[];
extern const Command null_commands[];
extern const Command terrestrial_commands[];
extern const Command view_commands[];
extern const Command help_commands[];

#endif
