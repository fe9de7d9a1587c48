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
} RowBuilder;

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
                ->ratios[(size_t)source * coupling->stride + (size_t)(victim * coupling->layers)];
}

static void compute_pair(const Coupling *coupling, const Payload *payload, int victim, int source)
{
    double exact[MAX_LAYERS];
    payload_gain_ratios(payload, &payload->cells[victim], &payload->cells[source], exact);
    float *stored = victim == source ? &coupling->own_ratios[victim * coupling->layers]
                                     : pair(coupling, victim, source);
    for (int layer = 0; layer < coupling->layers; layer++) {
        stored[layer] = (float)exact[layer];
    }
}

static void sweep_uplink(const RowBuilder *sweep, const Link *link, int source, double *gains)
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

static void sweep_downlink(const RowBuilder *sweep, const Link *link, int source,
                           double *restrict gains)
{
    const int count = sweep->payload->cell_count;
    const int layers = sweep->coupling->layers;
    const Cell *from = &sweep->payload->cells[source];
    const double peak = cell_gain(from);
    const double *restrict weights = sweep->weights;
    float *restrict out = pair(sweep->coupling, 0, source) + link->first_layer;
    gain_table_sweep(&link->table, from->points[CELL_CENTRE], from->scale, &sweep->corners,
                     count * CELL_CORNERS, gains);
    for (int victim = 0; victim < count;
         victim++, out += layers, gains += CELL_CORNERS, weights += CELL_CORNERS) {
#pragma GCC unroll 6
        for (int corner = 0; corner < CELL_CORNERS; corner++) {
            out[corner] = (float)(gains[corner] * peak * weights[corner]);
        }
    }
}

static void build_row(void *context, int source, int worker)
{
    const RowBuilder *sweep = context;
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
    RowBuilder sweep = {.coupling = coupling, .payload = payload};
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
        .ratios = array_new_large((is_silent(payload) ? row : row * (size_t)capacity) + FLOAT_LANES,
                                  sizeof(float)),
        .own_ratios = NEW_ARRAY(float, row),
        .sent = NEW_ARRAY(double, row),
        .sensitivity = NEW_ARRAY(double, row),
        .silent = is_silent(payload),
        .capacity = capacity,
        .layers = payload->layers,
        .stride = is_silent(payload) ? 0 : row,
    };
    if (!coupling->ratios || !coupling->own_ratios || !coupling->sent || !coupling->sensitivity) {
        return FAIL_MEMORY(error);
    }
    for (int beam = 0; beam < payload->cell_count; beam++) {
        coupling_set_levels(coupling, beam, &payload->cells[beam].levels);
    }
    return is_silent(payload) || build_rows(coupling, payload, job, error);
}

void coupling_free(Coupling *coupling)
{
    free(coupling->ratios);
    free(coupling->own_ratios);
    free(coupling->sent);
    free(coupling->sensitivity);
    *coupling = (Coupling){0};
}

void coupling_update(Coupling *coupling, const Payload *payload, int beam)
{
    coupling_set_levels(coupling, beam, &payload->cells[beam].levels);
    for (int other = 0; !coupling->silent && other < payload->cell_count; other++) {
        compute_pair(coupling, payload, other, beam);
        compute_pair(coupling, payload, beam, other);
    }
}

bool coupling_has_levels(const Coupling *coupling, int beam, const Levels *levels)
{
    bool same = true;
    for (int layer = 0, at = beam * coupling->layers; layer < coupling->layers; layer++, at++) {
        same &= coupling->sent[at] == levels->sent[layer] &&
                coupling->sensitivity[at] == levels->sensitivity[layer];
    }
    return same;
}

void coupling_set_levels(Coupling *coupling, int beam, const Levels *levels)
{
    const size_t bytes = (size_t)coupling->layers * sizeof(double);
    for (int layer = 0; layer < coupling->layers; layer++) {
        coupling->uneven |= levels->sensitivity[layer] != 1;
    }
    memcpy(&coupling->sent[beam * coupling->layers], levels->sent, bytes);
    memcpy(&coupling->sensitivity[beam * coupling->layers], levels->sensitivity, bytes);
}

