#include "beamplan/command/groups.h"

const Command null_commands[] = {{0}};
