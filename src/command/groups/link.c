#include "beamplan/command/groups.h"

const Command link_commands[] = {{0}};
