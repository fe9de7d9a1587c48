/* payload_coupling for every pair of beams, in single precision. */
#ifndef BEAMPLAN_MODEL_COUPLING_H
#define BEAMPLAN_MODEL_COUPLING_H

#include "beamplan/model/payload.h"

/* A source's row lists every victim's layers in turn, so adding a carrier is one vector sum. */
typedef struct {
    float *values; /* [source][victim][layer]; zero where the two are one beam */
    float *own;    /* [beam][layer]: what its own cross-polar carrier adds, before the XPD */
    int capacity;  /* beams */
    int layers;
    size_t stride; /* from one row to the next; 0 without interference, when all share one row */
} Coupling;

double coupling_bytes(const Payload *payload, int capacity);

/* Has room for `capacity` beams. A Coupling is freed whether or not this succeeds. */
bool coupling_init(Coupling *coupling, const Payload *payload, int capacity, const Job *job,
                   Error *error);
void coupling_free(Coupling *coupling);

/* Recomputes one beam's row and column. */
void coupling_update(Coupling *coupling, const Payload *payload, int beam);

/* As array_splice, on the rows and columns of `count` beams. */
void coupling_splice(Coupling *coupling, int count, int at, int removed, int inserted);

static inline const float *coupling_row(const Coupling *coupling, int source)
{
    return &coupling->values[(size_t)source * coupling->stride];
}

/* The layers of one pair. */
static inline const float *coupling_at(const Coupling *coupling, int victim, int source)
{
    return &coupling_row(coupling, source)[victim * coupling->layers];
}

#endif
