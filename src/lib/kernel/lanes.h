/* The vocabulary of the kernels. A tier's file defines LANES, and ABREAST, how many vectors' running
 * cubics its registers hold. It then includes this one, which gives it:
 *
 *   floats, bits    LANES floats, or LANES 32-bit words. C's operators work on them, lane by lane.
 *
 * The tier then defines the few operations that are declared below, and includes kernel/all_loops.h. With one lane the
 * types are plain `float` and `uint32_t`. */

#ifndef SCREE_KERNEL_LANES_H
#define SCREE_KERNEL_LANES_H

#include "kernel/kernel.h"

#include <string.h>

/* Loops over taps and vectors must unroll, so that their arrays stay in registers. With one lane, or under a
 * sanitizer, that only makes compiling slow. */
#if LANES == 1 || defined(SCREE_SANITIZED)
#define INLINE static inline
#define UNROLLED
#else
#define INLINE static inline __attribute__((always_inline))
#define UNROLLED _Pragma("GCC unroll 16")
#endif

/* For a long loop that needs all the registers to itself. */
#define APART static __attribute__((noinline))

#if LANES == 1
typedef float floats;
typedef uint32_t bits;
typedef int32_t integers;
#define CONVERT(value, type) ((type)(value))
#define MASK(condition) (0U - (bits)(condition))
#else
typedef float floats __attribute__((vector_size(4 * LANES)));
typedef uint32_t bits __attribute__((vector_size(4 * LANES)));
typedef int32_t integers __attribute__((vector_size(4 * LANES)));
#define CONVERT(value, type) __builtin_convertvector(value, type)
#define MASK(condition) ((bits)(condition))
#endif

/* a * b + c, rounded once. */
INLINE floats fused(floats a, floats b, floats c);
INLINE floats root(floats value);
INLINE floats round_down(floats value);

/* table[index] in each lane, where every index is less than LANES. It may read LANES entries. */
INLINE bits pick(const void *table, bits index);

/* The same for a table of 16 floats, whatever LANES is. */
INLINE floats pick_of_sixteen(const float *table, bits index);

/* The least lane, taken as signed; and whether any lane of a mask is set. */
INLINE int32_t least_lane(bits value);
INLINE bool any_lane(bits mask);

INLINE bits load_bits(const void *from)
{
    bits value;
    memcpy(&value, from, sizeof value);
    return value;
}

INLINE floats as_floats(bits value)
{
    floats same;
    memcpy(&same, &value, sizeof same);
    return same;
}

INLINE bits as_bits(floats value)
{
    return load_bits(&value);
}

INLINE floats load(const float *from)
{
    return as_floats(load_bits(from));
}

INLINE void store(float *to, floats value)
{
    memcpy(to, &value, sizeof value);
}

INLINE floats splat(float value)
{
    return value - (floats){0}; /* not a sum, which would lose the sign of -0 */
}

INLINE floats signed_value(bits value)
{
    return CONVERT((integers)value, floats);
}

INLINE bits truncated(floats value)
{
    return (bits)CONVERT(value, integers);
}

INLINE floats choose(bits mask, floats yes, floats no)
{
    return as_floats((as_bits(yes) & mask) | (as_bits(no) & ~mask));
}

INLINE floats polynomial(const float *terms, int degree, floats x)
{
    floats sum = splat(terms[degree]);
    for (int d = degree - 1; d >= 0; d--)
        sum = fused(sum, x, splat(terms[d]));
    return sum;
}

#endif
