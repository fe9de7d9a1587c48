/* For each beam, the beams that a spacing rule ties it to. */
#ifndef BEAMPLAN_MODEL_NEIGHBOURS_H
#define BEAMPLAN_MODEL_NEIGHBOURS_H

#include "beamplan/model/payload.h"

typedef struct {
    int beam;
    int separation; /* in channels, at least 1 */
} Neighbour;

typedef struct {
    Neighbour *items; /* in rising order of beam */
    int count;
    int capacity;
} NeighbourList;

typedef struct {
    NeighbourList *lists; /* [beam] */
    int count;
} Neighbours;

/* Replaces what `neighbours` held, which may be zeroed. */
bool neighbours_build(Neighbours *neighbours, const Payload *payload, Error *error);
void neighbours_free(Neighbours *neighbours);

/* After one beam has moved or changed its width. */
bool neighbours_update(Neighbours *neighbours, const Payload *payload, int beam, Error *error);

/* As array_splice. The new beams have no neighbours until they are updated. */
bool neighbours_splice(Neighbours *neighbours, int at, int removed, int inserted, Error *error);

#endif
