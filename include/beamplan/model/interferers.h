/* Who interferes with a carrier, held or not, and how much. */
#ifndef BEAMPLAN_MODEL_INTERFERERS_H
#define BEAMPLAN_MODEL_INTERFERERS_H

#include "beamplan/model/rules.h"

enum { MAX_INTERFERERS = 16 };

typedef struct {
    Carrier carrier;
    double nsr; /* interference over the wanted signal */
} Interferer;

/* The parts of the NSR in the carrier's worst layer. */
typedef struct {
    int layer;
    double noise;
    double interference;                   /* of all the interferers */
    int total;                             /* how many there are */
    Interferer strongest[MAX_INTERFERERS]; /* strongest first */
    int count;
} Interferers;

Interferers interferers_of(const Model *model, Carrier victim);

/* The beam's SINR on channel 0 if `other` alone shared it; with no interferer if that is itself. */
double sinr_sharing_with_db(const Model *model, int beam, int other);

/* The same for an imagined beam like it, `pitches` due east. */
double sinr_sharing_at_db(const Model *model, int beam, double pitches);

#endif
