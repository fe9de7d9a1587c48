#include "beamplan/command/groups.h"

const Command coordinate_commands[] = {{0}};
