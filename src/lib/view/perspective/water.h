/* The light that leaves seas, lakes and rivers. */

#ifndef SCREE_VIEW_PERSPECTIVE_WATER_H
#define SCREE_VIEW_PERSPECTIVE_WATER_H

#include "view/perspective/scenery.h"

/* The share of the light that water reflects, given the cosine of the angle from its normal. */
float scree_fresnel(float cosine);

/* The light that comes back along `direction` from a hit on water, at (x, y) in the picture. `land` is the light
 * that would come if the ground there were dry. */
scree_vec3 scree_water_colour(const scree_scenery *scenery, const scree_ground_hit *hit, scree_vec3 direction, float x,
                              float y, scree_vec3 land);

#endif
