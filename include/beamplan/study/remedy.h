/* Three ways to make filed networks more compatible. */
#ifndef BEAMPLAN_STUDY_REMEDY_H
#define BEAMPLAN_STUDY_REMEDY_H

#include "beamplan/base/job.h"
#include "beamplan/study/filing.h"

typedef enum {
    REMEDY_NONE,
    REMEDY_EQUAL,    /* every station has the same dish, noise and clear-sky C/N */
    REMEDY_RAIN,     /* the same dish and noise, with the power that gives one C/N in rain */
    REMEDY_COVERAGE, /* the smallest ellipse round the service area, at the same C/N */
    REMEDY_COUNT,
} Remedy;

#define REMEDY_CHOICES "none|equal|rain|coverage"

typedef struct {
    double diameter_m;
    double noise_k;
    double clear_cn_db;
    double rain_cn_db;
    double availability_percent;
    double least_width_deg;
    double sidelobe_db;
    bool uplinks; /* are examined, so equal and rain set them too */
} RemedySettings;

/* Counts the networks that it changed. One with no service area, or with an ellipse no larger than
 * the smallest, keeps its coverage. */
bool remedy_apply(FilingList *list, Remedy remedy, const RemedySettings *settings, const Job *job,
                  int *changed, Error *error);

#endif
