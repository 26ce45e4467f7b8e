/* The public functions of scree/meshes.h. A box of samples goes to the kernels. Single positions, and everything
 * that passes through a caller's hooks, are evaluated one at a time (method/mesh/pointwise.c). */

#include "method/mesh/mapping.h"

#include "core/words.h"
#include "kernel/kernel.h"

#include <scree/plan.h>

#include <stdlib.h>
#include <string.h>

static const double FARTHEST = 1e15; /* from the origin: of a position in world units, and of a box in samples */

struct scree_meshes {
    scree_arena arena;
    scree_mesh_family family;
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

static bool set_keys(scree_spec *spec, const char *const *keys, scree_error *error)
{
    for (; keys && *keys; keys++)
        if (!set_key(spec, *keys, error))
            return false;
    return true;
}

static bool place(scree_meshes *meshes, int dimensions, const scree_spec *spec, scree_error *error)
{
    grid_options grid;
    scree_mesh_options options = {0};
    const scree_binding tables[] = {{grid_params, &grid}, {scree_superposition.table.params, &options}};
    if (!scree_bind(spec, tables, SCREE_COUNT(tables), &meshes->arena, NULL, error))
        return false;
    scree_mesh_space space = {.dimensions = dimensions, .width = grid.size, .seed = grid.seed.bits};
    for (int axis = 0; axis < dimensions; axis++)
        space.periods[axis] = options.periodic;
    return scree_mesh_family_place(&meshes->family, &options, space, spec, &meshes->arena, error);
}

scree_meshes *scree_meshes_new(int dimensions, const char *const *keys, const scree_hooks *hooks, scree_error *error)
{
    if (dimensions < 1 || dimensions > SCREE_MOST_DIMENSIONS) {
        scree_refuse(error, "meshes have from 1 to %d dimensions, not %d", SCREE_MOST_DIMENSIONS, dimensions);
        return NULL;
    }
    scree_meshes *meshes = calloc(1, sizeof *meshes);
    scree_spec *spec = scree_spec_new(error);
    if (spec && !meshes)
        scree_no_memory(error);
    bool made = spec && meshes && scree_kernels_check(error) && set_keys(spec, keys, error) &&
                place(meshes, dimensions, spec, error);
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
    *value = (float)scree_mesh_family_value(&meshes->family, &meshes->hooks, mapped);
    return true;
}

static bool fill_plane(const scree_meshes *meshes, scree_mesh_section section, scree_patch patch, scree_error *error)
{
    const scree_hooks *hooks = &meshes->hooks;
    if (!hooks->random && !hooks->interpolate && !hooks->map)
        return scree_superpose(&meshes->family, &section, patch) || scree_no_memory(error);
    const double size = (double)meshes->family.space.width;
    for (int64_t row = 0; row < patch.height; row++)
        for (int64_t i = 0; i < patch.width; i++) {
            section.at[0] = (double)(patch.x + i) / size;
            section.at[1] = (double)(patch.y + row) / size;
            if (!scree_meshes_at(meshes, section.at, scree_patch_row(patch, row) + i, error))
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
    const scree_mesh_space *space = &meshes->family.space;
    int64_t total;
    if (!count_samples(space->dimensions, first, counts, &total, error))
        return false;
    const bool line = space->dimensions == 1;
    const scree_window window = {first[0], line ? 0 : first[1], counts[0], line ? 1 : counts[1]};
    const int64_t area = window.width * window.height;
    for (int64_t plane = 0; plane < total / area; plane++) {
        scree_mesh_section section = {0};
        int64_t rest = plane;
        for (int axis = 2; axis < space->dimensions; axis++) {
            section.at[axis] = (double)(first[axis] + rest % counts[axis]) / (double)space->width;
            rest /= counts[axis];
        }
        if (!fill_plane(meshes, section, scree_patch_of(window, 0, samples + plane * area), error))
            return false;
    }
    return true;
}
