/* What a step from one scenario to the next changed, and how that is told. */
#ifndef BEAMPLAN_SHELL_COMMIT_CHANGE_H
#define BEAMPLAN_SHELL_COMMIT_CHANGE_H

#include "beamplan/model/figures.h"
#include "beamplan/shell/result.h"

typedef struct {
    int count;
    Text names; /* of the first few */
} NameList;

/* Starts zeroed. */
typedef struct {
    bool *recoloured;   /* [beam of the next scenario] */
    NameList changed;   /* beams whose channels changed, or went with them */
    NameList retrimmed; /* beams whose trim changed */
    NameList emptied;   /* beams that lost every carrier, though they are on and have demand */
    int starved;        /* all such beams with no carrier, emptied now or before */
    Figures before;
    Figures after;
} PlanChange;

/* Fills all but the figures, and gives the result `changed`, `retrimmed` and `emptied`. `demands`
 * are those of `next`. */
bool change_find(PlanChange *change, const Scenario *old, const Scenario *next,
                 const Demand *demands, Result *result);
void change_free(PlanChange *change);

/* Names the beams, and says what became of the totals. */
void change_say(const PlanChange *change, const Parameters *parameters, Result *result);

/* Says which "auto" values followed an edit, and which edited parameters nothing reads. */
void change_say_parameters(const Parameters *old, const Parameters *next, Result *result);

#endif
