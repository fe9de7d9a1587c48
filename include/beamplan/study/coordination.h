/* Downlink interference between every two networks of different administrations. */
#ifndef BEAMPLAN_STUDY_COORDINATION_H
#define BEAMPLAN_STUDY_COORDINATION_H

#include "beamplan/base/job.h"
#include "beamplan/study/filing.h"

enum { CI_CRITERIA = 2, RISE_MIN_DB = -60, RISE_MAX_DB = 40 };

extern const double ci_criteria_db[CI_CRITERIA];

typedef struct {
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

typedef struct {
    int count;
    double *cn_db; /* [network] */
    /* [victim][interferer]: dT/T as a ratio. 0 with no band in common or the interferer below the
     * horizon; NaN within an administration. */
    double *rises;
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

static inline double coordination_rise(const Coordination *study, int victim, int interferer)
{
    return study->rises[(size_t)victim * (size_t)study->count + (size_t)interferer];
}

/* The first `wanted` pairs, worst first, for the caller to free; NULL if memory runs out. `wanted`
 * is at most the number of pairs. */
NetworkPair *coordination_worst(const Coordination *study, int wanted);

#endif
