#include "beamplan/model/field.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/memory.h"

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

/* Adds to what the victims from `first` up to `end` see. */
static void add_row(const Field *field, const Coupling *coupling, int first, int end, int source,
                    int channel, double factor)
{
    coupling_add_row(coupling, source, factor, first, end, field_at(field, first, channel),
                     field->vectors);
}

static double cross_polar_factor(const Scenario *scenario)
{
    return from_db(-scenario->parameters.antenna.xpd_db);
}

/* Unlike a co-polar carrier, a cross-polar one reaches its own beam too. */
static void add_own(const Field *field, const Coupling *coupling, int beam, int channel,
                    double factor)
{
    for (int layer = 0; layer < field->layers; layer++) {
        field_at(field, beam, channel)[layer] +=
            factor * coupling_across(coupling, beam, beam, layer);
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

/* Turns co-polar sums into whole ones, at half the cost of adding every carrier twice. */
static void mix_polarisations(const Rebuild *rebuild, int first, int end)
{
    const Field *field = rebuild->field;
    const Scenario *scenario = rebuild->scenario;
    const double cross = cross_polar_factor(scenario);
    for (int channel = 0; channel < field->channels / 2; channel++) {
        double *one = field_at(field, first, channel);
        double *other = field_at(field, first, channel_twin(&scenario->parameters, channel));
        for (int i = 0; i < (end - first) * field->layers; i++) {
            const double co_polar = one[i];
            one[i] += cross * other[i];
            other[i] += cross * co_polar;
        }
    }
    for (int beam = first; beam < end; beam++) {
        FOR_EACH_CARRIER (channel, scenario, beam) {
            add_own(field, rebuild->coupling, beam, channel_twin(&scenario->parameters, channel),
                    cross);
        }
    }
}

static void rebuild_tile(void *context, int tile, int worker)
{
    (void)worker;
    const Rebuild *rebuild = context;
    const Field *field = rebuild->field;
    const Scenario *scenario = rebuild->scenario;
    const int first = tile * rebuild->tile_beams;
    const int end = int_min(first + rebuild->tile_beams, scenario->beam_count);
    for (int channel = 0; channel < field->channels; channel++) {
        memset(field_at(field, first, channel), 0,
               (size_t)((end - first) * field->layers) * sizeof(double));
    }
    for (int source = 0; source < scenario->beam_count; source++) {
        FOR_EACH_CARRIER (channel, scenario, source) {
            add_row(field, rebuild->coupling, first, end, source, channel, 1);
        }
    }
    if (scenario->parameters.band.polarisations == 2) {
        mix_polarisations(rebuild, first, end);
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

static void add_layers(double *sums, const double *more, int layers)
{
    for (int layer = 0; layer < layers; layer++) {
        sums[layer] += more[layer];
    }
}

void field_update_victim(Field *field, const Coupling *coupling, const Scenario *scenario, int beam)
{
    const int layers = field->layers;
    const double cross = cross_polar_factor(scenario);
    for (int channel = 0; channel < field->channels; channel++) {
        memset(field_at(field, beam, channel), 0, (size_t)layers * sizeof(double));
    }
    for (int source = 0; source < scenario->beam_count; source++) {
        double along[MAX_LAYERS];
        double across[MAX_LAYERS];
        for (int layer = 0; layer < layers; layer++) {
            along[layer] = coupling_between(coupling, beam, source, layer);
            across[layer] = cross * coupling_across(coupling, beam, source, layer);
        }
        FOR_EACH_CARRIER (channel, scenario, source) {
            const int twin = channel_twin(&scenario->parameters, channel);
            add_layers(field_at(field, beam, channel), along, layers);
            if (twin >= 0) {
                add_layers(field_at(field, beam, twin), across, layers);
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
        const double factor = sign * cross_polar_factor(scenario);
        add_row(field, coupling, 0, scenario->beam_count, beam, twin, factor);
        add_own(field, coupling, beam, twin, factor);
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

void field_set_levels(Field *field, Coupling *coupling, const Scenario *scenario, int beam,
                      const Levels *levels)
{
    FOR_EACH_CARRIER (channel, scenario, beam) {
        field_switch(field, coupling, scenario, beam, channel, false);
    }
    for (int layer = 0; layer < field->layers; layer++) {
        const double scale =
            levels->sensitivity[layer] / coupling_sensitivity(coupling, beam, layer);
        for (int channel = 0; channel < field->channels; channel++) {
            field_at(field, beam, channel)[layer] *= scale;
        }
    }
    coupling_set_levels(coupling, beam, levels);
    FOR_EACH_CARRIER (channel, scenario, beam) {
        field_switch(field, coupling, scenario, beam, channel, true);
    }
}

void field_splice(Field *field, int count, int at, int removed, int inserted)
{
    for (int channel = 0; channel < field->channels; channel++) {
        array_splice(field_at(field, 0, channel), (size_t)field->layers * sizeof(double), count, at,
                     removed, inserted);
    }
}
