/* The ground that no cell covers: gaps between cells, and terminals outside them all. */
#ifndef BEAMPLAN_GEO_GAPS_H
#define BEAMPLAN_GEO_GAPS_H

#include "beamplan/base/job.h"
#include "beamplan/network/scenario.h"

/* Starts zeroed, and may be added to more than once. */
typedef struct {
    Place *places;
    int count;
    int capacity;
    double stretch_sum; /* over the gaps: how many times wider the cells round each must be */
} Uncovered;

void uncovered_free(Uncovered *uncovered);

/* Adds the middle of each gap between three neighbouring cells. A whole cell that is missing from
 * a lattice is taken to be meant, as is the space round a beam that stands apart. */
bool uncovered_add_gaps(Uncovered *uncovered, const Scenario *scenario, Error *error);

/* Adds the terminals that see the satellite high enough, but lie in no cell. */
bool uncovered_add_terminals(Uncovered *uncovered, const Scenario *scenario, const Job *job,
                             Error *error);

#endif
