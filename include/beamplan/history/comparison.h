/* What differs between two scenarios. Beams are matched by name, and no model is needed. */
#ifndef BEAMPLAN_HISTORY_COMPARISON_H
#define BEAMPLAN_HISTORY_COMPARISON_H

#include "beamplan/history/catalogue.h"

typedef enum { BEFORE, AFTER, SIDE_COUNT } Side;

/* One beam's index on each side, or -1 where it is not. */
typedef struct {
    int beams[SIDE_COUNT];
} BeamPair;

/* Starts zeroed, and the caller frees it whatever happens. */
typedef struct {
    int64_t revisions[SIDE_COUNT];
    Totals totals[SIDE_COUNT];
    Scenario scenarios[SIDE_COUNT];
    BeamPair *pairs; /* the beams of AFTER, then those that only BEFORE has */
    int pair_count;
} Comparison;

bool comparison_load(Comparison *comparison, History *history, const Revision *before,
                     const Revision *after, Error *error);
void comparison_free(Comparison *comparison);

const char *pair_name(const Comparison *comparison, BeamPair pair);

/* NULL where the beam is not. */
const Beam *pair_beam(const Comparison *comparison, BeamPair pair, Side side);

/* Each is true if that differs. A beam that is not there has no place, field or channel. */
bool pair_moved(const Comparison *comparison, BeamPair pair);
bool pair_fields(const Comparison *comparison, BeamPair pair, BeamField field,
                 double values[SIDE_COUNT]);

/* A beam's channels of one mark, in sets of the same width although the band may have changed. */
typedef struct {
    BitWord sets[SIDE_COUNT][MAX_CHANNEL_WORDS];
    int words;
} MarkPair;

bool pair_marks(const Comparison *comparison, BeamPair pair, Mark mark, MarkPair *marks);
const char *mark_name(Mark mark);

/* For programs: a row with the exact values for each difference, and then for every total. Returns
 * the number of differences. */
int comparison_tabulate(const Comparison *comparison, Table *table);

#endif
