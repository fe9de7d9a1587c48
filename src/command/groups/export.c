#include "beamplan/command/groups.h"

const Command export_commands[] = {{0}};
