/* The kernels for AVX-512 (F, DQ, BW and VL). */

#define LANES 16
#define ABREAST 4
#include "kernel/lanes.h"

#include <immintrin.h>

INLINE floats fused(floats a, floats b, floats c)
{
    return _mm512_fmadd_ps(a, b, c);
}

INLINE floats root(floats value)
{
    return _mm512_sqrt_ps(value);
}

INLINE floats round_down(floats value)
{
    return _mm512_floor_ps(value);
}

INLINE bits pick(const void *table, bits index)
{
    return (bits)_mm512_permutexvar_epi32((__m512i)index, (__m512i)load_bits(table));
}

INLINE floats pick_of_sixteen(const float *table, bits index)
{
    return as_floats(pick(table, index));
}

INLINE int32_t least_lane(bits value)
{
    return _mm512_reduce_min_epi32((__m512i)value);
}

INLINE bool any_lane(bits mask)
{
    return _mm512_movepi32_mask((__m512i)mask) != 0;
}

#include "kernel/all_loops.h"

const scree_kernels scree_avx512_kernels = KERNEL_TABLE("avx512");
