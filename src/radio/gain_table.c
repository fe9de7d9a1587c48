#include "beamplan/radio/gain_table.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/memory.h"
#include "beamplan/base/vectors.h"

#include <stdlib.h>

#ifdef __x86_64__
#include <immintrin.h>
#endif

enum { PIECES_PER_LOBE = 64, MAX_PIECES = 1 << 18, PIECES_PER_POLL = 512 };

/* 2 asin(c/2) = c (1 + c^2/24 + ...), highest power first. Good to 1e-11 up to the longest chord.
 */
static const double arc_series[] = {
    231 / 54525952.0, 63 / 2883584.0, 35 / 294912.0, 5 / 7168.0, 3 / 640.0, 1 / 24.0, 1};
static const double longest_chord = 0.45;

static double evaluate(const double piece[4], double t)
{
    return piece[0] + t * (piece[1] + t * (piece[2] + t * piece[3]));
}

/* The cubic through t = 0, 1/4, 3/4 and 1, checked at 1/2, where its error is greatest. */
static void fit_piece(const GainTable *table, int index, double start, double end)
{
    double *piece = table->pieces[index];
    const double a = pattern_cut(table->pattern, (index + 0.25) / table->pieces_per_rad) - start;
    const double b = pattern_cut(table->pattern, (index + 0.75) / table->pieces_per_rad) - start;
    const double c = end - start;
    piece[0] = start;
    piece[1] = 8 * a - 8 * b / 3 + c;
    piece[2] = (40 * b - 56 * a - 16 * c) / 3;
    piece[3] = (32 * a - 32 * b + 16 * c) / 3;
    const double middle = pattern_cut(table->pattern, (index + 0.5) / table->pieces_per_rad);
    if (!(fabs(evaluate(piece, 0.5) - middle) <= 1e-7 * middle + 1e-11)) {
        piece[0] = NAN;
    }
}

bool gain_table_build(GainTable *table, const Pattern *pattern, double span_rad, const Job *job,
                      Error *error)
{
    const double density = PIECES_PER_LOBE / pattern_lobe_rad(pattern);
    const int count = (int)fmin(ceil(span_rad * density), MAX_PIECES);
    *table = (GainTable){pattern, array_new((size_t)count + 1, sizeof *table->pieces), count,
                         density, job_vectors(job)};
    if (!table->pieces) {
        return FAIL_MEMORY(error);
    }
    double start = pattern_cut(pattern, 0);
    for (int i = 0; i < count; i++) {
        if ((i + 1) % PIECES_PER_POLL == 0 &&
            !job_continue(job, "tabulating the pattern", (double)i / count, error)) {
            return false;
        }
        const double end = pattern_cut(pattern, (i + 1) / density);
        fit_piece(table, i, start, end);
        start = end;
    }
    table->pieces[count][0] = NAN;
    return true;
}

void gain_table_free(GainTable *table)
{
    free(table->pieces);
    *table = (GainTable){0};
}

double gain_table_cut(const GainTable *table, double angle_rad)
{
    const double position = angle_rad * table->pieces_per_rad;
    const int index = position < table->count ? (int)position : table->count;
    const double gain = evaluate(table->pieces[index], position - index);
    return gain >= 0 ? gain : pattern_cut(table->pattern, angle_rad);
}

double gain_table_gain(const GainTable *table, Direction axis, Direction point, double scale)
{
    const double chord2 =
        square(axis.u - point.u) + square(axis.v - point.v) + square(axis.w - point.w);
    if (table->count == 0 || !pattern_is_round(table->pattern) || chord2 > square(longest_chord)) {
        return pattern_gain(table->pattern, axis, point, scale);
    }
    double series = arc_series[0];
    for (int i = 1; i < COUNT_OF(arc_series); i++) {
        series = series * chord2 + arc_series[i];
    }
    return gain_table_cut(table, sqrt(chord2) * series * scale);
}

static double sweep_one(const GainTable *table, Direction fixed, double scale,
                        const DirectionArrays *many, int i)
{
    return gain_table_gain(table, fixed, (Direction){many->u[i], many->v[i], many->w[i]},
                           scale * many->scale[i]);
}

