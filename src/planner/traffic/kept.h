/* The best valid plan so far, of a search that may change only some of the beams. */
#ifndef BEAMPLAN_PLANNER_TRAFFIC_KEPT_H
#define BEAMPLAN_PLANNER_TRAFFIC_KEPT_H

#include "beamplan/model/figures.h"

typedef struct {
    Scenario plan;
    Figures figures;
    bool known;
    const bool *movable;    /* [beam], or NULL for all */
    const bool *keeps_trim; /* [beam], or NULL */
    BitWord *outside;       /* [beam][word]: the carriers of the beams that are not movable */
} KeptPlan;

/* Free `kept` whether or not this succeeds. */
bool kept_init(KeptPlan *kept, const Model *model, const bool *movable, const bool *keeps_trim,
               Error *error);
void kept_free(KeptPlan *kept);

/* Makes good what a round leaves: carriers that far beams pushed under, and watts over the budget.
 * Trims give way before carriers, and movable beams' carriers before the others'. */
bool kept_settle(const KeptPlan *kept, Model *model, Error *error);

/* Settles the model's plan, keeps it if it is the best, and gives its figures either way. */
bool kept_offer(KeptPlan *kept, Model *model, Figures *figures, Error *error);

#endif
