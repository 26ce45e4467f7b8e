/* A separable term: random values at the vertices of a lattice, interpolated along x by one basis and along y by
 * another. A mesh (method/mesh/meshes.h) is one term, or the sum of a few.
 *
 * A mesh may have more than two axes. Within one plane of samples the positions on the further axes are fixed, so
 * those axes are interpolated first: the value at a vertex is a weighted sum over the lattice planes nearby. */

#ifndef SCREE_KERNEL_SEPARABLE_TERM_H
#define SCREE_KERNEL_SEPARABLE_TERM_H

#include "core/field.h"
#include "core/hash.h"

#include <math.h>

/* A position in cells, in fixed point, with 64 bits on each side of the binary point. Sums and whole multiples are
 * exact, so a sample 10^12 away is placed as precisely as one at the origin. Negative positions are in two's
 * complement. */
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

/* How far through its cell a position lies, in [0, 1), to the 53 bits that a double holds. */
static inline double scree_fixed_fraction(scree_fixed position)
{
    return (double)((uint64_t)position >> 11) * 0x1p-53;
}

enum { SCREE_MAX_TAPS = 4, SCREE_MAX_DEGREE = 6 };

/* The weights of an interpolation, as polynomials. A tap is one of the vertices that it reads. At the fraction u of
 * cell i, tap t is vertex i + 1 - taps / 2 + t, and its weight is the sum over d of coefficients[t][d] u^d. */
typedef struct scree_basis {
    int taps; /* 2 or 4 */
    int degree;
    float coefficients[SCREE_MAX_TAPS][SCREE_MAX_DEGREE + 1];
} scree_basis;

static inline double scree_basis_weight(const scree_basis *basis, int tap, double u)
{
    double weight = 0;
    for (int d = basis->degree; d >= 0; d--)
        weight = weight * u + (double)basis->coefficients[tap][d];
    return weight;
}

/* The first vertex that the basis reads for a position in `cell`. */
static inline int64_t scree_first_tap(const scree_basis *basis, int64_t cell)
{
    return (int64_t)((uint64_t)cell + 1 - (uint64_t)basis->taps / 2);
}

/* index + ahead, wrapped to an axis that repeats after `period` cells. A period of 0 means that it never repeats. */
static inline int64_t scree_vertex_index(int64_t index, int64_t ahead, int64_t period)
{
    index = (int64_t)((uint64_t)index + (uint64_t)ahead);
    return period ? scree_mod(index, period) : index;
}

/* One axis of a term. Sample i lies at origin + i * step, in cells. */
typedef struct scree_axis {
    scree_fixed origin, step;
    int64_t period;
    const scree_basis *basis;
} scree_axis;

static inline scree_fixed scree_axis_at(const scree_axis *axis, int64_t sample)
{
    return axis->origin + scree_fixed_times(axis->step, sample);
}

/* One lattice plane of the further axes, and its weight in the interpolation along them. */
typedef struct scree_lattice_plane {
    uint64_t rows; /* the hash key from which its rows' keys are made */
    float weight;
} scree_lattice_plane;

/* The distribution of the vertices' values. */
typedef enum { SCREE_UNIFORM, SCREE_GAUSSIAN, SCREE_HEAVY } scree_random;

/* The standard deviation of a vertex's value as the kernels draw it. Terms divide their gain by it. */
static inline double scree_random_deviation(scree_random random)
{
    if (random == SCREE_UNIFORM)
        return 0x1p31 / 1.7320508075688772; /* a signed 32-bit integer: 2^31 / sqrt(3) */
    if (random == SCREE_GAUSSIAN)
        return 1;
    return 0.7817605; /* Tukey's lambda distribution: sqrt(4 - 2 Γ(3/4)² / Γ(3/2)) */
}

typedef struct scree_term {
    scree_axis x, y;
    uint64_t columns; /* the hash key from which its columns' keys are made */
    const scree_lattice_plane *planes;
    int plane_count;
    scree_random random;
    double gain; /* multiplies the interpolated value */
    /* Its standard deviation divided by the whole field's; a small term may be rounded more coarsely. */
    double share;
} scree_term;

#endif
