/* "Did you mean": the known name nearest to a mistyped one. */
#ifndef BEAMPLAN_BASE_SUGGEST_H
#define BEAMPLAN_BASE_SUGGEST_H

#include "beamplan/base/error.h"

/* Start as {.typed = word}, offer each candidate, then add the best to an error. */
typedef struct {
    const char *typed;
    const char *best; /* NULL until a candidate is near enough; points into the candidate */
    int best_length;
    int best_distance;
} Suggestion;

void suggestion_offer(Suggestion *suggestion, const char *candidate);
void suggestion_offer_part(Suggestion *suggestion, const char *candidate, int length);

/* Appends "; did you mean 'X'?" or, if nothing was near, "; " and `otherwise` (unless NULL). */
void suggestion_append(const Suggestion *suggestion, const char *otherwise, Error *error);

/* Finds `word`, in any letter case, among `choices` written as "up|down|both". */
bool choice_parse(const char *choices, const char *word, int *index, Error *error);

/* Where choice `index` starts in `choices`, and its length; NULL past the last. */
const char *choice_at(const char *choices, int index, int *length);

#endif
