#include "beamplan/command/groups.h"

const Command import_commands[] = {{0}};
