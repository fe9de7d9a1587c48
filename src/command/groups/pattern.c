#include "beamplan/command/groups.h"

const Command pattern_commands[] = {{0}};
