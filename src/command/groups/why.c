#include "beamplan/command/groups.h"

const Command why_commands[] = {{0}};
