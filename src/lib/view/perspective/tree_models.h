/* The models that are grown of each species, lit by the sun, and each with its outline as seen from there. They do not
 * depend on the camera, so the cache keeps them. */

#ifndef SCREE_VIEW_PERSPECTIVE_TREE_MODELS_H
#define SCREE_VIEW_PERSPECTIVE_TREE_MODELS_H

#include "plants/forest.h"
#include "view/perspective/sprite.h"

enum {
    SCREE_TREE_VARIANTS = 4, /* models of each species */
    SCREE_MAX_TREE_MODELS = SCREE_MAX_SPECIES * SCREE_TREE_VARIANTS
};

typedef struct scree_tree_models {
    int count;
    scree_vec3 sun, sun_right, sun_up; /* towards the sun, and the axes of the shadows' sprites */
    scree_tree at[SCREE_MAX_TREE_MODELS];
    scree_sprite shadows[SCREE_MAX_TREE_MODELS];
} scree_tree_models;

/* For a forest port that the scene is ready for. They last until `holder` is freed. */
const scree_tree_models *scree_tree_models_of(const scree_port *plants, const scree_scene *scene, scree_vec3 sun,
                                              scree_arena *holder, scree_error *error);

#endif
