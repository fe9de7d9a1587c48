/* The ban matrix of a plan that only grows, kept exact as carriers are added: a channel is open
 * just when rules_admit admits it, as a test checks. */
#ifndef BEAMPLAN_PLANNER_PUBLISHED_ADMISSION_H
#define BEAMPLAN_PLANNER_PUBLISHED_ADMISSION_H

#include "beamplan/model/rules.h"

typedef struct {
    Model *model;
    BitWord *open;    /* [beam][word]: the admissible channels */
    int *open_counts; /* [beam] */
    /* [beam][word]: the same, but for plan.blocks. That is the one rule which a growing plan can
     * come to satisfy, so these channels only ever close. */
    BitWord *clear;
    /* [channel][beam][layer]: for a carrier, the most that any admissible one would add to it when
     * they were last looked at. While it has that much room, they need not be looked at again. */
    float *threats;
    /* [victim][word]: sets of beams, those that add more than `faint` to it. A carrier with that
     * much room has nothing to fear from the rest. */
    BitWord *loud;
    float faint;
} Admission;

/* Free `admission` whether or not this succeeds. */
bool admission_init(Admission *admission, Model *model, const Job *job, Error *error);
void admission_free(Admission *admission);

/* Adds an admissible carrier to the model. */
void admission_add(Admission *admission, int beam, int channel);

static inline const BitWord *admission_open(const Admission *admission, int beam)
{
    return &admission->open[beam * admission->model->scenario.words];
}

#endif
