/* A `part` is as many lanes as one instruction handles. The portable one is a plain double. */
#ifndef WALRAS_LANE_PART_H
#define WALRAS_LANE_PART_H

#include "workers/solvers/paths/lanes.h"

#if defined(LANES_AVX512) || defined(LANES_AVX2)
#include <immintrin.h>

/* Sums fold the upper half onto the lower, again and again, at every width. */
static inline double sum_of_four(__m256d a)
{
    __m128d two = _mm256_castpd256_pd128(a) + _mm256_extractf128_pd(a, 1);
    return two[0] + two[1];
}
#endif

#if defined(LANES_AVX512)

#define KERNELS lanes_avx512
#define KERNELS_NAME "avx512"
typedef __m512d part;
enum { WIDTH = 8 };

static inline part part_all(double x)
{
    return _mm512_set1_pd(x);
}

static inline part part_min(part a, part b)
{
    return _mm512_min_pd(a, b);
}

static inline lane_set part_above(part a, part b)
{
    return _mm512_cmp_pd_mask(a, b, _CMP_GT_OQ);
}

static inline part part_if_above(part a, part b, part then, part otherwise)
{
    return _mm512_mask_mov_pd(otherwise, _mm512_cmp_pd_mask(a, b, _CMP_GT_OQ), then);
}

static inline double part_sum(part a)
{
    return sum_of_four(_mm512_castpd512_pd256(a) + _mm512_extractf64x4_pd(a, 1));
}

static inline void part_to_ints(part a, int *to)
{
    _mm256_storeu_si256((void *)to, _mm512_cvttpd_epi32(a));
}

#elif defined(LANES_AVX2)

#define KERNELS lanes_avx2
#define KERNELS_NAME "avx2"
typedef __m256d part;
enum { WIDTH = 4 };

static inline part part_all(double x)
{
    return _mm256_set1_pd(x);
}

static inline part part_min(part a, part b)
{
    return _mm256_min_pd(a, b);
}

static inline lane_set part_above(part a, part b)
{
    return (lane_set)_mm256_movemask_pd(_mm256_cmp_pd(a, b, _CMP_GT_OQ));
}

static inline part part_if_above(part a, part b, part then, part otherwise)
{
    return _mm256_blendv_pd(otherwise, then, _mm256_cmp_pd(a, b, _CMP_GT_OQ));
}

static inline double part_sum(part a)
{
    return sum_of_four(a);
}

static inline void part_to_ints(part a, int *to)
{
    _mm_storeu_si128((void *)to, _mm256_cvttpd_epi32(a));
}

#else

#define KERNELS lanes_portable
#define KERNELS_NAME "portable"
typedef double part;
enum { WIDTH = 1 };

static inline part part_all(double x)
{
    return x;
}

static inline part part_min(part a, part b)
{
    return a < b ? a : b;
}

static inline lane_set part_above(part a, part b)
{
    return a > b;
}

static inline part part_if_above(part a, part b, part then, part otherwise)
{
    return a > b ? then : otherwise;
}

static inline double part_sum(part a)
{
    return a;
}

static inline void part_to_ints(part a, int *to)
{
    *to = (int)a;
}

#endif

enum { PARTS = LANES / WIDTH };

/* The parts of a `lanes`, as an array. */
#define PARTS_OF(row) ((part *)(row).at)
#define FOR_PARTS(p) for (int p = 0; (p) < PARTS; (p)++)

#endif
