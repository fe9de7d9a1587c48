#include "beamplan/model/field.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/memory.h"
#include "beamplan/base/vectors.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    Field *field;
    const Coupling *coupling;
    const Scenario *scenario;
    int tile_beams;
} Rebuild;

/* Doubles summed at a time: they stay in the cache while the coupling streams past once. */
enum { TILE_SIZE = 32768 };

double field_bytes(int capacity, int layers, int channels)
{
    return (double)capacity * channels * (layers * (double)sizeof(double) + (double)sizeof(int));
}

bool field_init(Field *field, const Coupling *coupling, int channels, bool vectors, Error *error)
{
    const size_t cells = (size_t)channels * (size_t)coupling->capacity;
    *field = (Field){
        .sums = array_new_large(cells * (size_t)coupling->layers, sizeof(double)),
        .holders = NEW_ARRAY(int, cells),
        .holder_counts = NEW_ARRAY(int, channels),
        .capacity = coupling->capacity,
        .layers = coupling->layers,
        .channels = channels,
        .vectors = vectors,
    };
    return (field->sums && field->holders && field->holder_counts) || FAIL_MEMORY(error);
}

void field_free(Field *field)
{
    free(field->sums);
    free(field->holders);
    free(field->holder_counts);
    *field = (Field){0};
}

static ALWAYS_INLINE void add_scaled(double *restrict sums, const float *restrict row,
                                     double factor, int count)
{
#pragma omp simd
    for (int i = 0; i < count; i++) {
        sums[i] += factor * row[i];
    }
}

static WITH_AVX2 void add_scaled_avx2(double *restrict sums, const float *restrict row,
                                      double factor, int count)
{
    add_scaled(sums, row, factor, count);
}

/* Adds to what the victims from `first` up to `end` see. */
static void add_row(const Field *field, const Coupling *coupling, int first, int end, int source,
                    int channel, double factor)
{
    double *sums = field_at(field, first, channel);
    if (coupling->stride == 0) {
        return;
    }
    if (field->vectors) {
        add_scaled_avx2(sums, coupling_at(coupling, first, source), factor,
                        (end - first) * field->layers);
    } else {
        add_scaled(sums, coupling_at(coupling, first, source), factor,
                   (end - first) * field->layers);
    }
}

static double cross_polar_factor(const Scenario *scenario)
{
    return from_db(-scenario->parameters.antenna.xpd_db);
}

/* Unlike a co-polar carrier, a cross-polar one reaches its own beam too. */
static void add_cross_polar(const Field *field, const Coupling *coupling, int first, int end,
                            int source, int channel, double factor)
{
    add_row(field, coupling, first, end, source, channel, factor);
    if (first <= source && source < end) {
        add_scaled(field_at(field, source, channel), &coupling->own[source * field->layers], factor,
                   field->layers);
    }
}

void field_list_holders(Field *field, const Scenario *scenario)
{
    memset(field->holder_counts, 0, (size_t)field->channels * sizeof(int));
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        FOR_EACH_CARRIER (channel, scenario, beam) {
            field_holders(field, channel)[field->holder_counts[channel]++] = beam;
        }
    }
}

static void rebuild_tile(void *context, int tile, int worker)
{
    (void)worker;
    const Rebuild *rebuild = context;
    const Field *field = rebuild->field;
    const Scenario *scenario = rebuild->scenario;
    const double cross = cross_polar_factor(scenario);
    const int first = tile * rebuild->tile_beams;
    const int end = int_min(first + rebuild->tile_beams, scenario->beam_count);
    for (int channel = 0; channel < field->channels; channel++) {
        memset(field_at(field, first, channel), 0,
               (size_t)((end - first) * field->layers) * sizeof(double));
    }
    for (int source = 0; source < scenario->beam_count; source++) {
        FOR_EACH_CARRIER (channel, scenario, source) {
            const int twin = channel_twin(&scenario->parameters, channel);
            add_row(field, rebuild->coupling, first, end, source, channel, 1);
            if (twin >= 0) {
                add_cross_polar(field, rebuild->coupling, first, end, source, twin, cross);
            }
        }
    }
}

bool field_rebuild(Field *field, const Coupling *coupling, const Scenario *scenario, const Job *job,
                   Error *error)
{
    Rebuild rebuild = {field, coupling, scenario,
                       int_max(TILE_SIZE / field->channels, 128) / field->layers};
    const int tiles = (scenario->beam_count + rebuild.tile_beams - 1) / rebuild.tile_beams;
    field_list_holders(field, scenario);
    return job_for_each(job, "field", tiles, rebuild_tile, &rebuild, error);
}

void field_update_victim(Field *field, const Coupling *coupling, const Scenario *scenario, int beam)
{
    const int layers = field->layers;
    const double cross = cross_polar_factor(scenario);
    for (int channel = 0; channel < field->channels; channel++) {
        memset(field_at(field, beam, channel), 0, (size_t)layers * sizeof(double));
    }
    for (int source = 0; source < scenario->beam_count; source++) {
        const float *pair = coupling_at(coupling, beam, source);
        FOR_EACH_CARRIER (channel, scenario, source) {
            const int twin = channel_twin(&scenario->parameters, channel);
            add_scaled(field_at(field, beam, channel), pair, 1, layers);
            if (twin >= 0) {
                add_scaled(field_at(field, beam, twin),
                           source == beam ? &coupling->own[beam * layers] : pair, cross, layers);
            }
        }
    }
}

void field_switch(Field *field, const Coupling *coupling, const Scenario *scenario, int beam,
                  int channel, bool present)
{
    const int twin = channel_twin(&scenario->parameters, channel);
    const double sign = present ? 1 : -1;
    add_row(field, coupling, 0, scenario->beam_count, beam, channel, sign);
    if (twin >= 0) {
        add_cross_polar(field, coupling, 0, scenario->beam_count, beam, twin,
                        sign * cross_polar_factor(scenario));
    }
    int *holders = field_holders(field, channel);
    int *count = &field->holder_counts[channel];
    int at = 0;
    while (at < *count && holders[at] < beam) {
        at++;
    }
    array_splice(holders, sizeof *holders, *count, at, !present, present);
    *count += present ? 1 : -1;
    if (present) {
        holders[at] = beam;
    }
}

void field_splice(Field *field, int count, int at, int removed, int inserted)
{
    for (int channel = 0; channel < field->channels; channel++) {
        array_splice(field_at(field, 0, channel), (size_t)field->layers * sizeof(double), count, at,
                     removed, inserted);
    }
}
