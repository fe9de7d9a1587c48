#include "beamplan/command/groups.h"

const Command geography_commands[] = {{0}};
