#include "beamplan/model/spot.h"

#include "beamplan/base/memory.h"

#include <stdlib.h>

bool spots_init(Spots *spots, const Model *model, Error *error)
{
    const size_t beams = (size_t)model->scenario.beam_count;
    *spots = (Spots){.model = model,
                     .rows = array_new(beams, sizeof *spots->rows),
                     .row_batches = NEW_ARRAY(long, beams)};
    return (spots->rows && spots->row_batches) || FAIL_MEMORY(error);
}

void spots_free(Spots *spots)
{
    free(spots->rows);
    free(spots->row_batches);
    *spots = (Spots){0};
}

static Direction mispointed(const Cell *cell, Direction towards)
{
    const Direction axis = cell->points[CELL_CENTRE];
    const double angle_rad =
        cell->edge_rad > cell->radius_rad ? angle_between_rad(axis, towards) : 0;
    if (angle_rad == 0) {
        return towards;
    }
    /* Along the great circle from the axis. */
    const double moved_rad = angle_rad * cell->edge_rad / cell->radius_rad;
    const double a = sin(angle_rad - moved_rad) / sin(angle_rad);
    const double b = sin(moved_rad) / sin(angle_rad);
    return (Direction){a * axis.u + b * towards.u, a * axis.v + b * towards.v,
                       a * axis.w + b * towards.w};
}

/* The sweep takes four places in less time than it takes one that is left over. */
static int whole_vectors(int count)
{
    return (count + 3) / 4 * 4;
}

static void find_gains(Spots *spots, const Link *link, int beam, double gains[SPOT_BATCH])
{
    const Cell *cell = &spots->model->payload.cells[beam];
    const DirectionArrays places = {spots->u, spots->v, spots->w, spots->ones};
    gain_table_sweep(&link->table, cell->points[CELL_CENTRE], cell->scale, &places,
                     whole_vectors(spots->count), gains);
}

void spots_place(Spots *spots, int beam, const Direction *towards, int count)
{
    const Payload *payload = &spots->model->payload;
    spots->beam = beam;
    spots->count = count;
    spots->batch++;
    for (int i = 0; i < whole_vectors(count); i++) {
        const Direction seen = mispointed(&payload->cells[beam], towards[int_min(i, count - 1)]);
        spots->u[i] = seen.u;
        spots->v[i] = seen.v;
        spots->w[i] = seen.w;
        spots->ones[i] = 1;
    }
    for (int link = 0; link < payload->link_count; link++) {
        find_gains(spots, &payload->links[link], beam, spots->wanted[link]);
        for (int i = 0; i < count; i++) {
            spots->wanted[link][i] = fmax(spots->wanted[link][i], LEAST_WANTED_GAIN);
        }
    }
}

static void fill_row(Spots *spots, const Link *link, int source, float *restrict row)
{
    const Cell *cells = spots->model->payload.cells;
    const double strength = cell_eirp(&cells[source]) / cell_eirp(&cells[spots->beam]);
    double gains[SPOT_BATCH] = {0};
    find_gains(spots, link, source, gains);
#pragma omp simd
    for (int i = 0; i < SPOT_BATCH; i++) {
        row[i] = (float)(gains[i] * strength);
    }
}

/* Adds `factor` times the downlinks on `channel`, but for that of the beam `skipped`. */
static void add_holders(Spots *spots, const Link *link, int channel, int skipped, double factor,
                        double interference[SPOT_BATCH])
{
    const Field *field = &spots->model->field;
    const int *holders = field_holders(field, channel);
    float sums[SPOT_BATCH] = {0};
    float spare[SPOT_BATCH];
    for (int k = 0; k < field->holder_counts[channel]; k++) {
        const int source = holders[k];
        if (source == skipped) {
            continue;
        }
        float *row = spots->rows ? spots->rows[source] : spare;
        if (!spots->rows) {
            fill_row(spots, link, source, row);
        } else if (spots->row_batches[source] != spots->batch) {
            fill_row(spots, link, source, row);
            spots->row_batches[source] = spots->batch;
        }
#pragma GCC unroll 8
        for (int i = 0; i < SPOT_BATCH; i += 4) {
            *(Quad *)&sums[i] += *(const Quad *)&row[i];
        }
    }
    for (int i = 0; i < spots->count; i++) {
        interference[i] += factor * sums[i];
    }
}

/* Over the wanted beam's peak. What reaches the satellite does not depend on where the wanted
 * terminal is; what reaches the terminal does. */
static void find_interference(Spots *spots, const Link *link, int channel,
                              double interference[SPOT_BATCH])
{
    const Model *model = spots->model;
    const Parameters *parameters = &model->scenario.parameters;
    if (link->direction == LINK_UP) {
        const bool against_edge = parameters->interference.model == INTERFERENCE_PHYSICAL;
        const double sum = field_at(&model->field, spots->beam, channel)[0] *
                           (against_edge ? model->payload.cells[spots->beam].edge_gain[0] : 1);
        for (int i = 0; i < spots->count; i++) {
            interference[i] = sum;
        }
    } else if (parameters->interference.model != INTERFERENCE_NONE) {
        const int twin = channel_twin(parameters, channel);
        add_holders(spots, link, channel, spots->beam, 1, interference);
        if (twin >= 0) {
            add_holders(spots, link, twin, -1, model->cross_polar, interference);
        }
    }
}

void spots_measure(Spots *spots, int channel, SpotRatios *ratios)
{
    const Model *model = spots->model;
    *ratios = (SpotRatios){0};
    for (int k = 0; k < model->payload.link_count; k++) {
        const Link *link = &model->payload.links[k];
        const double axis_noise =
            model_layer_noise(model, spots->beam, channel, link->first_layer) *
            model->payload.cells[spots->beam].edge_gain[link->first_layer];
        double interference[SPOT_BATCH] = {0};
        find_interference(spots, link, channel, interference);
        for (int i = 0; i < spots->count; i++) {
            const double weight = 1 / spots->wanted[k][i];
            const double part = interference[i] * weight;
            const double nsr = axis_noise * weight + part;
            ratios->interference[i] =
                part > ratios->interference[i] ? part : ratios->interference[i];
            ratios->nsr[i] = nsr > ratios->nsr[i] ? nsr : ratios->nsr[i];
        }
    }
}

void spots_lowest_sinr(Spots *spots, double *sinr_db)
{
    double worst[SPOT_BATCH] = {0};
    FOR_EACH_CARRIER (channel, &spots->model->scenario, spots->beam) {
        SpotRatios ratios;
        spots_measure(spots, channel, &ratios);
        for (int i = 0; i < spots->count; i++) {
            worst[i] = ratios.nsr[i] > worst[i] ? ratios.nsr[i] : worst[i];
        }
    }
    for (int i = 0; i < spots->count; i++) {
        sinr_db[i] = worst[i] > 0 ? -to_db(worst[i]) : (double)NAN;
    }
}

double spot_sinr_db(const Model *model, int beam, Place place)
{
    const Direction towards = direction_to_place(&model->scenario.parameters.orbit, place);
    Spots spots = {.model = model}; /* with no rows, each is worked out whenever it is needed */
    double sinr_db[SPOT_BATCH] = {0};
    spots_place(&spots, beam, &towards, 1);
    spots_lowest_sinr(&spots, sinr_db);
    return sinr_db[0];
}
