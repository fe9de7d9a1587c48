#include "beamplan/model/coupling.h"

#include "beamplan/base/memory.h"
#include "beamplan/base/vectors.h"

#include <stdlib.h>
#include <string.h>

/* What building rows by gain_table_sweep needs. */
typedef struct {
    Coupling *coupling;
    const Payload *payload;
    DirectionArrays axes;    /* [beam] */
    DirectionArrays corners; /* [beam][corner] */
    double *weights;         /* [beam][corner]: downlink_weight */
    double *gains;           /* [worker][beam * CELL_POINTS] */
} Sweep;

static bool is_silent(const Payload *payload)
{
    return payload->parameters.interference.model == INTERFERENCE_NONE;
}

double coupling_bytes(const Payload *payload, int capacity)
{
    return (is_silent(payload) ? 1.0 : capacity) * capacity * payload->layers *
           (double)sizeof(float);
}

static float *pair(const Coupling *coupling, int victim, int source)
{
    return &coupling
                ->values[(size_t)source * coupling->stride + (size_t)(victim * coupling->layers)];
}

static void compute_pair(const Coupling *coupling, const Payload *payload, int victim, int source)
{
    double exact[MAX_LAYERS];
    payload_coupling(payload, victim, source, exact);
    float *stored = victim == source ? &coupling->own[victim * coupling->layers]
                                     : pair(coupling, victim, source);
    for (int layer = 0; layer < coupling->layers; layer++) {
        stored[layer] = (float)exact[layer];
    }
}

static void sweep_uplink(const Sweep *sweep, const Link *link, int source, double *gains)
{
    const Payload *payload = sweep->payload;
    const int count = payload->cell_count;
    const Cell *from = &payload->cells[source];
    for (int point = 0; point < CELL_POINTS; point++) {
        gain_table_sweep(&link->table, from->points[point], 1, &sweep->axes, count,
                         &gains[point * count]);
    }
    for (int victim = 0; victim < count; victim++) {
        double towards[CELL_POINTS];
        for (int point = 0; point < CELL_POINTS; point++) {
            towards[point] = gains[point * count + victim];
        }
        pair(sweep->coupling, victim, source)[0] =
            (float)uplink_coupling(payload, &payload->cells[victim], from, towards);
    }
}

static void sweep_downlink(const Sweep *sweep, const Link *link, int source, double *restrict gains)
{
    const int count = sweep->payload->cell_count;
    const int layers = sweep->coupling->layers;
    const Cell *from = &sweep->payload->cells[source];
    const double eirp = cell_eirp(from);
    const double *restrict weights = sweep->weights;
    float *restrict out = pair(sweep->coupling, 0, source) + link->first_layer;
    gain_table_sweep(&link->table, from->points[CELL_CENTRE], from->scale, &sweep->corners,
                     count * CELL_CORNERS, gains);
    for (int victim = 0; victim < count;
         victim++, out += layers, gains += CELL_CORNERS, weights += CELL_CORNERS) {
#pragma GCC unroll 6
        for (int corner = 0; corner < CELL_CORNERS; corner++) {
            out[corner] = (float)(gains[corner] * eirp * weights[corner]);
        }
    }
}

static void build_row(void *context, int source, int worker)
{
    const Sweep *sweep = context;
    const Payload *payload = sweep->payload;
    if (payload->parameters.interference.model == INTERFERENCE_PUBLISHED) {
        for (int victim = 0; victim < payload->cell_count; victim++) {
            compute_pair(sweep->coupling, payload, victim, source);
        }
        return;
    }
    double *gains = &sweep->gains[worker * payload->cell_count * CELL_POINTS];
    for (int i = 0; i < payload->link_count; i++) {
        const Link *link = &payload->links[i];
        (link->direction == LINK_UP ? sweep_uplink : sweep_downlink)(sweep, link, source, gains);
    }
    memset(pair(sweep->coupling, source, source), 0, (size_t)payload->layers * sizeof(float));
    compute_pair(sweep->coupling, payload, source, source);
}

static DirectionArrays carve(double **block, int count)
{
    const DirectionArrays arrays = {*block, *block + count, *block + 2 * count, *block + 3 * count};
    *block += 4 * count;
    return arrays;
}

static void put_direction(const DirectionArrays *arrays, int index, Direction direction,
                          double scale)
{
    arrays->u[index] = direction.u;
    arrays->v[index] = direction.v;
    arrays->w[index] = direction.w;
    arrays->scale[index] = scale;
}

static bool build_rows(Coupling *coupling, const Payload *payload, const Job *job, Error *error)
{
    const int count = payload->cell_count;
    const Link *last = &payload->links[payload->link_count - 1];
    double *block =
        NEW_ARRAY(double, count *(4 + 5 * CELL_CORNERS + job_threads(job) * CELL_POINTS));
    if (!block) {
        return FAIL_MEMORY(error);
    }
    double *rest = block;
    Sweep sweep = {.coupling = coupling, .payload = payload};
    sweep.axes = carve(&rest, count);
    sweep.corners = carve(&rest, count * CELL_CORNERS);
    sweep.weights = rest;
    sweep.gains = rest + count * CELL_CORNERS;
    for (int beam = 0; beam < count; beam++) {
        const Cell *cell = &payload->cells[beam];
        put_direction(&sweep.axes, beam, cell->points[CELL_CENTRE], cell->scale);
        for (int corner = 0; last->layers == CELL_CORNERS && corner < CELL_CORNERS; corner++) {
            put_direction(&sweep.corners, beam * CELL_CORNERS + corner, cell->points[corner], 1);
            sweep.weights[beam * CELL_CORNERS + corner] =
                downlink_weight(cell, last->first_layer + corner);
        }
    }
    const bool ok = job_for_each(job, "coupling", count, build_row, &sweep, error);
    free(block);
    return ok;
}

bool coupling_init(Coupling *coupling, const Payload *payload, int capacity, const Job *job,
                   Error *error)
{
    const size_t row = (size_t)capacity * (size_t)payload->layers;
    *coupling = (Coupling){
        /* A vector may be read at the very end. */
        .values = array_new_large((is_silent(payload) ? row : row * (size_t)capacity) + FLOAT_LANES,
                                  sizeof(float)),
        .own = NEW_ARRAY(float, row),
        .capacity = capacity,
        .layers = payload->layers,
        .stride = is_silent(payload) ? 0 : row,
    };
    if (!coupling->values || !coupling->own) {
        return FAIL_MEMORY(error);
    }
    return is_silent(payload) || build_rows(coupling, payload, job, error);
}

void coupling_free(Coupling *coupling)
{
    free(coupling->values);
    free(coupling->own);
    *coupling = (Coupling){0};
}

void coupling_update(Coupling *coupling, const Payload *payload, int beam)
{
    for (int other = 0; !is_silent(payload) && other < payload->cell_count; other++) {
        compute_pair(coupling, payload, other, beam);
        compute_pair(coupling, payload, beam, other);
    }
}

void coupling_splice(Coupling *coupling, int count, int at, int removed, int inserted)
{
    const size_t pair_bytes = (size_t)coupling->layers * sizeof(float);
    if (coupling->stride == 0) {
        return;
    }
    for (int source = 0; source < count; source++) {
        array_splice(pair(coupling, 0, source), pair_bytes, count, at, removed, inserted);
    }
    array_splice(coupling->values, coupling->stride * sizeof(float), count, at, removed, inserted);
    array_splice(coupling->own, pair_bytes, count, at, removed, inserted);
}
