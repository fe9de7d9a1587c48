/* What the workstation shows, kept here so that commands can change it. */
#ifndef BEAMPLAN_COMMAND_VIEW_H
#define BEAMPLAN_COMMAND_VIEW_H

#include "beamplan/network/beam.h"

typedef struct {
    char selected[BEAM_NAME_SIZE];
} View;

void view_init(View *view);

#endif
