/* A term is random values on a lattice, interpolated along x and along y by two bases. A mesh is one term, or a sum of
 * a few. Its further axes are fixed within a plane, so they collapse first: a vertex is a weighted sum over `planes`.
 */

#ifndef SCREE_KERNEL_SEPARABLE_TERM_H
#define SCREE_KERNEL_SEPARABLE_TERM_H

#include "core/field.h"
#include "core/hash.h"

#include <math.h>

/* A position in cells, with 64 bits on each side of the point. Sums and whole multiples are exact, so a sample 10^12
 * away is as well placed as one at the origin. Negative positions wrap as two's complement does. */
__extension__ typedef unsigned __int128 scree_fixed;

static inline scree_fixed scree_fixed_of(double cells)
{
    double size = fabs(cells) < 0x1p64 ? fabs(cells) : fmod(fabs(cells), 0x1p64); /* fmod is slow */
    uint64_t whole = (uint64_t)size;
    scree_fixed fixed = (scree_fixed)whole << 64 | (uint64_t)((size - (double)whole) * 0x1p64);
    return cells < 0 ? -fixed : fixed;
}

static inline scree_fixed scree_fixed_times(scree_fixed step, int64_t count)
{
    scree_fixed factor = (scree_fixed)count;
    return step * factor;
}

static inline int64_t scree_fixed_cell(scree_fixed position)
{
    return (int64_t)(uint64_t)(position >> 64);
}

static inline double scree_fixed_part(scree_fixed position)
{
    return (double)((uint64_t)position >> 11) * 0x1p-53;
}

enum { SCREE_MOST_TAPS = 4, SCREE_MOST_DEGREE = 6 };

/* At u in [0, 1) within cell i, vertex i + 1 - taps / 2 + t has the weight: sum over d of terms[t][d] u^d. */
typedef struct scree_basis {
    int taps; /* 2 or 4 */
    int degree;
    float terms[SCREE_MOST_TAPS][SCREE_MOST_DEGREE + 1];
} scree_basis;

static inline double scree_basis_weight(const scree_basis *basis, int tap, double u)
{
    double weight = 0;
    for (int d = basis->degree; d >= 0; d--)
        weight = weight * u + (double)basis->terms[tap][d];
    return weight;
}

static inline int64_t scree_first_tap(const scree_basis *basis, int64_t cell)
{
    return (int64_t)((uint64_t)cell + 1 - (uint64_t)basis->taps / 2);
}

/* The vertex that `index` + `ahead` stands for, on an axis that repeats after `period` cells, or never if that is 0. */
static inline int64_t scree_vertex_index(int64_t index, int64_t ahead, int64_t period)
{
    index = (int64_t)((uint64_t)index + (uint64_t)ahead);
    return period ? scree_mod(index, period) : index;
}

/* Sample i lies at origin + i * step. */
typedef struct scree_axis {
    scree_fixed origin, step;
    int64_t period;
    const scree_basis *basis;
} scree_axis;

static inline scree_fixed scree_axis_at(const scree_axis *axis, int64_t sample)
{
    return axis->origin + scree_fixed_times(axis->step, sample);
}

typedef struct scree_plane {
    uint64_t rows; /* the key of its rows */
    float weight;
} scree_plane;

typedef enum { SCREE_UNIFORM, SCREE_GAUSSIAN, SCREE_HEAVY } scree_random;

/* The standard deviation of a vertex's value as the kernels draw it. Terms divide their gain by it. */
static inline double scree_random_deviation(scree_random random)
{
    /* A signed 32-bit integer; a normal deviate; Tukey's lambda distribution, sqrt(4 - 2 Γ(3/4)² / Γ(3/2)). */
    return random == SCREE_UNIFORM ? 0x1p31 / 1.7320508075688772 : random == SCREE_GAUSSIAN ? 1 : 0.7817605;
}

typedef struct scree_term {
    scree_axis x, y;
    uint64_t columns; /* the key of its columns */
    const scree_plane *planes;
    int plane_count;
    scree_random random;
    double gain;
    double share; /* its standard deviation over the whole field's, which says how much rounding it may carry */
} scree_term;

#endif
