/* Turns the hash of a lattice vertex (core/hash.h) into a random value of the chosen distribution. */

#ifndef SCREE_KERNEL_RANDOM_H
#define SCREE_KERNEL_RANDOM_H

#include "kernel/lanes.h"

/* Maps the hash's top 23 bits to the middle of one of 2^23 equal parts of (0, 1). Both the result u and 1 - u are
 * exact. */
INLINE floats unit_interval(bits hash)
{
    return (signed_to_floats(hash >> (32 - FLOAT_FRACTION_BITS)) + 0.5F) * 0x1p-23F;
}

/* The inverse of the normal distribution function, to within 5e-4. With x = 2u - 1, the result divided by x is a
 * slowly varying function of sqrt(4 - log2(1 - x²)). The logarithm comes from writing 1 - x² as 2^e (1 + m). Both
 * polynomials are least-squares fits. */
INLINE floats gaussian(floats u)
{
    static const float log2_over_m[] = {1.4426686F, -0.72017068F, 0.46799723F, -0.30097318F, 0.14460451F, -0.03414514F};
    static const float ratio[] = {2.4532775F,  1.3866248F,  0.06892339F,  -0.10300689F,
                                  0.03452227F, 0.00930009F, -0.00894601F, 0.00164732F};
    enum { FRACTION_MASK = (1 << FLOAT_FRACTION_BITS) - 1, BITS_OF_ONE = FLOAT_BIAS << FLOAT_FRACTION_BITS };
    bits one_minus_x2 = as_bits(4 * u * (1 - u));
    floats m = as_floats((one_minus_x2 & FRACTION_MASK) | BITS_OF_ONE) - 1;
    floats log2 =
        fmadd(polynomial(log2_over_m, 5, m), m, signed_to_floats((one_minus_x2 >> FLOAT_FRACTION_BITS) - FLOAT_BIAS));
    return (2 * u - 1) * polynomial(ratio, 7, square_root(4 - log2) - 3);
}

/* Tukey's lambda distribution with λ = -1/4: its tails fall as the fourth power. */
INLINE floats heavy_tailed(floats u)
{
    return 1 / square_root(square_root(1 - u)) - 1 / square_root(square_root(u));
}

/* The value is not scaled: its standard deviation is scree_random_deviation(random). */
INLINE floats random_value(bits hash, scree_random random)
{
    if (random == SCREE_UNIFORM)
        return signed_to_floats(hash);
    return random == SCREE_GAUSSIAN ? gaussian(unit_interval(hash)) : heavy_tailed(unit_interval(hash));
}

/* The values of the vertices that have these column keys, in one row. */
INLINE floats vertex_values(bits columns, scree_row_key row, scree_random random)
{
    return random_value((columns ^ row.mask) * row.factor, random);
}

/* Writes the keys of `count` columns from `first` on. Without a period it writes whole vectors, so `keys` needs room
 * for `count` rounded up to a multiple of LANES. */
INLINE void column_keys(uint64_t columns, int64_t first, int64_t period, int64_t count, uint32_t *restrict keys)
{
    for (int64_t i = 0; !period && i < count; i += LANES)
        for (int64_t lane = 0; lane < LANES; lane++)
            keys[i + lane] = scree_column_key(columns, scree_vertex_index(first, i + lane, 0));
    for (int64_t i = 0, index = period ? scree_mod(first, period) : 0; period && i < count; i++) {
        keys[i] = scree_column_key(columns, index);
        index = index + 1 < period ? index + 1 : 0;
    }
}

static void vertices(const uint32_t *columns, scree_row_key row, scree_random random, int64_t count, float *values)
{
    int64_t i = 0;
    for (; i + LANES <= count; i += LANES)
        store(values + i, vertex_values(load_bits(columns + i), row, random));
    if (i < count) {
        uint32_t rest[LANES] = {0};
        memcpy(rest, columns + i, (size_t)(count - i) * sizeof *rest);
        floats last = vertex_values(load_bits(rest), row, random);
        memcpy(values + i, &last, (size_t)(count - i) * sizeof *values);
    }
}

#endif
