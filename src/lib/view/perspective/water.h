/* The light that leaves seas, lakes and rivers. */

#ifndef SCREE_VIEW_PERSPECTIVE_WATER_H
#define SCREE_VIEW_PERSPECTIVE_WATER_H

#include "view/perspective/scenery.h"

/* The share of the light that water reflects, given the cosine of the angle from its normal. */
float scree_fresnel(float cosine);

/* The light that leaves a wet site against `direction`, for the point (x, y) of the picture. `land` is what would leave
 * it if it were dry. */
scree_vec3 scree_water_colour(const scree_scenery *scenery, const scree_site *site, scree_vec3 direction, float x,
                              float y, scree_vec3 land);

#endif
