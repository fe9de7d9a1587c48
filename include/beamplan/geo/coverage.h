/* The service over whole cells, where a plan is made for their worst corners. */
#ifndef BEAMPLAN_GEO_COVERAGE_H
#define BEAMPLAN_GEO_COVERAGE_H

#include "beamplan/model/model.h"

#include <stdint.h>

/* Levels are counted in bins a hundredth of a dB wide. Those beyond the ends count at the ends. */
enum { LOWEST_LEVEL_DB = -100, HIGHEST_LEVEL_DB = 120, BINS_PER_DB = 100 };
enum { LEVEL_BINS = (HIGHEST_LEVEL_DB - LOWEST_LEVEL_DB) * BINS_PER_DB + 1 };

/* The weight of the samples at each level: whole, so that no sum depends on the threads. */
typedef struct {
    uint64_t bins[LEVEL_BINS];
} Distribution;

typedef struct {
    double mean_sinr_db;  /* of the decibels; NaN with no carriers */
    double mean_rate_bps; /* each carrier's mean over the cell, summed */
} CellCoverage;

typedef struct {
    Distribution *ci;
    Distribution *sinr;
    CellCoverage *cells; /* one for each beam that was asked about, in that order */
    int points;          /* in a cell */
    double mean_rate_bps;
} Coverage;

/* Samples each of these beams' hexagons evenly as the satellite sees it, down to
 * terminal.min_elevation, for every carrier. A wider cell weighs more, by its area. Free `coverage`
 * whether or not this succeeds. */
bool coverage_sample(Coverage *coverage, const Model *model, const int *beams, int count,
                     const Job *job, Error *error);
void coverage_free(Coverage *coverage);

/* The level that `percent` of the samples are under. NaN with no samples, and infinite beyond the
 * highest bin, as a C/I with no interferer is. */
double distribution_percentile_db(const Distribution *distribution, double percent);

/* The inverse: the percentage of the samples that are under a level. */
double distribution_percent_under(const Distribution *distribution, double db);

/* The SINR of the worst carrier of the beam that serves each place; NaN where none does. */
bool ground_sinr(const Model *model, const Place *places, int count, double *sinr_db,
                 const Job *job, Error *error);

#endif
