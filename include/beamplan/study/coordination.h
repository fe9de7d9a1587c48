/* Interference between every two networks of different administrations. */
#ifndef BEAMPLAN_STUDY_COORDINATION_H
#define BEAMPLAN_STUDY_COORDINATION_H

#include "beamplan/base/job.h"
#include "beamplan/study/filing.h"

enum { CI_CRITERIA = 2, RISE_MIN_DB = -60, RISE_MAX_DB = 40 };

extern const double ci_criteria_db[CI_CRITERIA];

typedef struct {
    LinkDirection links;  /* which are examined */
    double sidelobe_db;   /* S.672's Ls, for every satellite */
    double tolerance_deg; /* each satellite's station-keeping */
} CoordinationSettings;

/* Of ordered pairs. */
typedef struct {
    int pairs;
    int in_band;                                 /* with some frequency in common */
    int over;                                    /* with dT/T over the threshold */
    int meeting[CI_CRITERIA];                    /* of those over, with at least that C/I */
    int above_db[RISE_MAX_DB - RISE_MIN_DB + 1]; /* with at least each whole dB of dT/T */
} PairCounts;

/* What a network's own links bring to the sum of its dT/T. */
typedef struct {
    double cn_db[2]; /* by link; NaN for one that is not examined */
    double up_share; /* of the station's noise, what the transponder passes on; NaN if it passes
                        none */
} OwnLinks;

/* dT/T as a ratio, by link. 0 with no band in common or no line of sight; NaN within an
 * administration. */
typedef struct {
    double by_link[2];
} Rises;

/* What one or more interferers do to a network. Where its links count apart, the worse of them. */
typedef struct {
    double rise;
    double cn_db;
    double ci_db;
} Harm;

typedef struct {
    int count;
    LinkDirection links;
    OwnLinks *own;    /* [network] */
    double *rises[2]; /* [link][victim][interferer]; NULL for a link that is not examined */
    PairCounts counts;
} Coordination;

typedef struct {
    int victim;
    int interferer;
    double rise;
} NetworkPair;

/* A Coordination is freed whether or not this succeeds. */
bool coordination_run(Coordination *study, const FilingList *list,
                      const CoordinationSettings *settings, const Job *job, Error *error);
void coordination_free(Coordination *study);

Rises coordination_rises(const Coordination *study, int victim, int interferer);
Harm coordination_harm(const OwnLinks *victim, Rises rises);

/* The same as the Harm's, and quicker. */
double coordination_rise(const Coordination *study, int victim, int interferer);

/* The first `wanted` pairs, worst first, for the caller to free; NULL if memory runs out. `wanted`
 * is at most the number of pairs. */
NetworkPair *coordination_worst(const Coordination *study, int wanted);

#endif
