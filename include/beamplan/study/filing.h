/* A satellite network as it is filed for coordination: one beam and one earth station, with a
 * downlink and perhaps an uplink. */
#ifndef BEAMPLAN_STUDY_FILING_H
#define BEAMPLAN_STUDY_FILING_H

#include "beamplan/base/shared.h"
#include "beamplan/network/scenario.h"
#include "beamplan/study/ellipse.h"

enum { MAX_FILINGS = 5000, MAX_SERVICE_POINTS = 4000, FILING_NAME_SIZE = 128 };

typedef struct {
    double frequency_hz; /* the middle of its band; 0 for an uplink that is not filed */
    double bandwidth_hz;
    double density_dbw_hz; /* into the antenna that sends */
    double peak_dbi;       /* of the satellite's antenna */
    double station_dbi;
    double noise_k; /* of the receiver */
} FiledLink;

typedef struct {
    char name[FILING_NAME_SIZE];
    char administration[FILING_NAME_SIZE];
    Orbit orbit;
    FiledLink links[2]; /* by LINK_UP and LINK_DOWN */
    /* From the output of the satellite's receiving antenna to that of the station's; NaN if the
     * links count apart, as when the satellite demodulates. */
    double gamma_db;
    Ellipse coverage;
    struct {
        Place place;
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

static inline bool filing_has(const Filing *filing, LinkDirection link)
{
    return filing->links[link].frequency_hz > 0;
}

void filings_free(FilingList *list);

/* Fails if the name is taken, the list is full or the station cannot see its satellite. The list
 * takes its own share of the service area. */
bool filings_add(FilingList *list, const Filing *filing, Error *error);

/* `copy` is empty, and is freed whether or not this succeeds. */
bool filings_copy(FilingList *copy, const FilingList *list, Error *error);

/* Fails, naming the place by `role`, if the satellite is below its horizon. */
bool filing_direction(const Filing *filing, const char *role, Place place, Direction *direction,
                      Error *error);

/* Sets all but the names and the rain from a scenario: one ellipse round every cell,
 * with the highest EIRP of any beam, and a terminal at the centre of `beam`. */
bool filing_from_scenario(Filing *filing, const Scenario *scenario, int beam, Error *error);

/* On the uplink, of the dish that receives the downlink. */
double filing_transmit_gain_dbi(const Filing *filing);

/* ITU-R S.672 for an elliptical beam. `frame` is that of the filing's coverage. */
double filing_gain_dbi(const Filing *filing, LinkDirection link, const EllipseFrame *frame,
                       double sidelobe_db, Direction point);

/* Between its own station and satellite, in a clear sky; NaN for a link that is not filed. */
double filing_cn_db(const Filing *filing, LinkDirection link, double sidelobe_db);

#endif
