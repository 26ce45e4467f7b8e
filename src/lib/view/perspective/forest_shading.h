/* What the forest does to the light: the shadows of its trees, and its colour on the ground. */

#ifndef SCREE_VIEW_PERSPECTIVE_FOREST_SHADING_H
#define SCREE_VIEW_PERSPECTIVE_FOREST_SHADING_H

#include "view/perspective/scenery.h"

/* The share of the sunlight that passes the trees on its way to `at`, averaged over a square of side `blur`. A tree
 * that stands exactly at `at` is left out, so that it does not shade itself. */
float scree_forest_sunlight(const scree_forest_3d *trees, scree_vec3 at, float blur);

/* Applies the trees' shadows to a hit on the ground, and colours it as forest floor or as distant canopy. */
void scree_forest_shade_ground(const scree_scenery *scenery, float distance, scree_ground_hit *hit, scree_vec3 *albedo);

#endif
