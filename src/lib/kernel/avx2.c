/* The kernels for AVX2 with FMA. */

#define LANES 8
#define VECTORS_PER_PASS 2
#include "kernel/lanes.h"

#include <immintrin.h>

INLINE floats fmadd(floats a, floats b, floats c)
{
    return _mm256_fmadd_ps(a, b, c);
}

INLINE floats square_root(floats value)
{
    return _mm256_sqrt_ps(value);
}

INLINE floats round_down(floats value)
{
    return _mm256_floor_ps(value);
}

INLINE bits permute(const void *table, bits index)
{
    return (bits)_mm256_permutevar8x32_epi32((__m256i)load_bits(table), (__m256i)index);
}

/* Looks in both halves of the table. The blend chooses by the sign bit, so bit 3 of the index is shifted there. */
INLINE floats permute_sixteen(const float *table, bits index)
{
    return _mm256_blendv_ps(as_floats(permute(table, index)), as_floats(permute(table + LANES, index)),
                            as_floats(index << 28));
}

INLINE int32_t least_lane(bits value)
{
    __m128i half = _mm_min_epi32(_mm256_castsi256_si128((__m256i)value), _mm256_extracti128_si256((__m256i)value, 1));
    half = _mm_min_epi32(half, _mm_shuffle_epi32(half, _MM_SHUFFLE(1, 0, 3, 2)));
    return _mm_cvtsi128_si32(_mm_min_epi32(half, _mm_shuffle_epi32(half, _MM_SHUFFLE(2, 3, 0, 1))));
}

INLINE bool any_lane(bits mask)
{
    return _mm256_movemask_ps((__m256)mask) != 0;
}

#include "kernel/all_loops.h"

const scree_kernels scree_avx2_kernels = KERNEL_TABLE("avx2");
