#include "beamplan/command/groups.h"

const Command summary_commands[] = {{0}};
