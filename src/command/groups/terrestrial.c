#include "beamplan/command/groups.h"

const Command terrestrial_commands[] = {{0}};
