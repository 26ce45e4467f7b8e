/* The vector types and operations in which the kernels are written. A tier is one instruction set: plain C, AVX2,
 * AVX-512 or NEON. Its file first defines two macros:
 *
 *   LANES             how many floats a vector holds
 *   VECTORS_PER_PASS  how many vectors a loop works on side by side: as many as the registers hold running cubics for
 *
 * It then includes this header, which gives it two types that C's operators work on, lane by lane:
 *
 *   floats            LANES floats; with one lane, a plain `float`
 *   bits              LANES 32-bit words; with one lane, a plain `uint32_t`
 *
 * Last, it defines the operations that are only declared below, and includes kernel/all_loops.h. */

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

/* Keeps a long loop in a function of its own, where it has all the registers to itself. */
#define NOINLINE __attribute__((noinline))

/* The layout of a float: the bits of its fraction, and the bias of its exponent. */
enum { FLOAT_FRACTION_BITS = 23, FLOAT_BIAS = 127 };

/* CONVERT converts each lane's value. MASK turns a comparison into all ones where it holds, and zeros elsewhere. */
#if LANES == 1
typedef float floats;
typedef uint32_t bits;
typedef int32_t integers;
#define CONVERT(value, type) ((type)(value))
#define MASK(condition) (0U - (bits)(condition))
#else
typedef float floats __attribute__((vector_size(sizeof(float) * LANES)));
typedef uint32_t bits __attribute__((vector_size(sizeof(float) * LANES)));
typedef int32_t integers __attribute__((vector_size(sizeof(float) * LANES)));
#define CONVERT(value, type) __builtin_convertvector(value, type)
#define MASK(condition) ((bits)(condition))
#endif

/* a * b + c, rounded once. */
INLINE floats fmadd(floats a, floats b, floats c);

INLINE floats square_root(floats value);
INLINE floats round_down(floats value);

/* table[index] in each lane, where every index is less than LANES. It may read LANES entries. */
INLINE bits permute(const void *table, bits index);

/* The same for a table of 16 floats, whatever LANES is. */
INLINE floats permute_sixteen(const float *table, bits index);

/* The least of the lanes, read as signed integers. */
INLINE int32_t least_lane(bits value);

/* Whether any lane of a mask is set. */
INLINE bool any_lane(bits mask);

INLINE bits load_bits(const void *from)
{
    bits value;
    memcpy(&value, from, sizeof value);
    return value;
}

/* These two reinterpret the bits, without converting the values. */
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

/* The same value in every lane. */
INLINE floats splat(float value)
{
    return value - (floats){0}; /* adding 0 instead would turn -0 into +0 */
}

/* Converts each lane, read as a signed integer, to a float. */
INLINE floats signed_to_floats(bits value)
{
    return CONVERT((integers)value, floats);
}

/* Converts each lane to a signed integer, rounding towards zero. */
INLINE bits truncate_to_integers(floats value)
{
    return (bits)CONVERT(value, integers);
}

INLINE floats blend(bits mask, floats yes, floats no)
{
    return as_floats((as_bits(yes) & mask) | (as_bits(no) & ~mask));
}

/* The sum of coefficients[d] x^d, by Horner's rule. */
INLINE floats polynomial(const float *coefficients, int degree, floats x)
{
    floats sum = splat(coefficients[degree]);
    for (int d = degree - 1; d >= 0; d--)
        sum = fmadd(sum, x, splat(coefficients[d]));
    return sum;
}

#endif
