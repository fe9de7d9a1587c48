/* A short annealing of some beams' carriers, for the gains that chains cannot reach. */
#ifndef BEAMPLAN_PLANNER_REPAIR_EXCHANGE_H
#define BEAMPLAN_PLANNER_REPAIR_EXCHANGE_H

#include "beamplan/model/rules.h"

typedef struct {
    const bool *movable; /* [beam]; their pins stay */
    const int *ceilings; /* [beam]: none takes a carrier beyond this many */
    /* Where the total is the same, shares of demand are levelled. Otherwise each beam is drawn back
     * to the number of carriers that it had. */
    bool level;
    long moves;
    uint64_t seed;
} ExchangeScope;

/* Leaves a plan that is as valid as it was, with a carrier in every beam that had one, and most
 * often a better one. */
bool exchange_carriers(Model *model, const ExchangeScope *scope, const Job *job, Error *error);

/* In steps of about a nanosecond: a move reads one channel's holders, and may add two rows to the
 * field. Roughly fitted to mss-253. */
static inline double exchange_work_of_move(const Model *model)
{
    return 200 + 0.8 * model->scenario.beam_count * model->field.layers;
}

#endif
