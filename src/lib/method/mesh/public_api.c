/* scree/meshes.h. A box of the grid goes to the kernels. Single points, and all that passes through a caller's
 * functions, take the plain way: for each mesh, gather the 4^n vertices around the point and interpolate them. */

#include "method/mesh/mapping.h"

#include "core/words.h"
#include "kernel/kernel.h"
#include "kernel/offgrid.h"

#include <scree/plan.h>

#include <stdlib.h>
#include <string.h>

static const double FARTHEST = 1e15;

struct scree_meshes {
    scree_arena arena;
    scree_family family;
    scree_hooks hooks;
};

typedef struct {
    int64_t size;
    scree_seed seed;
} grid_options;

static const scree_param grid_params[] = {
    {SCREE_PARAM(grid_options, size), .initial = "512", .min = 1, .max = 1e12, .help = "samples in a world unit"},
    {SCREE_PARAM(grid_options, seed), .initial = "1", .help = "chooses the field"},
    {0},
};

static bool set_key(scree_spec *spec, const char *setting, scree_error *error)
{
    const char *equals = strchr(setting, '=');
    if (!equals)
        return scree_refuse(error, "\"%.80s\" is not key=value", setting);
    scree_short_text key = scree_short_printf("%.*s", (int)scree_min(equals - setting, 80), setting);
    if (scree_word_find("mapping slice evolve wind loop", key.text) >= 0)
        return scree_refuse(error, "%s is a key of plans; here, give the meshes another axis or a `map` function",
                            key.text);
    return scree_spec_set(spec, key.text, equals + 1, error);
}

static bool place(scree_meshes *meshes, int dimensions, const scree_spec *spec, scree_error *error)
{
    grid_options grid;
    scree_mesh_options options = {0};
    const scree_binding tables[] = {{grid_params, &grid}, {scree_superposition.table.params, &options}};
    if (!scree_bind(spec, tables, SCREE_COUNT(tables), &meshes->arena, NULL, error))
        return false;
    scree_space space = {dimensions, grid.size, .seed = grid.seed.bits};
    for (int axis = 0; axis < dimensions; axis++)
        space.periods[axis] = options.periodic;
    return scree_family_place(&meshes->family, &options, space, spec, &meshes->arena, error);
}

scree_meshes *scree_meshes_new(int dimensions, const char *const *keys, const scree_hooks *hooks, scree_error *error)
{
    if (dimensions < 1 || dimensions > SCREE_MOST_DIMENSIONS) {
        scree_refuse(error, "meshes have from 1 to %d dimensions, not %d", SCREE_MOST_DIMENSIONS, dimensions);
        return NULL;
    }
    scree_meshes *meshes = calloc(1, sizeof *meshes);
    scree_spec *spec = scree_spec_new(error);
    bool made = spec && (meshes || scree_no_memory(error)) && scree_kernels_check(error);
    for (; made && keys && *keys; keys++)
        made = set_key(spec, *keys, error);
    made = made && place(meshes, dimensions, spec, error);
    scree_spec_free(spec);
    if (!made) {
        scree_meshes_free(meshes);
        return NULL;
    }
    if (hooks)
        meshes->hooks = *hooks;
    return meshes;
}

void scree_meshes_free(scree_meshes *meshes)
{
    if (meshes)
        scree_arena_free(&meshes->arena);
    free(meshes);
}

/* One mesh at one point. */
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
                            : scree_mesh_vertex(p->family, &p->family->meshes[p->rank], vertex);
}

/* A sheared lattice has a diagonal of the cells for one of its first two axes (kernel/offgrid.h). */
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

/* Linear within each of the two triangles that a cell's diagonal makes, and along the further axes. */
static double facet(const double *values, const double *parts, int dimensions)
{
    double low = fmin(parts[0], parts[1]), high = fmax(parts[0], parts[1]), corner[SCREE_MOST_DIMENSIONS];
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
    const int dimensions = p->family->space.dimensions, lattices = o->lattice == SCREE_TRIANGULAR ? 3 : 1;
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

static double family_value(const scree_family *family, const scree_hooks *hooks, const double *point)
{
    const scree_mesh_options *o = &family->options;
    double plane[2] = {point[0], point[1]}, sum = 0;
    for (int axis = 0; family->warps && axis < 2 && axis < family->space.dimensions; axis++)
        plane[axis] += family_value(&family->warps[axis], &(scree_hooks){0}, point);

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

bool scree_meshes_at(const scree_meshes *meshes, const double *point, float *value, scree_error *error)
{
    const int dimensions = meshes->family.space.dimensions;
    double mapped[SCREE_MOST_DIMENSIONS] = {0};
    memcpy(mapped, point, (size_t)dimensions * sizeof *point);
    if (meshes->hooks.map)
        meshes->hooks.map(meshes->hooks.context, mapped, dimensions);
    for (int axis = 0; axis < dimensions; axis++)
        if (!islessequal(fabs(mapped[axis]), FARTHEST))
            return scree_refuse(error, "a point must lie within %g of the origin, not at %g", FARTHEST, mapped[axis]);
    *value = (float)family_value(&meshes->family, &meshes->hooks, mapped);
    return true;
}

static bool fill_plane(const scree_meshes *meshes, scree_cut cut, scree_patch patch, scree_error *error)
{
    const scree_hooks *hooks = &meshes->hooks;
    if (!hooks->random && !hooks->interpolate && !hooks->map)
        return scree_superpose(&meshes->family, &cut, patch) || scree_no_memory(error);
    const double size = (double)meshes->family.space.width;
    for (int64_t row = 0; row < patch.height; row++)
        for (int64_t i = 0; i < patch.width; i++) {
            cut.at[0] = (double)(patch.x + i) / size;
            cut.at[1] = (double)(patch.y + row) / size;
            if (!scree_meshes_at(meshes, cut.at, scree_patch_row(patch, row) + i, error))
                return false;
        }
    return true;
}

static bool count_samples(int dimensions, const int64_t *first, const int64_t *counts, int64_t *total,
                          scree_error *error)
{
    *total = 1;
    for (int axis = 0; axis < dimensions; axis++) {
        if (counts[axis] < 1 || counts[axis] > SCREE_LONGEST_SIDE)
            return scree_refuse(error, "a box has from 1 to %d samples a side", SCREE_LONGEST_SIDE);
        if (fabs((double)first[axis]) > FARTHEST)
            return scree_refuse(error, "a box must start within %g samples of the origin", FARTHEST);
        if (__builtin_mul_overflow(*total, counts[axis], total) || *total > PTRDIFF_MAX / (int64_t)sizeof(float))
            return scree_refuse(error, "that box is more than can be addressed");
    }
    return true;
}

bool scree_meshes_fill(const scree_meshes *meshes, const int64_t *first, const int64_t *counts, float *samples,
                       scree_error *error)
{
    const scree_space *space = &meshes->family.space;
    int64_t total;
    if (!count_samples(space->dimensions, first, counts, &total, error))
        return false;
    const bool line = space->dimensions == 1;
    const scree_window window = {first[0], line ? 0 : first[1], counts[0], line ? 1 : counts[1]};
    const int64_t area = window.width * window.height;
    for (int64_t plane = 0; plane < total / area; plane++) {
        scree_cut cut = {0};
        for (int64_t axis = 2, rest = plane; axis < space->dimensions; rest /= counts[axis++])
            cut.at[axis] = (double)(first[axis] + rest % counts[axis]) / (double)space->width;
        if (!fill_plane(meshes, cut, scree_patch_of(window, 0, samples + plane * area), error))
            return false;
    }
    return true;
}
