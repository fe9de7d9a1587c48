#include "beamplan/command/groups.h"

const Command history_commands[] = {{0}};
