/* Checks a plan from first principles: every gain from its formula, in double precision, with
 * none of the planners' tables or running sums. */
#ifndef BEAMPLAN_MODEL_VERIFY_H
#define BEAMPLAN_MODEL_VERIFY_H

#include "beamplan/model/figures.h"
#include "beamplan/model/rules.h"

/* Beyond this many, violations are counted but not listed. */
enum { MAX_LISTED_VIOLATIONS = 10000 };

typedef struct {
    Rule rule;
    Carrier carrier; /* the channel is -1 for a whole beam, and the beam too for the whole plan */
    Carrier other;   /* for guard and spacing */
    double value;    /* the SINR in dB, the channels between the two, or what was counted */
    double limit;    /* what the rule allows, in the same unit */
} Violation;

typedef struct {
    Figures figures;
    Violation *violations; /* not the contradictions, which the figures count too */
    int count;
    int capacity;
} Verification;

/* Free `verification` whether or not this succeeds. */
bool verify_plan(const Scenario *scenario, const Job *job, Verification *verification,
                 Error *error);
void verification_free(Verification *verification);

/* One sentence, without a full stop. */
void violation_describe(const Violation *violation, const Scenario *scenario, Text *out);

#endif
