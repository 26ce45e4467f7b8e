/* Colonna's superposition of meshes, in 1 to 6 dimensions, with any of its degrees of freedom replaced by the caller's
 * own functions. For terrain and clouds, scree/filter.h and scree/plan.h are shorter ways. */

#ifndef SCREE_MESHES_H
#define SCREE_MESHES_H

#include <scree/base.h>

enum { SCREE_MOST_DIMENSIONS = 6 };

typedef struct scree_meshes scree_meshes;

/* Each function that is not NULL replaces the one that the keys choose. They must not depend on the order of calls. */
typedef struct scree_hooks {
    /* The value at a vertex of mesh `rank`, which counts from 0. Give it a mean of 0 and a variance of 1. */
    double (*random)(void *context, const int64_t *vertex, int dimensions, int rank, uint64_t seed);
    /* `values` holds the 4^n vertices around a point, first axis fastest. The point lies between the second and the
     * third on each axis, a share `parts[axis]` of the way. The sum is scaled as for the key `interpolation`. */
    double (*interpolate)(void *context, const double *values, const double *parts, int dimensions);
    /* Moves a point, in place, from the caller's space to the meshes'. */
    void (*map)(void *context, double *point, int dimensions);
    void *context;
} scree_hooks;

/* `keys` is NULL, or a list of "key=value" that ends with NULL: `seed`, `size` (samples in a world unit), and those of
 * `scree help superposition` other than mapping, slice, evolve, wind and loop. `hooks` may be NULL, and is copied.
 * With periodic=true every axis repeats after one world unit.
 * The result is read-only, so threads may share it; the caller frees it. */
SCREE_API scree_meshes *scree_meshes_new(int dimensions, const char *const *keys, const scree_hooks *hooks,
                                         scree_error *error);
SCREE_API void scree_meshes_free(scree_meshes *meshes);

/* The field at one point, given in world units. It agrees with scree_meshes_fill to about 1e-5. */
SCREE_API bool scree_meshes_at(const scree_meshes *meshes, const double *point, float *value, scree_error *error);

/* A box of the grid, first axis fastest: counts[axis] samples from first[axis], where sample i lies at i / size.
 * Without hooks this is far quicker than asking for each point. */
SCREE_API bool scree_meshes_fill(const scree_meshes *meshes, const int64_t *first, const int64_t *counts,
                                 float *samples, scree_error *error);

#endif
