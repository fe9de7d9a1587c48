/* The host with a screen. */
#ifndef BEAMPLAN_UI_WORKSTATION_H
#define BEAMPLAN_UI_WORKSTATION_H

#include "beamplan/shell/batch.h"

typedef struct {
    bool ascii;
    bool colour;
    bool mouse;
} WorkstationOptions;

/* Starts the session, and runs until the user quits or the terminal goes away. */
ExitStatus workstation_run(Session *session, const Startup *startup,
                           const WorkstationOptions *options);

#endif
