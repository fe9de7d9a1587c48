#include "beamplan/command/groups.h"

const Command save_commands[] = {{0}};
