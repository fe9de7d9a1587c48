#include "beamplan/geo/coverage.h"

#include "beamplan/base/memory.h"
#include "beamplan/model/spot.h"

#include <stdlib.h>

enum { MOST_BATCHES = 32 };

/* The samples in a cell are as many as this many readings of a gain table allow: a tenth of a
 * second's worth. A formula costs more than a reading, and so does tallying one carrier. */
static const double reading_budget = 3e7;
static const double readings_per_formula = 30;
static const double readings_per_carrier = 16;

/* The weight of a sample in the widest cell. */
static const double full_weight = 1 << 22;

typedef struct {
    Spots spots;
    Distribution ci;
    Distribution sinr;
} Sampler;

typedef struct {
    const Model *model;
    const int *beams;
    Coverage *out;
    Sampler *samplers; /* [worker] */
    double widest_rad;
} Sampling;

static double fraction(double value)
{
    return value - floor(value);
}

/* Point `index` of `count`, spread evenly over the cell. The hexagon tiles the plane, so a golden
 * lattice on the rhombus that does too folds into it with no gap. Each beam shifts the lattice, by
 * the powers of the plastic number, so that few points in each of many cells are not all alike. */
static Direction sample_point(const Cell *cell, int beam, int index, int count)
{
    const double a = (index + fraction(0.5 + beam * 0.7548776662466927)) / count;
    const double b = fraction(index * 0.6180339887498949 + beam * 0.5698402909980532);
    double nearest = INFINITY;
    double bearing_rad = 0;
    for (int row = 0; row < 2; row++) {
        for (int column = 0; column < 2; column++) {
            const double east = SQRT_3 * (a - column + (b - row) / 2);
            const double north = 1.5 * (b - row);
            if (square(east) + square(north) < nearest) {
                nearest = square(east) + square(north);
                bearing_rad = atan2(north, east);
            }
        }
    }
    return direction_offset(cell->points[CELL_CENTRE], sqrt(nearest) * cell->radius_rad,
                            bearing_rad);
}

/* Those of the cell's points that terminals can use; all of them if there are none such. */
static int sample_points(const Model *model, int beam, int count, Direction *points)
{
    const Parameters *parameters = &model->scenario.parameters;
    const double least_w = cos(nadir_angle_rad(&parameters->orbit, parameters->min_elevation_deg));
    int usable = 0;
    for (int i = 0; i < count; i++) {
        points[i] = sample_point(&model->payload.cells[beam], beam, i, count);
        if (points[i].w >= least_w) {
            points[usable++] = points[i];
        }
    }
    return usable > 0 ? usable : count;
}

static double level_db(double inverse_ratio)
{
    return -10 / M_LN10 * log(inverse_ratio); /* log is much faster than log10 */
}

static void add_level(Distribution *distribution, double db, uint64_t weight)
{
    const double bin = (db - LOWEST_LEVEL_DB) * BINS_PER_DB;
    distribution->bins[bin < 0 ? 0 : bin < LEVEL_BINS - 1 ? (int)bin : LEVEL_BINS - 1] += weight;
}

/* Adds sums to `cell`, in place of its means. */
static void sample_batch(Sampler *sampler, uint64_t weight, CellCoverage *cell)
{
    Spots *spots = &sampler->spots;
    const Model *model = spots->model;
    FOR_EACH_CARRIER (channel, &model->scenario, spots->beam) {
        SpotRatios ratios;
        spots_measure(spots, channel, &ratios);
        for (int i = 0; i < spots->count; i++) {
            const double sinr_db = level_db(ratios.nsr[i]);
            add_level(&sampler->sinr, sinr_db, weight);
            add_level(&sampler->ci, level_db(ratios.interference[i]), weight);
            cell->mean_sinr_db += sinr_db;
            cell->mean_rate_bps +=
                modcod_rate_bps(&model->scenario.parameters, modcod_best(&model->ladder, sinr_db));
        }
    }
}

static void sample_cell(void *context, int index, int worker)
{
    const Sampling *sampling = context;
    const Model *model = sampling->model;
    const int beam = sampling->beams[index];
    const int carriers = scenario_carriers(&model->scenario, beam);
    if (carriers == 0) {
        sampling->out->cells[index] = (CellCoverage){NAN, 0};
        return;
    }
    Sampler *sampler = &sampling->samplers[worker];
    Direction points[MOST_BATCHES * SPOT_BATCH];
    const int count = sample_points(model, beam, sampling->out->points, points);
    const double area = square(model->payload.cells[beam].radius_rad / sampling->widest_rad);
    CellCoverage sums = {0};
    for (int first = 0; first < count; first += SPOT_BATCH) {
        spots_place(&sampler->spots, beam, &points[first], int_min(count - first, SPOT_BATCH));
        sample_batch(sampler, (uint64_t)ceil(area * full_weight), &sums);
    }
    sampling->out->cells[index] =
        (CellCoverage){sums.mean_sinr_db / count / carriers, sums.mean_rate_bps / count};
}

