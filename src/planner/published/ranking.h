/* Each beam's admissible channel of highest or lowest SINR, while a plan grows.
 *
 * Looking at every channel for every carrier costs the square of the band. But a new carrier
 * changes only its own frequency, so in a wide band each beam keeps its channels in a knockout
 * tournament. A score that rises is put right on the beam's next turn; one that falls can wait
 * until it wins. NSRs only rise, so in a search for the highest SINR all of them can wait. */
#ifndef BEAMPLAN_PLANNER_PUBLISHED_RANKING_H
#define BEAMPLAN_PLANNER_PUBLISHED_RANKING_H

#include "admission.h"

typedef struct {
    const Admission *admission;
    double sign;    /* a channel's score is its NSR times this */
    int leaves;     /* a power of two; 0 where looking at every channel is cheaper */
    double *scores; /* [beam][leaf]: minus infinity once it is known to be closed */
    int *winners;   /* [beam][match]: match m is between the winners of 2m and 2m + 1 */
    int *changes;   /* the channel of each carrier added, if that raises scores */
    int change_count;
    int *changes_seen; /* [beam] */
} Ranking;

/* Free `ranking` whether or not this succeeds. */
bool ranking_init(Ranking *ranking, const Admission *admission, bool highest_sinr, Error *error);
void ranking_free(Ranking *ranking);

/* After each carrier that is added. */
void ranking_note(Ranking *ranking, int channel);

/* The lowest of equals. The beam has an admissible channel. */
int ranking_first(const Ranking *ranking, int beam);

#endif
