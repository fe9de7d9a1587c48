/* The service at places within a cell, rather than at its edge.
 *
 * As in the rest of the model, path loss and rain are taken at the beam's centre. With a pointing
 * error the cell is stretched about its axis until its corners have moved that far, so a place at
 * a corner has the SINR that the plan is made for. */
#ifndef BEAMPLAN_MODEL_SPOT_H
#define BEAMPLAN_MODEL_SPOT_H

#include "beamplan/model/model.h"

/* Few enough for their sums to stay in registers. */
enum { SPOT_BATCH = 32 };

/* One thread's batch of places in one cell. */
typedef struct {
    const Model *model;
    int beam;
    int count;
    double u[SPOT_BATCH];
    double v[SPOT_BATCH];
    double w[SPOT_BATCH];
    double ones[SPOT_BATCH];
    double wanted[2][SPOT_BATCH]; /* [link]: the beam's own gain */
    /* [source]: its downlink at each place, over the wanted beam's peak. A source holds many
     * channels, so each row is worked out once a batch. */
    float (*rows)[SPOT_BATCH];
    long *row_batches; /* [source]: which batch its row is of */
    long batch;
} Spots;

/* Of one carrier at each place, on its worse link, as ratios to the wanted signal. */
typedef struct {
    double nsr[SPOT_BATCH];
    double interference[SPOT_BATCH];
} SpotRatios;

/* Free `spots` whether or not this succeeds. */
bool spots_init(Spots *spots, const Model *model, Error *error);
void spots_free(Spots *spots);

/* Starts a batch of at most SPOT_BATCH. */
void spots_place(Spots *spots, int beam, const Direction *towards, int count);
void spots_measure(Spots *spots, int channel, SpotRatios *ratios);

/* The lowest SINR among the beam's carriers at each place; NaN if it has none. */
void spots_lowest_sinr(Spots *spots, double *sinr_db);

/* The same for one place. */
double spot_sinr_db(const Model *model, int beam, Place place);

#endif
