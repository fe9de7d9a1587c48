/* The share of the world's fixed links that broadcasting satellites interfere with. */
#ifndef BEAMPLAN_STUDY_SURVEY_H
#define BEAMPLAN_STUDY_SURVEY_H

#include "beamplan/base/job.h"
#include "beamplan/study/sharing.h"

#define SURVEY_MAX_LAT_DEG 66.0

enum { MAX_SURVEY_GAINS = 4, MAX_SURVEY_NOISES = 2, SURVEY_BANDS = 44, MAX_SURVEY_REFINE = 8 };

typedef enum { STATIONS_ALL, STATIONS_AVOIDING, STATION_SETS } StationSet;

/* Every gain is taken with every noise, as they share the geometry. */
typedef struct {
    double gains_dbi[MAX_SURVEY_GAINS];
    int gain_count;
    double noises_dbw_mhz[MAX_SURVEY_NOISES];
    int noise_count;
    double avoid_deg; /* STATIONS_AVOIDING are aimed at least this far from the arc */
    int refine;       /* divides every step of the integration */
} Survey;

/* Amounts of stations, in arbitrary units. */
typedef struct {
    double stations[STATION_SETS];
    double harmed[STATION_SETS][MAX_SURVEY_NOISES][MAX_SURVEY_GAINS];
} Census;

typedef struct {
    Census all;
    Census bands[SURVEY_BANDS]; /* equal bands of latitude, from the equator */
} SurveyResult;

bool survey_run(const Sharing *sharing, const Survey *survey, const Job *job, SurveyResult *result,
                Error *error);

void census_add(Census *sum, const Census *part);
double census_percent(const Census *census, StationSet set, int noise, int gain);

#endif
