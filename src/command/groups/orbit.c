#include "beamplan/command/groups.h"

const Command orbit_commands[] = {{0}};
