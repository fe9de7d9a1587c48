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

#endif
