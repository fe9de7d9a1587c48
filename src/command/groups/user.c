#include "beamplan/command/groups.h"

const Command user_commands[] = {{0}};
