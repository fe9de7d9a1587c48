/* A line of dishes that puts a null on each neighbouring satellite (Bykhovsky, "Technical
 * possibilities of allocating the orbit and frequency resource to new satellite systems"). */
#ifndef BEAMPLAN_STUDY_NULLING_H
#define BEAMPLAN_STUDY_NULLING_H

#include "beamplan/base/job.h"
#include "beamplan/study/sky.h"

#include <complex.h>

enum { MAX_DISHES = 16 };

typedef struct {
    double lat_deg;
    double satellites_deg[MAX_DISHES]; /* east of the station; the wanted one first */
    int count;                         /* of satellites, and so of dishes; at least 2 */
    double spacing_m;
    double azimuth_deg; /* of the line, from the first dish to the last */
    double drift_deg;
    double wavelength_m;
    double diameter_m;
    double floor_db; /* how far under its peak a dish's pattern levels off */
} NullSetup;

typedef struct {
    NullSetup setup;
    Sky sky;
    SkyVector line; /* a unit vector */
    SkyVector aim_km;
    double complex weights[MAX_DISHES]; /* phases are those at the centre of the line */
    double power;                       /* the sum of the squared weights */
    bool passive;                       /* no weight is above 1 */
} NullArray;

/* Power relative to that at the wanted satellite, linear. */
typedef struct {
    double array;
    double dish;
} NullLevel;

/* Fails if a satellite is out of sight, or two could drift together. */
bool null_check(const NullSetup *setup, Error *error);

/* Fails, naming the cause, if the system is nearly singular. `error` may be NULL. */
bool null_solve(const NullSetup *setup, NullArray *array, Error *error);

NullLevel null_level(const NullArray *array, double longitude_deg);

/* The worse of the two nearest neighbours, drifted towards the wanted satellite. */
NullLevel null_nearest(const NullArray *array, int *satellite);

/* The highest total level at any neighbour, anywhere within its drift. */
double null_worst(const NullArray *array);

/* The lowest total level at the wanted satellite within its drift. */
double null_wanted(const NullArray *array);

/* The spacing at which the nearest neighbour is half a cycle from the wanted satellite, on a line
 * that follows the arc: the scale on which the levels change. */
double null_natural_spacing_m(const NullSetup *setup);

/* Equal limits hold a variable fixed. */
typedef struct {
    double min_spacing_m;
    double max_spacing_m;
    double min_azimuth_deg;
    double max_azimuth_deg;
    bool passive; /* admit only passive arrays */
} NullBounds;

/* Finds the spacing and azimuth with the least null_worst over null_wanted. */
bool null_search(const NullSetup *setup, const NullBounds *bounds, const Job *job, NullArray *best,
                 Error *error);

#endif
