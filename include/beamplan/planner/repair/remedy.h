/* What would give a beam a channel that it is refused. */
#ifndef BEAMPLAN_PLANNER_REPAIR_REMEDY_H
#define BEAMPLAN_PLANNER_REPAIR_REMEDY_H

#include "beamplan/planner/repair/take.h"

enum { MAX_REMEDY_STEPS = 12 };

/* An edit that removes one obstacle. */
typedef enum {
    REMEDY_UNPIN,
    REMEDY_UNBAN,
    REMEDY_SWITCH_ON,
    REMEDY_DEMAND,      /* the beam's, in carriers */
    REMEDY_POWER,       /* the beam's field, in dB */
    REMEDY_BUDGET,      /* payload.power, in W */
    REMEDY_BEAM_BUDGET, /* payload.beam_power, in W */
} RemedyKind;

typedef struct {
    RemedyKind kind;
    Carrier carrier;
    double value; /* a whole number of hundredths, so that it can be typed exactly */
} RemedyStep;

typedef struct {
    Taking taking;     /* as things stand */
    Carrier *blockers; /* what would give way to that, beam by beam, the shed channel apart */
    int blocker_count;
    RemedyStep steps[MAX_REMEDY_STEPS]; /* the edits that must come first, if it is refused */
    int step_count;
    bool works; /* take_channel succeeds after them; each was tried, with its repair */
} Remedy;

/* The model holds `scenario`, and does so again on success. Free `remedy` either way. */
bool remedy_find(Remedy *remedy, Model *model, const Scenario *scenario, Carrier wanted,
                 const Job *job, Error *error);
void remedy_free(Remedy *remedy);

/* The channel that the fewest removals would free, or failing that the one of highest SINR. It is
 * -1 if the beam holds them all. */
int remedy_nearest_channel(const Model *model, int beam);

/* The highest protection ratio, in hundredths of a dB, that would admit the carrier with nothing
 * removed; NaN if another rule would still refuse it. */
double remedy_protection_db(const Model *model, Carrier wanted);

#endif
