/* Adds admissible carriers, moving none. */
#ifndef BEAMPLAN_PLANNER_REPAIR_FILL_H
#define BEAMPLAN_PLANNER_REPAIR_FILL_H

#include "beamplan/model/rules.h"

/* Beams take turns, each taking its admissible channel of highest SINR, until each holds
 * `targets[beam]` carriers or can get no more. Beams with none go first. `closed` is [beam][word]:
 * channels not to take, to which those found inadmissible are added. Under plan.blocks a beam
 * widens its blocks first, and starts a new one in the longest run that it can find. */
bool fill_beams(Model *model, const int *targets, BitWord *closed, const Job *job, Error *error);

#endif
