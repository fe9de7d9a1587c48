/* The `gain` command, which stands among the propagation commands. */
#ifndef BEAMPLAN_COMMANDS_STUDIES_GAIN_H
#define BEAMPLAN_COMMANDS_STUDIES_GAIN_H

#include "beamplan/shell/command.h"

#define GAIN_PATTERN_CHOICES "s465|s580|ap8|f1245|s672|aperture"

extern const Option gain_options[];

bool run_gain(Call *call);

#endif
