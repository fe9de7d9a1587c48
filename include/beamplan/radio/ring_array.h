/* A concentric ring array: one central element and evenly filled rings (Geniatulin 2.16). */
#ifndef BEAMPLAN_RADIO_RING_ARRAY_H
#define BEAMPLAN_RADIO_RING_ARRAY_H

#include "beamplan/base/error.h"

enum { MAX_RINGS = 24, MAX_RING_ELEMENTS = 512 };

typedef struct {
    double radius_m;
    int elements;
} Ring;

typedef struct {
    Ring items[MAX_RINGS];
    int count;
} RingList;

typedef struct {
    double *x_waves; /* positions in wavelengths, padded with zeros to whole vectors */
    double *y_waves;
    int count;
    int padded_count;
    bool vectors;
} RingArray;

/* `vectors` allows AVX2; the result is the same to the last bit either way. */
bool ring_array_init(RingArray *array, const RingList *rings, double wavelength_m, bool vectors,
                     Error *error);
void ring_array_free(RingArray *array);

/* Power relative to the peak, at direction cosines (du, dv) from the axis. */
double ring_array_gain(const RingArray *array, double du, double dv);

#endif
