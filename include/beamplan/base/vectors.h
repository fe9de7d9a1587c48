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

#endif
