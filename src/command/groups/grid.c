#include "beamplan/command/groups.h"

const Command grid_commands[] = {{0}};
