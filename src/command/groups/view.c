#include "beamplan/command/groups.h"

const Command view_commands[] = {{0}};
