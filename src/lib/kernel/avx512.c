/* The kernels for AVX-512 (F, DQ, BW and VL). */

#define LANES 16
#define VECTORS_PER_PASS 4
#include "kernel/lanes.h"

#include <immintrin.h>

INLINE floats fmadd(floats a, floats b, floats c)
{
    return _mm512_fmadd_ps(a, b, c);
}

INLINE floats square_root(floats value)
{
    return _mm512_sqrt_ps(value);
}

INLINE floats round_down(floats value)
{
    return _mm512_floor_ps(value);
}

INLINE bits permute(const void *table, bits index)
{
    return (bits)_mm512_permutexvar_epi32((__m512i)index, (__m512i)load_bits(table));
}

INLINE floats permute_sixteen(const float *table, bits index)
{
    return as_floats(permute(table, index));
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
