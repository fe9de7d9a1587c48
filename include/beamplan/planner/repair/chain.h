/* Ejection chains: a beam gains a carrier by moving its neighbours' carriers to other channels. */
#ifndef BEAMPLAN_PLANNER_REPAIR_CHAIN_H
#define BEAMPLAN_PLANNER_REPAIR_CHAIN_H

#include "beamplan/planner/repair/blockers.h"

enum { MAX_CHAIN_STEPS = 96 };

typedef struct {
    Carrier carrier;
    bool added;
    bool manual; /* it was the user's, and is so again if the step is taken back */
} ChainStep;

typedef struct {
    Model *model;
    const Scenario *start; /* the same beams; a beam is changed if its channels differ from these */
    const bool *movable;   /* [beam]; NULL for all */
    long effort;           /* checks and moves left, each of which costs one pass over the beams */
    int changes_left;      /* how many more beams may become changed */
    ChainStep steps[MAX_CHAIN_STEPS];
    int step_count;
} Chain;

/* Gives `beam` one more carrier and leaves every other beam with as many as it had, changing as
 * few further beams as it can. Returns false, with the plan as it was, if it finds no way. */
bool chain_extend(Chain *chain, int beam);

/* Gives `beam` a carrier at the cost of beams that have others. */
bool chain_seize(Chain *chain, int beam);

bool chain_changed(const Chain *chain, int beam);

#endif
