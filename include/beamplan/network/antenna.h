/* The satellite's antenna as the parameters describe it. `table` is the scenario's pattern. */
#ifndef BEAMPLAN_NETWORK_ANTENNA_H
#define BEAMPLAN_NETWORK_ANTENNA_H

#include "beamplan/network/parameters.h"

/* At the wavelength of the link's channel 0. */
PatternSpec antenna_pattern_spec(const Parameters *parameters, SharedArray *table,
                                 LinkDirection direction);

typedef struct {
    double width_deg;      /* at half power, on the east cut */
    double ideal_gain_dbi; /* pattern_ideal_gain_dbi */
    double edge_db;        /* half of beam.width from the axis, relative to the peak */
} AntennaFigures;

/* Takes microseconds, since it needs no envelope. */
bool antenna_measure(const Parameters *parameters, SharedArray *table, LinkDirection direction,
                     AntennaFigures *figures, Error *error);

/* The planned link with the narrower beam: LINK_UP or LINK_DOWN. */
LinkDirection antenna_narrower_link(const Parameters *parameters);

#endif
