/* The whole table of Kantor and Beregovsky, beside both models' figures. */
#ifndef BEAMPLAN_COMMANDS_STUDIES_SHARING_TABLE_H
#define BEAMPLAN_COMMANDS_STUDIES_SHARING_TABLE_H

#include "beamplan/shell/call.h"
#include "beamplan/study/sharing.h"

/* Fills the result. The spacing and the model of `sharing` are not read. */
bool report_sharing_table(const Call *call, Sharing sharing);

#endif
