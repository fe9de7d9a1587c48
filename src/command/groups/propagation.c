#include "beamplan/command/groups.h"

const Command propagation_commands[] = {{0}};