#ifdef __x86_64__
/* Four pieces at once: each is one load, and a transpose is cheaper than four gathers. */
static WITH_AVX2 __m256d evaluate_four(const GainTable *table, __m256d position)
{
    const __m128i index =
        _mm256_cvttpd_epi32(_mm256_min_pd(position, _mm256_set1_pd(table->count)));
    const __m256d t = position - _mm256_cvtepi32_pd(index);
    const __m256d p0 = _mm256_loadu_pd(table->pieces[_mm_extract_epi32(index, 0)]);
    const __m256d p1 = _mm256_loadu_pd(table->pieces[_mm_extract_epi32(index, 1)]);
    const __m256d p2 = _mm256_loadu_pd(table->pieces[_mm_extract_epi32(index, 2)]);
    const __m256d p3 = _mm256_loadu_pd(table->pieces[_mm_extract_epi32(index, 3)]);
    const __m256d even01 = _mm256_unpacklo_pd(p0, p1);
    const __m256d even23 = _mm256_unpacklo_pd(p2, p3);
    const __m256d odd01 = _mm256_unpackhi_pd(p0, p1);
    const __m256d odd23 = _mm256_unpackhi_pd(p2, p3);
    const __m256d c0 = _mm256_permute2f128_pd(even01, even23, 0x20);
    const __m256d c1 = _mm256_permute2f128_pd(odd01, odd23, 0x20);
    const __m256d c2 = _mm256_permute2f128_pd(even01, even23, 0x31);
    const __m256d c3 = _mm256_permute2f128_pd(odd01, odd23, 0x31);
    return c0 + t * (c1 + t * (c2 + t * c3));
}

/* Where four angles lie in the table; past its end if the series does not reach. */
static WITH_AVX2 __m256d locate_four(const GainTable *table, Direction fixed, double scale,
                                     const DirectionArrays *many, int i)
{
    const __m256d du = fixed.u - _mm256_loadu_pd(&many->u[i]);
    const __m256d dv = fixed.v - _mm256_loadu_pd(&many->v[i]);
    const __m256d dw = fixed.w - _mm256_loadu_pd(&many->w[i]);
    const __m256d chord2 = du * du + dv * dv + dw * dw;
    __m256d series = _mm256_set1_pd(arc_series[0]);
#pragma GCC unroll 8
    for (int k = 1; k < COUNT_OF(arc_series); k++) {
        series = series * chord2 + arc_series[k];
    }
    const __m256d angle =
        _mm256_sqrt_pd(chord2) * series * (scale * _mm256_loadu_pd(&many->scale[i]));
    return _mm256_blendv_pd(
        angle * table->pieces_per_rad, _mm256_set1_pd(table->count),
        _mm256_cmp_pd(chord2, _mm256_set1_pd(square(longest_chord)), _CMP_GT_OQ));
}

/* The operations of gain_table_gain in the same order, so the bits agree. Two short loops keep more
 * work in flight than one long one. Returns how many it did. */
static WITH_AVX2 int sweep_avx2(const GainTable *table, Direction fixed, double scale,
                                const DirectionArrays *many, int count, double *gains)
{
    /* Copies, which the compiler knows that a store to `gains` leaves alone. */
    const GainTable own_table = *table;
    const DirectionArrays own_many = *many;
    const int end = count - count % 4;
    for (int i = 0; i < end; i += 4) {
        _mm256_storeu_pd(&gains[i], locate_four(&own_table, fixed, scale, &own_many, i));
    }
    for (int i = 0; i < end; i += 4) {
        const __m256d gain = evaluate_four(&own_table, _mm256_loadu_pd(&gains[i]));
        _mm256_storeu_pd(&gains[i], gain);
        const __m256d dropped = _mm256_cmp_pd(gain, _mm256_setzero_pd(), _CMP_NGE_UQ);
        for (unsigned redo = (unsigned)_mm256_movemask_pd(dropped); redo; redo &= redo - 1) {
            const int at = i + __builtin_ctz(redo);
            gains[at] = sweep_one(table, fixed, scale, many, at);
        }
    }
    return end;
}
#endif

void gain_table_sweep(const GainTable *table, Direction fixed, double scale,
                      const DirectionArrays *many, int count, double *gains)
{
    int done = 0;
#ifdef __x86_64__
    if (table->vectors && table->count > 0 && pattern_is_round(table->pattern)) {
        done = sweep_avx2(table, fixed, scale, many, count, gains);
    }
#endif
    for (int i = done; i < count; i++) {
        gains[i] = sweep_one(table, fixed, scale, many, i);
    }
}
