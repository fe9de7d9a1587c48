/* Sets of beams, written as one word:
 *
 *     selection = term,term,...    any of them
 *     term      = item&item&...    all of them
 *     item      = NAME | all | 3-9 | nz* | margin<1 | near:BEAM:RINGS | in:PLACE | !item
 *
 * A beam's exact name always means that beam, as the whole word or as an item. */
#ifndef BEAMPLAN_GEO_SELECTION_H
#define BEAMPLAN_GEO_SELECTION_H

#include "beamplan/model/model.h"

/* Starts zeroed. It belongs to one scenario, as long as that keeps its list of beams. */
typedef struct {
    int *beams; /* each word's in rising order, after those of earlier words */
    int count;
    int capacity;
    bool *chosen; /* [beam] */
} Selection;

void selection_free(Selection *selection);

/* True if `text` tests a figure of the plan, and so needs a model. */
bool selection_reads_plan(const char *text, const Scenario *scenario);

/* The names that can be tested, as "demand|users|...". */
void selection_test_names(Text *out);

/* True if `text` starts with a name that can be tested, and a sign. */
bool selection_starts_with_test(const char *text);

/* Adds the beams that `text` stands for, which may be none. `model` is that of `scenario`; if it is
 * NULL, a test of the plan is an error. Free the selection whether or not this succeeds. */
bool selection_add(Selection *selection, const char *text, const Scenario *scenario,
                   const Model *model, Error *error);

bool selection_add_beam(Selection *selection, const Scenario *scenario, int beam, Error *error);
bool selection_add_all(Selection *selection, const Scenario *scenario, Error *error);

/* For people: "beam 7", "12 beams (7, 9, 10, ...)" or "all 40 beams". */
void selection_describe(const Selection *selection, const Scenario *scenario, Text *out);

/* Hears the first `length` bytes of `word`. One that is `unfinished` needs more typed after it. */
typedef void SelectionOffer(void *context, const char *word, size_t length, bool unfinished);

/* Offers whole words that differ from `stem` only in its last item; the listener keeps those that
 * start with it. */
void selection_complete(const char *stem, const Scenario *scenario, SelectionOffer *offer,
                        void *context);

#endif
