/* For each beam, the victims that its carriers touch most: those that the search follows move by
 * move. What it does to the rest is added up exactly between rounds. */
#ifndef BEAMPLAN_PLANNER_WINDOW_VICINITY_H
#define BEAMPLAN_PLANNER_WINDOW_VICINITY_H

#include "beamplan/model/model.h"

/* Consecutive beams, and so one stretch of a row of the coupling. */
typedef struct {
    int first;
    int count;
} BeamRun;

/* One word of a set of beams. */
typedef struct {
    BitWord members;
    int word;
} VicinityWord;

/* The same victims in two forms: runs for vector sums, and words to meet with a set of holders. */
typedef struct {
    BeamRun *runs;
    VicinityWord *words;
    int run_count;
    int word_count;
} Vicinity;

typedef struct {
    Vicinity *beams;
    int count;
    bool complete; /* every vicinity is the whole network, so the search's sums are exact */
} Vicinities;

/* Free `vicinities` whether or not this succeeds. */
bool vicinities_find(Vicinities *vicinities, const Model *model, const CouplingRows *rows,
                     const Job *job, Error *error);
void vicinities_free(Vicinities *vicinities);

#endif
