/* Draws the trees of the mountain view, as sprites that face the camera. */

#ifndef SCREE_VIEW_PERSPECTIVE_TREE_SPRITES_H
#define SCREE_VIEW_PERSPECTIVE_TREE_SPRITES_H

#include "view/perspective/scenery.h"

/* Finds the trees in the picture, draws the sprites that they need and lights them. */
bool scree_tree_sprites_compute(scree_forest_3d *trees, const scree_scenery *scenery, const scree_host *host,
                                scree_error *error);

/* Only lights them, which is all that must be done again when the clouds move. */
bool scree_tree_sprites_light(scree_forest_3d *trees, const scree_scenery *scenery, const scree_host *host,
                              scree_error *error);

/* Draws the trees over a row of the picture. Fails only when memory is short. */
bool scree_tree_sprites_paint(const scree_scenery *scenery, int32_t row, scree_vec3 *lights);

#endif
