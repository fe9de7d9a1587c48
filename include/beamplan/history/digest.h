/* A comparison for people: the totals, then only what changed, as counts where lists are long. */
#ifndef BEAMPLAN_HISTORY_DIGEST_H
#define BEAMPLAN_HISTORY_DIGEST_H

#include "beamplan/history/comparison.h"

enum { DIGEST_BEAMS_LISTED = 6 };

/* Both tables have four columns of text: what, before, after and the change. Starts zeroed. */
typedef struct {
    Table totals;
    Table changes;
    Text losses; /* a sentence on the beams that lost every carrier, or nothing */
} Digest;

/* Beams that changed in the same way have a row each if they are at most `most`; otherwise they
 * share one. The caller frees the digest either way. */
bool digest_make(Digest *digest, const Comparison *comparison, int most, Error *error);
void digest_free(Digest *digest);

#endif
