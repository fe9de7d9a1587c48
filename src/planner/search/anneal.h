/* Annealing of the whole plan, in rounds.
 *
 * Each round deals the band into windows, shares out the spare demand, blocks and watts, and
 * searches them side by side. The model then sums all the interference exactly, and any carrier
 * that far beams have pushed under is removed. So only a valid plan is ever judged or kept. */
#ifndef BEAMPLAN_PLANNER_SEARCH_ANNEAL_H
#define BEAMPLAN_PLANNER_SEARCH_ANNEAL_H

#include "beamplan/planner/window/moves.h"
#include "incumbent.h"

typedef struct {
    Model *model;
    const Job *job;
    Job steady; /* the same, never interrupted: the model must be left whole */
    Incumbent *incumbent;
    WindowContext context;
    int *allowances; /* [beam]: bound_allowance */
    int *quotas;     /* [beam]: the carriers that each should have before any has more */
    Random random;
    double work_done;
    double work_allowed; /* for reporting progress */
    bool interrupted;

    Window windows[MAX_THREADS];
    BitWord *fixed; /* [beam][word]: the carriers of beams that may not move */
} Annealer;

/* `movable` is [beam], or NULL for all. Free `annealer` whether or not this succeeds. */
bool annealer_init(Annealer *annealer, Model *model, const Conflicts *conflicts,
                   const bool *movable, Incumbent *incumbent, const Job *job, Error *error);
void annealer_free(Annealer *annealer);

/* Uses only these channels of each polarisation from now on. */
void annealer_confine(Annealer *annealer, ChannelRange range);

/* From 0 to 1. */
double annealer_progress(const Annealer *annealer);

/* Counts work, reports progress, and notes an interruption. */
void annealer_spend(Annealer *annealer, double work);

/* Anneals the model's plan, offering each round's to the incumbent. An interruption is no failure:
 * it sets `interrupted`, after which this does nothing. */
bool annealer_run(Annealer *annealer, Schedule schedule, Error *error);

#endif