void coupling_splice(Coupling *coupling, int count, int at, int removed, int inserted)
{
    const size_t pair_bytes = (size_t)coupling->layers * sizeof(float);
    const size_t level_bytes = (size_t)coupling->layers * sizeof(double);
    array_splice(coupling->sent, level_bytes, count, at, removed, inserted);
    array_splice(coupling->sensitivity, level_bytes, count, at, removed, inserted);
    if (coupling->silent) {
        return;
    }
    for (int source = 0; source < count; source++) {
        array_splice(pair(coupling, 0, source), pair_bytes, count, at, removed, inserted);
    }
    array_splice(coupling->ratios, coupling->stride * sizeof(float), count, at, removed, inserted);
    array_splice(coupling->own_ratios, pair_bytes, count, at, removed, inserted);
}

static ALWAYS_INLINE void add_scaled(double *restrict sums, const float *restrict ratios,
                                     const double *restrict sensitivity, double factor, int count)
{
    if (!sensitivity) {
#pragma omp simd
        for (int i = 0; i < count; i++) {
            sums[i] += factor * ratios[i];
        }
        return;
    }
#pragma omp simd
    for (int i = 0; i < count; i++) {
        sums[i] += factor * sensitivity[i] * ratios[i];
    }
}

static WITH_AVX2 void add_scaled_avx2(double *restrict sums, const float *restrict ratios,
                                      const double *restrict sensitivity, double factor, int count)
{
    add_scaled(sums, ratios, sensitivity, factor, count);
}

void coupling_add_row(const Coupling *coupling, int source, double factor, int first, int end,
                      double *sums, bool vectors)
{
    const int layers = coupling->layers;
    const int count = coupling->silent ? 0 : (end - first) * layers;
    const float *ratios = coupling_ratios(coupling, first, source);
    const double *sensitivity = &coupling->sensitivity[first * layers];
    const double *sent = &coupling->sent[source * layers];
    const double *scales = coupling->uneven ? sensitivity : NULL;
    if (vectors) {
        add_scaled_avx2(sums, ratios, scales, factor * sent[layers - 1], count);
    } else {
        add_scaled(sums, ratios, scales, factor * sent[layers - 1], count);
    }
    /* Only the first layer can be of another link, and a trim leaves the uplink alone. */
    const double rest = factor * (sent[0] - sent[layers - 1]);
    for (int i = 0; rest != 0 && i < count; i += layers) {
        sums[i] += rest * sensitivity[i] * ratios[i];
    }
}

bool coupling_rows_init(CouplingRows *rows, const Coupling *coupling, int beams, Error *error)
{
    const int layers = coupling->layers;
    bool level = true;
    for (int i = 0; i < beams * layers; i++) {
        level &= coupling->sent[i] == 1 && coupling->sensitivity[i] == 1;
    }
    *rows = (CouplingRows){coupling, NULL, coupling->stride};
    if (level || coupling->silent) {
        return true;
    }
    const size_t count = (size_t)beams * rows->stride + FLOAT_LANES;
    if (!memory_check((double)(count * sizeof(float)), "a search among beams of unequal power",
                      error)) {
        return false;
    }
    rows->copy = array_new_large(count, sizeof(float));
    for (int source = 0; rows->copy && source < beams; source++) {
        float *out = &rows->copy[(size_t)source * rows->stride];
        for (int victim = 0; victim < beams; victim++) {
            for (int layer = 0; layer < layers; layer++) {
                *out++ = (float)coupling_between(coupling, victim, source, layer);
            }
        }
    }
    return rows->copy || FAIL_MEMORY(error);
}

void coupling_rows_free(CouplingRows *rows)
{
    free(rows->copy);
    *rows = (CouplingRows){0};
}
