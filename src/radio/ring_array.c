#include "beamplan/radio/ring_array.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/memory.h"
#include "beamplan/base/vectors.h"

#include <stdlib.h>

enum { LANES = 4 };

/* The compiler's generic vectors; unaligned, so that they may point into any array of doubles. */
typedef double Lanes __attribute__((vector_size(LANES * sizeof(double)), aligned(8), may_alias));

bool ring_array_init(RingArray *array, const RingList *rings, double wavelength_m, bool vectors,
                     Error *error)
{
    int count = 1;
    for (int m = 0; m < rings->count; m++) {
        count += rings->items[m].elements;
    }
    const int padded = (count + LANES - 1) / LANES * LANES;
    *array =
        (RingArray){NEW_ARRAY(double, padded), NEW_ARRAY(double, padded), count, padded, vectors};
    if (!array->x_waves || !array->y_waves) {
        ring_array_free(array);
        return FAIL_MEMORY(error);
    }
    int next = 1;
    for (int m = 0; m < rings->count; m++) {
        const Ring ring = rings->items[m];
        for (int n = 0; n < ring.elements; n++, next++) {
            const double bearing_rad = 2 * M_PI * n / ring.elements;
            array->x_waves[next] = ring.radius_m / wavelength_m * cos(bearing_rad);
            array->y_waves[next] = ring.radius_m / wavelength_m * sin(bearing_rad);
        }
    }
    return true;
}

void ring_array_free(RingArray *array)
{
    free(array->x_waves);
    free(array->y_waves);
    *array = (RingArray){0};
}

/* libm has no vector sine, so each phasor is a Taylor series at a quarter of its phase, good to
 * 1e-13, squared twice. */
static ALWAYS_INLINE double sum_phasors(const RingArray *array, double du, double dv)
{
    const double rounder = 0x1.8p52; /* adding it drops the fraction */
    Lanes real = {0};
    Lanes imaginary = {0};
    for (int i = 0; i < array->padded_count; i += LANES) {
        const Lanes turns =
            *(const Lanes *)&array->x_waves[i] * du + *(const Lanes *)&array->y_waves[i] * dv;
        const Lanes x = (turns - ((turns + rounder) - rounder)) * (M_PI / 2);
        const Lanes z = x * x;
        const Lanes s =
            x *
            (1 + z * (-1 / 6.0 +
                      z * (1 / 120.0 +
                           z * (-1 / 5040.0 + z * (1 / 362880.0 + z * (-1 / 39916800.0 +
                                                                       z * (1 / 6227020800.0)))))));
        const Lanes c =
            1 + z * (-1 / 2.0 +
                     z * (1 / 24.0 + z * (-1 / 720.0 + z * (1 / 40320.0 +
                                                            z * (-1 / 3628800.0 +
                                                                 z * (1 / 479001600.0 -
                                                                      z * (1 / 87178291200.0)))))));
        const Lanes s2 = 2 * s * c;
        const Lanes c2 = 1 - 2 * s * s;
        real += 1 - 2 * s2 * s2;
        imaginary += 2 * s2 * c2;
    }
    const int padding = array->padded_count - array->count; /* each added one, in phase */
    return (square(real[0] + real[1] + real[2] + real[3] - padding) +
            square(imaginary[0] + imaginary[1] + imaginary[2] + imaginary[3])) /
           square(array->count);
}

static WITH_AVX2 double sum_phasors_avx2(const RingArray *array, double du, double dv)
{
    return sum_phasors(array, du, dv);
}

double ring_array_gain(const RingArray *array, double du, double dv)
{
    return array->vectors ? sum_phasors_avx2(array, du, dv) : sum_phasors(array, du, dv);
}