static int points_in_a_cell(const Model *model, const int *beams, int count)
{
    const Link *link = &model->payload.links[model->payload.link_count - 1];
    const bool summed = link->direction == LINK_DOWN && !coupling_is_silent(&model->coupling);
    const double per_cell = (summed ? model->scenario.beam_count : 1) *
                            (pattern_is_round(&link->pattern) ? 1 : readings_per_formula);
    double readings = 1;
    for (int i = 0; i < count; i++) {
        readings += per_cell + readings_per_carrier * scenario_carriers(&model->scenario, beams[i]);
    }
    return SPOT_BATCH * (int)fmax(1, fmin(reading_budget / readings / SPOT_BATCH, MOST_BATCHES));
}

static void gather(const Sampling *sampling, int workers, int count)
{
    Coverage *out = sampling->out;
    for (int worker = 0; worker < workers; worker++) {
        for (int bin = 0; bin < LEVEL_BINS; bin++) {
            out->ci->bins[bin] += sampling->samplers[worker].ci.bins[bin];
            out->sinr->bins[bin] += sampling->samplers[worker].sinr.bins[bin];
        }
    }
    for (int i = 0; i < count; i++) {
        out->mean_rate_bps += out->cells[i].mean_rate_bps;
    }
}

bool coverage_sample(Coverage *coverage, const Model *model, const int *beams, int count,
                     const Job *job, Error *error)
{
    const int workers = job_threads(job);
    *coverage = (Coverage){.ci = NEW_ARRAY(Distribution, 1),
                           .sinr = NEW_ARRAY(Distribution, 1),
                           .cells = NEW_ARRAY(CellCoverage, count),
                           .points = points_in_a_cell(model, beams, count)};
    Sampling sampling = {model, beams, coverage, NEW_ARRAY(Sampler, workers), 0};
    if (!coverage->ci || !coverage->sinr || !coverage->cells || !sampling.samplers) {
        free(sampling.samplers);
        return FAIL_MEMORY(error);
    }
    for (int i = 0; i < count; i++) {
        sampling.widest_rad = fmax(sampling.widest_rad, model->payload.cells[beams[i]].radius_rad);
    }
    bool ok = true;
    for (int worker = 0; ok && worker < workers; worker++) {
        ok = spots_init(&sampling.samplers[worker].spots, model, error);
    }
    ok = ok && job_for_each(job, "coverage", count, sample_cell, &sampling, error);
    if (ok) {
        gather(&sampling, workers, count);
    }
    for (int worker = 0; worker < workers; worker++) {
        spots_free(&sampling.samplers[worker].spots);
    }
    free(sampling.samplers);
    return ok;
}

void coverage_free(Coverage *coverage)
{
    free(coverage->ci);
    free(coverage->sinr);
    free(coverage->cells);
    *coverage = (Coverage){0};
}

static double weight_of_bins(const Distribution *distribution, int end)
{
    uint64_t sum = 0;
    for (int bin = 0; bin < end; bin++) {
        sum += distribution->bins[bin];
    }
    return (double)sum;
}

double distribution_percentile_db(const Distribution *distribution, double percent)
{
    double left = weight_of_bins(distribution, LEVEL_BINS) * percent / 100;
    for (int bin = 0; bin < LEVEL_BINS; bin++) {
        const double weight = (double)distribution->bins[bin];
        if (weight > 0 && left <= weight) {
            return bin == LEVEL_BINS - 1 ? (double)INFINITY
                                         : LOWEST_LEVEL_DB + (bin + left / weight) / BINS_PER_DB;
        }
        left -= weight;
    }
    return NAN;
}

double distribution_percent_under(const Distribution *distribution, double db)
{
    const double end = fmax(0, fmin(round((db - LOWEST_LEVEL_DB) * BINS_PER_DB), LEVEL_BINS));
    return 100 * weight_of_bins(distribution, (int)end) / weight_of_bins(distribution, LEVEL_BINS);
}
