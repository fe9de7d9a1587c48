#include "beamplan/command/groups.h"

const Command sweep_commands[] = {{0}};
