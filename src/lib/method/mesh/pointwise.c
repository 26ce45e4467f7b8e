/* Evaluates a family of meshes at one position, in the plain way: for each mesh, it gathers the 4^n vertices around the
 * position and interpolates them. This is slow, but lets a caller's hooks replace the random values or the
 * interpolation. */

#include "kernel/offgrid.h"
#include "method/mesh/interpolation.h"

#include <string.h>

/* The random value at a vertex, with a standard deviation of 1. */
static double random_value(const scree_mesh_family *family, const scree_mesh *mesh, const int64_t *vertex)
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
    const scree_mesh_family *family;
    const scree_hooks *hooks;
    int rank;
    scree_fixed at[SCREE_MOST_DIMENSIONS]; /* in cells */
} mesh_position;

static double vertex_value(const mesh_position *p, const int64_t *vertex)
{
    const scree_mesh_space *space = &p->family->space;
    return p->hooks->random ? p->hooks->random(p->hooks->context, vertex, space->dimensions, p->rank, space->seed)
                            : random_value(p->family, &p->family->meshes[p->rank], vertex);
}

/* Finds the 4^n vertices around the position, first axis fastest, and its fraction of a cell on each axis. In a
 * sheared lattice, a diagonal of the cells replaces one of the first two axes (kernel/offgrid.h). */
static void gather_vertices(const mesh_position *p, scree_shear shear, double *values, double *fractions)
{
    const int dimensions = p->family->space.dimensions, sheared_axis = shear == SCREE_SHEARED_Y;
    int64_t cell[SCREE_MOST_DIMENSIONS] = {0}, vertex[SCREE_MOST_DIMENSIONS] = {0};
    for (int axis = 0; axis < dimensions; axis++) {
        scree_fixed at = p->at[axis] - (shear != SCREE_UNSHEARED && axis == sheared_axis ? p->at[!axis] : 0);
        cell[axis] = scree_fixed_cell(at);
        fractions[axis] = scree_fixed_fraction(at);
    }
    for (int i = 0; i < 1 << 2 * dimensions; i++) {
        for (int axis = 0; axis < dimensions; axis++)
            vertex[axis] =
                scree_vertex_index(cell[axis], (i >> 2 * axis & 3) - 1, p->family->meshes[p->rank].period[axis]);
        if (shear != SCREE_UNSHEARED)
            vertex[sheared_axis] = scree_vertex_index(vertex[sheared_axis], vertex[!sheared_axis], 0);
        values[i] = vertex_value(p, vertex);
    }
}

/* Interpolates linearly within each of the two triangles that a cell's diagonal makes, and along the further axes. */
static double interpolate_facets(const double *values, const double *fractions, int dimensions)
{
    double low = fmin(fractions[0], fractions[1]), high = fmax(fractions[0], fractions[1]),
           corner[SCREE_MOST_DIMENSIONS];
    /* The u, v and barycentric weight of each corner of the triangle. */
    const double corners[3][3] = {
        {0, 0, 1 - high}, {fractions[0] >= fractions[1], fractions[0] < fractions[1], high - low}, {1, 1, low}};
    memcpy(corner, fractions, sizeof corner);
    double sum = 0;
    for (int k = 0; k < 3; k++) {
        memcpy(corner, corners[k], 2 * sizeof *corner);
        sum += corners[k][2] * scree_interpolate(SCREE_LINEAR, values, corner, dimensions);
    }
    return sum;
}

static double mesh_value(const mesh_position *p)
{
    const scree_mesh_options *o = &p->family->options;
    const scree_hooks *hooks = p->hooks;
    const int dimensions = p->family->space.dimensions,
              lattices = o->lattice == SCREE_TRIANGULAR ? SCREE_RHOMBIC_LATTICES : 1;
    double values[1 << 2 * SCREE_MOST_DIMENSIONS], fractions[SCREE_MOST_DIMENSIONS] = {0}, sum = 0;
    for (int shear = 0; shear < lattices; shear++) {
        gather_vertices(p, (scree_shear)shear, values, fractions);
        if (hooks->interpolate)
            sum += hooks->interpolate(hooks->context, values, fractions, dimensions);
        else if (o->lattice == SCREE_TRIANGULAR && o->interpolation == SCREE_LINEAR)
            return interpolate_facets(values, fractions, dimensions);
        else
            sum += scree_interpolate(o->interpolation, values, fractions, dimensions);
    }
    return sum / lattices;
}

double scree_mesh_family_value(const scree_mesh_family *family, const scree_hooks *hooks, const double *point)
{
    const scree_mesh_options *o = &family->options;
    double plane[2] = {point[0], point[1]}, sum = 0;
    if (family->warps)
        for (int axis = 0; axis < 2 && axis < family->space.dimensions; axis++)
            plane[axis] += scree_mesh_family_value(&family->warps[axis], &(scree_hooks){0}, point);

    for (mesh_position p = {family, hooks}; p.rank < family->count; p.rank++) {
        const scree_mesh *mesh = &family->meshes[p.rank];
        for (int axis = 0; axis < family->space.dimensions; axis++)
            p.at[axis] =
                scree_fixed_of(mesh->offset[axis]) +
                scree_fixed_of(axis < 2 ? mesh->to_lattice[axis][0] * plane[0] + mesh->to_lattice[axis][1] * plane[1]
                                        : mesh->density[axis] * point[axis]);
        double value = family->gain * mesh->weight * mesh_value(&p);
        sum += o->fold == SCREE_UNFOLDED ? value
                                         : (fabs(value) - scree_fold_mean(family, mesh)) * scree_fold_scale(family);
    }
    return sum;
}
