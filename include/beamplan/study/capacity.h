/* How much the geostationary arc can carry when it is filled with identical systems. */
#ifndef BEAMPLAN_STUDY_CAPACITY_H
#define BEAMPLAN_STUDY_CAPACITY_H

#include "beamplan/radio/station_pattern.h"

/* The second neighbours then stand opposite each other. */
#define CAPACITY_MAX_SPACING_DEG 80.0

typedef enum { ENVELOPE_S580, ENVELOPE_S465, ENVELOPE_COUNT } SidelobeEnvelope;

/* The angle at which one neighbour's C/I, by the side-lobe envelope alone, is `ci_db`. */
double envelope_spacing_deg(SidelobeEnvelope envelope, double gain_dbi, double ci_db);

/* False if its Recommendation does not give the envelope at that angle. */
bool envelope_holds(SidelobeEnvelope envelope, double gain_dbi, double angle_deg);

typedef struct {
    double spacing_deg;
    double ci_db;    /* against two neighbours on each side */
    double capacity; /* of the whole arc, in bit/s/Hz; noise is neglected */
} ArcCapacity;

ArcCapacity arc_capacity(const StationPattern *dish, double spacing_deg);

/* The spacing that puts the first neighbour on the edge of the main lobe. */
double arc_least_spacing_deg(const StationPattern *dish);

/* The best from that spacing up. Inside it, capacity grows without limit as the spacing shrinks. */
ArcCapacity arc_best_capacity(const StationPattern *dish);

#endif
