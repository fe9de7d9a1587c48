/* A beam's fields as the options of a command that makes beams. */
#ifndef BEAMPLAN_COMMANDS_NETWORK_FIELD_OPTIONS_H
#define BEAMPLAN_COMMANDS_NETWORK_FIELD_OPTIONS_H

#include "beamplan/shell/call.h"

#define FIELD_OPTION(id, name, unit, least, most, step, otherwise, bearing, headings, sentence)    \
    {name, (step) == 1 ? OPTION_INTEGER : OPTION_NUMBER, {unit, least, most}, .help = (sentence)},

/* The end of a table of options. */
#define FIELD_OPTIONS                                                                              \
    BEAM_FIELDS(FIELD_OPTION)                                                                      \
    {                                                                                              \
        0                                                                                          \
    }

/* Gives the beam the fields that the call has. */
bool field_options_read(const Call *call, Beam *beam);

#endif
