#include "view/perspective/tree_models.h"

#include "core/hash.h"

#include <stdlib.h>

enum { SHADOW_SIDE = 64 }; /* in texels */

typedef struct {
    const scree_forest *forest;
    const scree_host *host;
    scree_vec3 sun;
} model_request;

typedef struct {
    const scree_forest *forest;
    scree_tree_models *models;
} growing;

static bool grow_model(const scree_forest *forest, scree_tree_models *models, int64_t index)
{
    const scree_species *species = &forest->species[index / SCREE_TREE_VARIANTS];
    scree_tree *tree = &models->at[index];
    if (!scree_tree_grow(tree, species, scree_hash(forest->seed, (uint64_t)index), models->sun))
        return false;
    scree_sprite *shadow = &models->shadows[index];
    shadow->radius = tree->radius;
    shadow->side = SHADOW_SIDE;
    return scree_sprite_draw(shadow, tree, species, models->sun_right, models->sun_up, models->sun);
}

static bool grow_models(void *data, int64_t first, int64_t last)
{
    const growing *g = data;
    for (int64_t i = first; i < last; i++)
        if (!grow_model(g->forest, g->models, i))
            return false;
    return true;
}

static void release_models(void *object)
{
    scree_tree_models *models = object;
    for (int i = 0; i < models->count; i++) {
        free(models->at[i].parts);
        free(models->shadows[i].levels[0]);
    }
    free(models);
}

/* An array that grows by doubling has room for up to twice its items. */
static double bytes_of(const scree_tree_models *models)
{
    const double shadow_bytes = SHADOW_SIDE * SHADOW_SIDE * sizeof(scree_sprite_texel) * 4.0 / 3;
    double bytes = sizeof *models;
    for (int i = 0; i < models->count; i++)
        bytes += shadow_bytes + 2 * (double)models->at[i].count * sizeof(scree_tree_part);
    return bytes;
}

static void *make_models(const void *data, scree_arena *arena, scree_error *error)
{
    const model_request *request = data;
    scree_tree_models *models = scree_arena_own(arena, calloc(1, sizeof *models), release_models);
    if (!models) {
        scree_no_memory(error);
        return NULL;
    }
    models->count = request->forest->species_count * SCREE_TREE_VARIANTS;
    models->sun = request->sun;
    models->sun_right = scree_normalise((scree_vec3){request->sun.y + 1e-9F, -request->sun.x, 0}); /* never zero */
    models->sun_up = scree_cross(models->sun_right, request->sun);
    if (!scree_parallel(request->host, models->count, 1, grow_models, &(growing){request->forest, models}, error))
        return NULL;
    arena->bytes += bytes_of(models);
    return models;
}

const scree_tree_models *scree_tree_models_of(const scree_port *plants, const scree_scene *scene, scree_vec3 sun,
                                              scree_arena *holder, scree_error *error)
{
    uint64_t key = scree_port_digest(plants, scene);
    if (key) {
        key = scree_hash_text(key, "tree models");
        key = scree_hash_real(scree_hash_real(scree_hash_real(key, (double)sun.x), (double)sun.y), (double)sun.z);
    }
    const model_request request = {scree_read_forest(plants, scene), scene->host, sun};
    return scree_scene_cached(scene, key, make_models, &request, holder, error);
}
