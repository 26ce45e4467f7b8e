/* The kernels in plain C, for any CPU. */

#define LANES 1
#define VECTORS_PER_PASS 1
#include "kernel/lanes.h"

#include <float.h>

enum { DOUBLE_BIAS = 1023 }; /* of a double's exponent */

/* On a CPU without a fused multiply-add, fmaf is a slow call, so the sum is first tried in double precision, where
 * the product is exact. That rounds twice, which changes the result only if the double lies midway between two
 * floats, or among the subnormal floats, whose midpoints have other bit patterns. Those cases fall back on fmaf. */
INLINE floats fmadd(floats a, floats b, floats c)
{
#ifndef FP_FAST_FMAF
    enum { EXTRA_BITS = DBL_MANT_DIG - FLT_MANT_DIG, MIN_NORMAL_EXPONENT = DOUBLE_BIAS + 1 - FLOAT_BIAS };
    double sum = (double)a * (double)b + (double)c;
    uint64_t word;
    memcpy(&word, &sum, sizeof word);
    bool midway = (word & ((1 << EXTRA_BITS) - 1)) == 1 << (EXTRA_BITS - 1);
    /* The shift drops the sign, and subtracting 1 wraps zero round so that it does not count. */
    bool subnormal = (word << 1) - 1 < (uint64_t)MIN_NORMAL_EXPONENT << DBL_MANT_DIG;
    if (__builtin_expect(!midway && !subnormal, true))
        return (float)sum;
#endif
    return fmaf(a, b, c);
}

INLINE floats square_root(floats value)
{
    return sqrtf(value);
}

INLINE floats round_down(floats value)
{
    return floorf(value);
}

INLINE bits permute(const void *table, bits index)
{
    return load_bits((const bits *)table + index);
}

INLINE floats permute_sixteen(const float *table, bits index)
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
