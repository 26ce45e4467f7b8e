/* Evaluates a family of meshes at one position, in the plain way: for each mesh, it gathers the 4^n vertices around the
 * position and interpolates them. This is slow, but lets a caller's hooks replace the random values or the
 * interpolation. */

#include "kernel/offgrid.h"
#include "method/mesh/interpolation.h"

#include <string.h>

/* The random value at a vertex, with a standard deviation of 1. */
static double random_value(const scree_family *family, const scree_mesh *mesh, const int64_t *vertex)
{
    int dimensions = family->space.dimensions;
    uint64_t rows = mesh->keys.rows;
    for (int axis = 2; axis < dimensions; axis++)
        rows = scree_hash(rows, (uint64_t)vertex[axis]);
    uint32_t column = scree_column_key(mesh->keys.columns, vertex[0]);
    float value;
    scree_kernels_get()->vertices(&column, scree_row_key_of(rows, dimensions > 1 ? vertex[1] : 0),
                                  family->options.random, 1, &value);
    return (double)value / scree_random_deviation(family->options.random);
}

/* One mesh at one position. */
typedef struct {
    const scree_family *family;
    const scree_hooks *hooks;
    int rank;
    scree_fixed at[SCREE_MOST_DIMENSIONS]; /* in cells */
} probe;

static double vertex_value(const probe *p, const int64_t *vertex)
{
    const scree_space *space = &p->family->space;
    return p->hooks->random ? p->hooks->random(p->hooks->context, vertex, space->dimensions, p->rank, space->seed)
                            : random_value(p->family, &p->family->meshes[p->rank], vertex);
}

/* Finds the 4^n vertices around the position, first axis fastest, and its fraction of a cell on each axis. In a
 * sheared lattice, a diagonal of the cells replaces one of the first two axes (kernel/offgrid.h). */
static void gather(const probe *p, scree_shear shear, double *values, double *parts)
{
    const int dimensions = p->family->space.dimensions, moved = shear == SCREE_SHEARED_Y;
    int64_t cell[SCREE_MOST_DIMENSIONS] = {0}, vertex[SCREE_MOST_DIMENSIONS] = {0};
    for (int axis = 0; axis < dimensions; axis++) {
        scree_fixed at = p->at[axis] - (shear != SCREE_STRAIGHT && axis == moved ? p->at[!axis] : 0);
        cell[axis] = scree_fixed_cell(at);
        parts[axis] = scree_fixed_part(at);
    }
    for (int i = 0; i < 1 << 2 * dimensions; i++) {
        for (int axis = 0; axis < dimensions; axis++)
            vertex[axis] =
                scree_vertex_index(cell[axis], (i >> 2 * axis & 3) - 1, p->family->meshes[p->rank].period[axis]);
        if (shear != SCREE_STRAIGHT)
            vertex[moved] = scree_vertex_index(vertex[moved], vertex[!moved], 0);
        values[i] = vertex_value(p, vertex);
    }
}

/* Interpolates linearly within each of the two triangles that a cell's diagonal makes, and along the further axes. */
static double facet(const double *values, const double *parts, int dimensions)
{
    double low = fmin(parts[0], parts[1]), high = fmax(parts[0], parts[1]), corner[SCREE_MOST_DIMENSIONS];
    /* The u, v and barycentric weight of each corner of the triangle. */
    const double corners[3][3] = {
        {0, 0, 1 - high}, {parts[0] >= parts[1], parts[0] < parts[1], high - low}, {1, 1, low}};
    memcpy(corner, parts, sizeof corner);
    double sum = 0;
    for (int k = 0; k < 3; k++) {
        memcpy(corner, corners[k], 2 * sizeof *corner);
        sum += corners[k][2] * scree_interpolate(SCREE_LINEAR, values, corner, dimensions);
    }
    return sum;
}

static double mesh_value(const probe *p)
{
    const scree_mesh_options *o = &p->family->options;
    const scree_hooks *hooks = p->hooks;
    const int dimensions = p->family->space.dimensions,
              lattices = o->lattice == SCREE_TRIANGULAR ? SCREE_RHOMBIC_LATTICES : 1;
    double values[1 << 2 * SCREE_MOST_DIMENSIONS], parts[SCREE_MOST_DIMENSIONS] = {0}, sum = 0;
    for (int shear = 0; shear < lattices; shear++) {
        gather(p, (scree_shear)shear, values, parts);
        if (hooks->interpolate)
            sum += hooks->interpolate(hooks->context, values, parts, dimensions);
        else if (o->lattice == SCREE_TRIANGULAR && o->interpolation == SCREE_LINEAR)
            return facet(values, parts, dimensions);
        else
            sum += scree_interpolate(o->interpolation, values, parts, dimensions);
    }
    return sum / lattices;
}

double scree_family_value(const scree_family *family, const scree_hooks *hooks, const double *point)
{
    const scree_mesh_options *o = &family->options;
    double plane[2] = {point[0], point[1]}, sum = 0;
    if (family->warps)
        for (int axis = 0; axis < 2 && axis < family->space.dimensions; axis++)
            plane[axis] += scree_family_value(&family->warps[axis], &(scree_hooks){0}, point);

    for (probe p = {family, hooks}; p.rank < family->count; p.rank++) {
        const scree_mesh *mesh = &family->meshes[p.rank];
        for (int axis = 0; axis < family->space.dimensions; axis++)
            p.at[axis] = scree_fixed_of(mesh->offset[axis]) +
                         scree_fixed_of(axis < 2 ? mesh->frame[axis][0] * plane[0] + mesh->frame[axis][1] * plane[1]
                                                 : mesh->density[axis] * point[axis]);
        double value = family->gain * mesh->weight * mesh_value(&p);
        sum += o->fold == SCREE_UNFOLDED ? value
                                         : (fabs(value) - scree_fold_mean(family, mesh)) * scree_fold_scale(family);
    }
    return sum;
}
