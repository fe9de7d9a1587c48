/* The values that follow from others: parameters set to "auto", and the figures of a data sheet. */
#ifndef BEAMPLAN_NETWORK_DERIVED_H
#define BEAMPLAN_NETWORK_DERIVED_H

#include "beamplan/network/parameters.h"

/* Works out every parameter that is "auto", from the typed ones and `table`, the scenario's
 * pattern. It must follow every change of either. Fails only for memory: a file sets its parameters
 * one at a time, so a number outside its range is cut to it, and left for parameters_check_derived.
 */
bool parameters_derive(Parameters *parameters, SharedArray *table, Error *error);
bool parameters_check_derived(const Parameters *parameters, Error *error);

/* True if the symbol rate is above the channel spacing or the noise bandwidth: a rate that the
 * channel cannot carry, or that was found with too little noise. No plan is then valid. */
bool parameters_contradict(const Parameters *parameters);

/* Of a beam of the standard width, on its axis. NaN where that link is not planned. */
typedef struct {
    double satellite_gt_db_k;
    double terminal_gt_db_k;
    double satellite_density_dbw_mhz; /* a carrier's EIRP over its symbol rate */
    double terminal_density_dbw_mhz;
    double bandwidth_hz; /* of one polarisation */
} DesignFigures;

DesignFigures design_figures(const Parameters *parameters);

#endif
