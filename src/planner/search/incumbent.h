/* The best plan found so far. */
#ifndef BEAMPLAN_PLANNER_SEARCH_INCUMBENT_H
#define BEAMPLAN_PLANNER_SEARCH_INCUMBENT_H

#include "beamplan/model/figures.h"

/* Starts zeroed, apart from the objective and `also`. */
typedef struct Incumbent {
    Objective objective;
    Scenario plan;
    Figures figures;
    bool known;
    struct Incumbent *also; /* is offered every plan that this is; or NULL */
} Incumbent;

/* Keeps the model's plan if it breaks fewer rules, or as few and is better. Gives
 * its figures either way. */
bool incumbent_offer(Incumbent *incumbent, const Model *model, Figures *figures, Error *error);

/* Offers the plan of every published method, several at a time. The model holds its pins alone, and
 * is left so. With `greedy` false, only regular is tried. */
bool incumbent_seed(Incumbent *incumbent, Model *model, bool greedy, const Job *job, Error *error);

#endif
