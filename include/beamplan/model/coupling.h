/* payload_coupling for every pair of beams.
 *
 * The gain ratios, which take a pattern to find, are kept in single precision. Each beam's Levels
 * are kept apart and applied on reading, so a change of power, trim or rain is a scale. */
#ifndef BEAMPLAN_MODEL_COUPLING_H
#define BEAMPLAN_MODEL_COUPLING_H

#include "beamplan/model/payload.h"

/* Only this header and coupling.c know the layout. A source's row lists every victim's layers in
 * turn, so adding a carrier is one vector sum. */
typedef struct {
    float *ratios;       /* [source][victim][layer]; zero where the two are one beam */
    float *own_ratios;   /* [beam][layer]: for its own cross-polar carrier, before the XPD */
    double *sent;        /* [beam][layer] */
    double *sensitivity; /* [beam][layer] */
    size_t stride;       /* from one row to the next */
    int capacity;        /* beams */
    int layers;
    bool uneven; /* some sensitivity has been other than 1; until then, sums skip them */
    bool silent; /* there is no interference, and all sources share one row of zeros */
} Coupling;

/* The rows with the levels applied, for a search that reads them many times. */
typedef struct {
    const Coupling *coupling; /* and not its rows, which move if a model is built again */
    float *copy;              /* NULL where every level is 1, and the coupling's own rows serve */
    size_t stride;            /* of the copy */
} CouplingRows;

double coupling_bytes(const Payload *payload, int capacity);

/* Has room for `capacity` beams. A Coupling is freed whether or not this succeeds. */
bool coupling_init(Coupling *coupling, const Payload *payload, int capacity, const Job *job,
                   Error *error);
void coupling_free(Coupling *coupling);

/* Recomputes one beam's row and column, and takes its levels. */
void coupling_update(Coupling *coupling, const Payload *payload, int beam);

bool coupling_has_levels(const Coupling *coupling, int beam, const Levels *levels);
void coupling_set_levels(Coupling *coupling, int beam, const Levels *levels);

/* As array_splice, on the rows and columns of `count` beams. */
void coupling_splice(Coupling *coupling, int count, int at, int removed, int inserted);

/* Adds `factor` times what `source` does to the victims from `first` up to `end`, into
 * sums[victim - first][layer]. */
void coupling_add_row(const Coupling *coupling, int source, double factor, int first, int end,
                      double *sums, bool vectors);

/* Valid while the beams and their levels stay the same. Free `rows` whether or not this succeeds.
 */
bool coupling_rows_init(CouplingRows *rows, const Coupling *coupling, int beams, Error *error);
void coupling_rows_free(CouplingRows *rows);

/* [victim][layer]. A vector may be read past the end. */
static inline const float *coupling_row(const CouplingRows *rows, int source)
{
    return rows->copy ? &rows->copy[(size_t)source * rows->stride]
                      : &rows->coupling->ratios[(size_t)source * rows->coupling->stride];
}

static inline bool coupling_is_silent(const Coupling *coupling)
{
    return coupling->silent;
}

/* The layers of one pair, before their levels. */
static inline const float *coupling_ratios(const Coupling *coupling, int victim, int source)
{
    return &coupling
                ->ratios[(size_t)source * coupling->stride + (size_t)(victim * coupling->layers)];
}

static inline double coupling_sensitivity(const Coupling *coupling, int beam, int layer)
{
    return coupling->sensitivity[beam * coupling->layers + layer];
}

/* What a co-polar carrier of `source` adds to one layer of the victim's NSR. */
static inline double coupling_between(const Coupling *coupling, int victim, int source, int layer)
{
    return coupling->sent[source * coupling->layers + layer] *
           coupling_sensitivity(coupling, victim, layer) *
           coupling_ratios(coupling, victim, source)[layer];
}

/* The same for a cross-polar carrier, before the XPD. Unlike the other, it reaches its own beam. */
static inline double coupling_across(const Coupling *coupling, int victim, int source, int layer)
{
    const int at = source * coupling->layers + layer;
    return victim == source
               ? coupling->sent[at] * coupling->sensitivity[at] * coupling->own_ratios[at]
               : coupling_between(coupling, victim, source, layer);
}

#endif
