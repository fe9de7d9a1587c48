/* How the present plan stands in the rain, whatever link.availability it was made for. Each beam
 * is taken in its own fade, on every planned link at once. */
#ifndef BEAMPLAN_STUDY_AVAILABILITY_H
#define BEAMPLAN_STUDY_AVAILABILITY_H

#include "beamplan/model/model.h"

/* What is asked about where neither the user nor link.availability says. */
#define USUAL_AVAILABILITY_PERCENT 99.7

/* Where the availability that a beam reaches lies, against the range of P.618. */
typedef enum {
    REACH_WITHIN,
    REACH_BELOW,
    REACH_ABOVE,
    REACH_CLEAR_FAILS, /* below it, since a carrier is under link.protection without any rain */
    REACH_NO_CARRIER,
} Reach;

typedef struct {
    double fade_db;   /* the deeper, with both links */
    double margin_db; /* of its worst carrier in the fade; NaN with no carriers */
    double clear_margin_db;
    /* For this share of the year every carrier has link.protection. Unless `reach` is
     * REACH_WITHIN it is the nearer end of the range of P.618, or NaN with no carriers. */
    double reached_percent;
    Reach reach;
    double clear_bps; /* offered */
    double faded_bps;
} BeamAvailability;

/* A carrier's NSR in the worst layer of one link. */
typedef struct {
    int layer;
    double noise;
    double interference;
} LinkNsr;

/* link.availability, or else the usual. */
double availability_percent_of(const Parameters *parameters);

/* In `fade`, in place of the one that is planned for. The carrier need not be held. */
LinkNsr availability_link_nsr(const Model *model, const Link *link, int beam, int channel,
                              Fade fade);

/* Here the percentages are within the range of P.618, as climate_check_links has found the
 * frequencies to be. */

BeamAvailability availability_of_beam(const Model *model, int beam, double percent);

/* The traffic delivered when every beam is in the fade of each percentage; NaN is clear sky. */
bool availability_traffic(const Model *model, const double *percents, int count,
                          double *delivered_bps, const Job *job, Error *error);

#endif
