/* Why a beam gets less than it wants: what stands most nearly between it and more. */
#ifndef BEAMPLAN_STUDY_SHORTFALL_H
#define BEAMPLAN_STUDY_SHORTFALL_H

#include "beamplan/model/figures.h"

typedef enum {
    CAUSE_NONE, /* the beam is not short */
    CAUSE_SPECTRUM,
    CAUSE_INTERFERENCE,
    CAUSE_NOISE,
    CAUSE_POWER,
    CAUSE_BAN,
    CAUSE_OUTAGE,
    CAUSE_PLAN, /* a channel is there for the taking */
    CAUSE_COUNT,
} Cause;

typedef struct {
    Cause cause;
    int carriers; /* unmet; for an open beam, of the most that it may hold */
    double rate_bps;
} Shortfall;

/* One word, and a clause about the beams that it holds back. */
const char *cause_name(Cause cause);
const char *cause_meaning(Cause cause);

/* `plan` is the figures of the model's plan. An open beam wants more if all beams are
 * open, and is otherwise never short. The model is left as it was. */
Shortfall shortfall_of(Model *model, const Figures *plan, int beam);

#endif
