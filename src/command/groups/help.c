#include "beamplan/command/groups.h"

const Command help_commands[] = {{0}};
