#include "beamplan/command/groups.h"

const Command diff_commands[] = {{0}};
