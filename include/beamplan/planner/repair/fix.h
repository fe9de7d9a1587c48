/* What would give a beam a channel that it is refused. */
#ifndef BEAMPLAN_PLANNER_REPAIR_FIX_H
#define BEAMPLAN_PLANNER_REPAIR_FIX_H

#include "beamplan/planner/repair/take.h"

enum { MAX_FIX_STEPS = 12 };

/* An edit that removes one obstacle. */
typedef enum {
    FIX_UNPIN,
    FIX_UNBAN,
    FIX_SWITCH_ON,
    FIX_DEMAND,      /* the beam's, in carriers */
    FIX_POWER,       /* the beam's field, in dB */
    FIX_BUDGET,      /* payload.power, in W */
    FIX_BEAM_BUDGET, /* payload.beam_power, in W */
} FixKind;

typedef struct {
    FixKind kind;
    Carrier carrier;
    double value; /* a whole number of hundredths, so that it can be typed exactly */
} FixStep;

typedef struct {
    Taking taking;     /* as things stand */
    Carrier *blockers; /* what would give way to that, beam by beam, the shed channel apart */
    int blocker_count;
    FixStep steps[MAX_FIX_STEPS]; /* the edits that must come first, if it is refused */
    int step_count;
    bool works; /* take_channel succeeds after them; each was tried, with its repair */
} Fix;

/* The model holds `scenario`, and does so again on success. Free `fix` either way. */
bool fix_find(Fix *fix, Model *model, const Scenario *scenario, Carrier wanted, const Job *job,
              Error *error);
void fix_free(Fix *fix);

/* The channel that the fewest removals would free, or failing that the one of highest SINR. It is
 * -1 if the beam holds them all. */
int fix_nearest_channel(const Model *model, int beam);

/* The highest protection ratio, in hundredths of a dB, that would admit the carrier with nothing
 * removed; NaN if another rule would still refuse it. */
double fix_protection_db(const Model *model, Carrier wanted);

#endif
