/* The kernels for NEON, which every 64-bit ARM CPU has. */

#define LANES 4
#define VECTORS_PER_PASS 4
#include "kernel/lanes.h"

#include <arm_neon.h>

INLINE floats fmadd(floats a, floats b, floats c)
{
    return vfmaq_f32(c, a, b);
}

INLINE floats square_root(floats value)
{
    return vsqrtq_f32(value);
}

INLINE floats round_down(floats value)
{
    return vrndmq_f32(value);
}

/* NEON looks up bytes, not words, so this turns each index i into the byte indices 4i to 4i + 3. */
INLINE uint8x16_t byte_indices(bits index)
{
    return (uint8x16_t)(index * 0x04040404 + 0x03020100);
}

INLINE bits permute(const void *table, bits index)
{
    return (bits)vqtbl1q_u8(vld1q_u8(table), byte_indices(index));
}

INLINE floats permute_sixteen(const float *table, bits index)
{
    return (floats)vqtbl4q_u8(vld1q_u8_x4((const uint8_t *)table), byte_indices(index));
}

INLINE int32_t least_lane(bits value)
{
    return vminvq_s32((int32x4_t)value);
}

INLINE bool any_lane(bits mask)
{
    return vmaxvq_u32(mask) != 0;
}

#include "kernel/all_loops.h"

const scree_kernels scree_neon_kernels = KERNEL_TABLE("neon");
