/* The kernels in plain C, for any CPU. */

#define LANES 1
#define ABREAST 1
#include "kernel/lanes.h"

/* Without the instruction, fmaf is a slow call. In double precision the product is exact, and rounding the sum twice
 * does harm only if it lands midway between two floats, or among the subnormal ones, whose midpoints lie elsewhere. */
INLINE floats fused(floats a, floats b, floats c)
{
#ifndef FP_FAST_FMAF
    double sum = (double)a * (double)b + (double)c;
    uint64_t word;
    memcpy(&word, &sum, sizeof word);
    bool midway = (word & 0x1FFFFFFF) == 0x10000000, subnormal = (word << 1) - 1 < (uint64_t)(1023 - 126) << 53;
    if (__builtin_expect(!midway && !subnormal, true))
        return (float)sum;
#endif
    return fmaf(a, b, c);
}

INLINE floats root(floats value)
{
    return sqrtf(value);
}

INLINE floats round_down(floats value)
{
    return floorf(value);
}

INLINE bits pick(const void *table, bits index)
{
    return load_bits((const bits *)table + index);
}

INLINE floats pick_of_sixteen(const float *table, bits index)
{
    return table[index];
}

INLINE int32_t least_lane(bits value)
{
    return (int32_t)value;
}

INLINE bool any_lane(bits mask)
{
    return mask != 0;
}

#include "kernel/all_loops.h"

const scree_kernels scree_plain_kernels = KERNEL_TABLE("plain");
