/* A satellite network as it is filed for coordination: one downlink beam and one earth station. */
#ifndef BEAMPLAN_STUDY_FILING_H
#define BEAMPLAN_STUDY_FILING_H

#include "beamplan/base/shared.h"
#include "beamplan/network/scenario.h"
#include "beamplan/study/ellipse.h"

enum { MAX_FILINGS = 5000, MAX_SERVICE_POINTS = 4000, FILING_NAME_SIZE = 128 };

typedef struct {
    char name[FILING_NAME_SIZE];
    char administration[FILING_NAME_SIZE];
    Orbit orbit;
    double frequency_hz; /* the middle of its band */
    double bandwidth_hz;
    double density_dbw_hz; /* into the satellite's antenna */
    double peak_dbi;       /* of that antenna */
    Ellipse coverage;
    struct {
        Place place;
        double gain_dbi;
        double noise_k;
        double height_km;
        double r001_mm_h;
        double rain_height_km;
    } station;
    SharedArray *service; /* of Direction: points round the service area; may be empty */
} Filing;

typedef struct {
    Filing *items;
    int count;
    int capacity;
} FilingList;

void filings_free(FilingList *list);

/* Fails if the name is taken, the list is full or the station cannot see its satellite. The list
 * takes its own share of the service area. */
bool filings_add(FilingList *list, const Filing *filing, Error *error);

/* `copy` is empty, and is freed whether or not this succeeds. */
bool filings_copy(FilingList *copy, const FilingList *list, Error *error);

/* Fails, naming the place by `role`, if the satellite is below its horizon. */
bool filing_direction(const Filing *filing, const char *role, Place place, Direction *direction,
                      Error *error);

/* Sets all but the names and the rain from a scenario's downlink: one ellipse round every cell,
 * with the highest EIRP of any beam, and a terminal at the centre of `beam`. */
bool filing_from_scenario(Filing *filing, const Scenario *scenario, int beam, Error *error);

/* ITU-R S.672 for an elliptical beam. `frame` is that of the filing's coverage. */
double filing_gain_dbi(const Filing *filing, const EllipseFrame *frame, double sidelobe_db,
                       Direction point);

/* At its own station, in a clear sky. */
double filing_cn_db(const Filing *filing, double sidelobe_db);

#endif
