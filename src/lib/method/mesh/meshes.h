/* A family of independent n-dimensional meshes, and their weighted sum (Colonna):
 *
 *     F(x) = Σ p(k) f_k(x)
 *
 * At a vertex of mesh k, f_k is a random value that depends only on the vertex, k and the seed (Colonna's RDN).
 * Between vertices it is interpolated. k is called the mesh's rank.
 *
 * meshes.c places the meshes, terms.c turns each into terms for the kernels, and superpose.c adds them up over a
 * patch. pointwise.c evaluates the same sum at a single position. */

#ifndef SCREE_METHOD_MESH_MESHES_H
#define SCREE_METHOD_MESH_MESHES_H

#include "kernel/separable_term.h"
#include "method/support/common_keys.h"

#include <scree/meshes.h>

/* SCREE_GRADIENT is Perlin's: a vertex holds a slope in place of a value. */
typedef enum { SCREE_CUBIC, SCREE_PSEUDO_CUBIC, SCREE_LINEAR, SCREE_BSPLINE, SCREE_GRADIENT } scree_interpolation;

enum { SCREE_BY_HURST, SCREE_BY_VOLUME }; /* the words of the key `weights` */
enum { SCREE_MAX_MESHES = 1024 };
enum { SCREE_RHOMBIC_LATTICES = 3 }; /* the ways to divide a triangular lattice into rhombi (kernel/offgrid.h) */

typedef struct scree_mesh_options {
    double hurst, amplitude, cell, ratio;
    int64_t meshes;
    enum { SCREE_SHIFTED, SCREE_ALIGNED } offset;
    enum { SCREE_UNROTATED, SCREE_ROTATED } rotation;
    enum { SCREE_SQUARE, SCREE_TRIANGULAR } lattice;
    scree_reals stretch;
    scree_interpolation interpolation;
    scree_random random;
    scree_reals weights;
    enum { SCREE_UNFOLDED, SCREE_RIDGED, SCREE_BILLOW } fold;
    bool periodic;
    double warp;

    /* How a grid and its frames map to the meshes' axes; see method/mesh/mapping.c. */
    enum { SCREE_PLANE, SCREE_SPHERE } mapping;
    scree_reals slice;
    double evolve;
    scree_reals wind;
    bool loop;
} scree_mesh_options;

/* The space that the meshes fill. */
typedef struct scree_mesh_space {
    int dimensions;
    int64_t width;                         /* samples in a world unit */
    int64_t height;                        /* on a sphere: samples from pole to pole */
    double periods[SCREE_MOST_DIMENSIONS]; /* in world units; 0 for an axis that does not repeat */
    uint64_t seed;
} scree_mesh_space;

typedef struct scree_mesh {
    scree_hash_keys keys;
    double weight;                         /* p(k); the squares of the whole endless series add up to 1 */
    double density[SCREE_MOST_DIMENSIONS]; /* cells in a world unit */
    double offset[SCREE_MOST_DIMENSIONS];  /* where the origin is, in cells */
    int64_t period[SCREE_MOST_DIMENSIONS]; /* in cells */
    double to_lattice[2][2];               /* from world x and y to the first two lattice axes, in cells */
} scree_mesh;

typedef struct scree_mesh_family {
    scree_mesh_options options;
    scree_mesh_space space;
    const scree_mesh *meshes;
    int count;
    double gain;                           /* what a mesh's weight is multiplied by, given vertices of deviation 1 */
    double folded_mean, folded_scale;      /* of |f|, for an f of deviation 1: its mean, and 1 over its deviation */
    const struct scree_mesh_family *warps; /* two families, which displace x and y; or NULL */
} scree_mesh_family;

/* A folded mesh is (|f| - mean) scale, which gives it back the mean and deviation of f. */
static inline double scree_fold_mean(const scree_mesh_family *family, const scree_mesh *mesh)
{
    return family->folded_mean * mesh->weight * SCREE_DEVIATION * family->options.amplitude;
}

static inline double scree_fold_scale(const scree_mesh_family *family)
{
    return family->options.fold == SCREE_RIDGED ? -family->folded_scale : family->folded_scale;
}

/* Checks the options and places the meshes, in memory from `arena`. Errors point into `given`, the keys as they were
 * written. */
bool scree_mesh_family_place(scree_mesh_family *family, const scree_mesh_options *options, scree_mesh_space space,
                             const scree_spec *given, scree_arena *arena, scree_error *error);

/* Where a plane of samples lies in the meshes' space: at[0] and at[1] place sample (0, 0), and the rest hold the
 * further axes, all in world units. On a sphere, at[0] turns the longitude and at[2] is not used. */
typedef struct scree_mesh_section {
    double at[SCREE_MOST_DIMENSIONS];
} scree_mesh_section;

/* Fills the patch with the sum of the meshes. Returns false only when memory is short. */
bool scree_superpose(const scree_mesh_family *family, const scree_mesh_section *section, scree_patch patch);

/* The sum at one position, in world units, computed plainly in double precision and through the caller's hooks. */
double scree_mesh_family_value(const scree_mesh_family *family, const scree_hooks *hooks, const double *point);

enum { SCREE_MAX_TERMS = 3 }; /* that one mesh needs */

/* The most planes that the terms of one mesh need. */
int64_t scree_mesh_most_planes(const scree_mesh_family *family);

/* Writes the terms that add up to a mesh in a section, and their planes, and returns the number of terms. Their
 * origins and steps are those of an unrotated square mesh. */
int scree_mesh_terms(const scree_mesh_family *family, const scree_mesh *mesh, const scree_mesh_section *section,
                     scree_term *terms, scree_lattice_plane *planes);

#endif
