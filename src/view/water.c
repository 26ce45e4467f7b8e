/* Water is lit from within by what its bed and its body scatter, and from without by the sky that it reflects. Ripples
 * too small to see tilt it towards the eye, so it reflects a higher sky than a mirror would, and no land. */

#include "view/water.h"

static const scree_vec3 DEEP = {0.004F, 0.026F, 0.05F};
static const float RIPPLE = 0.1F; /* their slope */

/* Schlick's approximation, for a refractive index of 1.33. */
static float reflectance(float cosine)
{
    float rest = 1 - scree_clampf(cosine, 0, 1), square = rest * rest;
    return 0.02F + 0.98F * square * square * rest;
}

scree_vec3 scree_water_colour(const scree_water *water, const scree_sky *sky, scree_vec3 direction)
{
    scree_vec3 clarity = {scree_decay(260 * water->depth), scree_decay(90 * water->depth),
                          scree_decay(75 * water->depth)};
    scree_vec3 light = scree_along(sky->skylight, sky->sunlight, water->sun * sky->sun.z);
    scree_vec3 within = scree_times(scree_veil(water->bed, clarity, DEEP), light);

    scree_vec3 mirrored = scree_unit((scree_vec3){direction.x, direction.y, RIPPLE - direction.z});
    float glitter = water->sun * scree_decay(40 * scree_maxf(1 - scree_dot(mirrored, sky->sun), 0));
    scree_vec3 without = scree_along(scree_sky_dome(sky, mirrored), sky->sunlight, 2 * glitter);
    return scree_blend(within, without, reflectance(mirrored.z));
}
