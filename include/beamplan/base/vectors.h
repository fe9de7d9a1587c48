/* One kernel, compiled twice: write it ALWAYS_INLINE, wrap it in a function WITH_AVX2, and choose
 * between them with job_vectors(). The binary then runs on any processor. */
#ifndef BEAMPLAN_BASE_VECTORS_H
#define BEAMPLAN_BASE_VECTORS_H

#define ALWAYS_INLINE inline __attribute__((always_inline))

#ifdef __x86_64__
#define WITH_AVX2 __attribute__((target("avx2")))
#else
#define WITH_AVX2
#endif

enum { FLOAT_LANES = 8 };

/* The compiler's generic vectors; unaligned, so that they may point into any array of floats. */
typedef float Floats
    __attribute__((vector_size(FLOAT_LANES * sizeof(float)), aligned(4), may_alias));
typedef float Quad __attribute__((vector_size(4 * sizeof(float)), aligned(4), may_alias));

static ALWAYS_INLINE Quad quad_max(Quad a, Quad b)
{
#ifdef __x86_64__
    return __builtin_ia32_maxps(a, b);
#else
    for (int i = 0; i < 4; i++) {
        b[i] = a[i] > b[i] ? a[i] : b[i];
    }
    return b;
#endif
}

static ALWAYS_INLINE Quad quad_min(Quad a, Quad b)
{
#ifdef __x86_64__
    return __builtin_ia32_minps(a, b);
#else
    return -quad_max(-a, -b);
#endif
}

static ALWAYS_INLINE float quad_peak(Quad quad)
{
    quad = quad_max(quad, (Quad){quad[2], quad[3], quad[0], quad[1]});
    return quad_max(quad, (Quad){quad[1], quad[0], quad[3], quad[2]})[0];
}

#endif
