/* The kernels in plain C, for any CPU. */

#define LANES 1
#define STRIP 16
#include "kernel/lanes.h"

INLINE floats fused(floats a, floats b, floats c)
{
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

#include "kernel/table.h"

const scree_kernels scree_plain_kernels = KERNEL_TABLE("plain");
