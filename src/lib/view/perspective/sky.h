/* Daylight and air. Light is linear, and scaled so that a white surface that faces the sun shines at about 1. */

#ifndef SCREE_VIEW_PERSPECTIVE_SKY_H
#define SCREE_VIEW_PERSPECTIVE_SKY_H

#include "view/support/camera.h"

typedef struct scree_sky {
    scree_vec3 sun;                /* the unit vector towards the sun */
    scree_vec3 sunlight, skylight; /* the light on a surface that faces the sun, and on open, level ground */
    scree_vec3 zenith, horizon, glow;
    float fog;   /* optical depth in a unit of distance, at the floor */
    float floor; /* the height above which the fog thins */
} scree_sky;

/* `ambient` is the share of the light that comes from the whole sky. */
scree_sky scree_sky_of(scree_sun sun, float ambient, float fog);

/* The sky's colour in a direction, without the sun's disc. Below the horizon it is the horizon's colour. */
scree_vec3 scree_sky_dome(const scree_sky *sky, scree_vec3 direction);
/* The same with the sun's disc. */
scree_vec3 scree_sky_colour(const scree_sky *sky, scree_vec3 direction);

/* The share of each colour that crosses `distance` of air along a ray. It falls to 0 at the horizontal distance
 * `world_radius`, which hides the edge of the world. */
scree_vec3 scree_sky_transmittance(const scree_sky *sky, scree_ray ray, float distance, float world_radius);

/* `light` as seen through a medium that has this transmittance and the colour `air`. */
static inline scree_vec3 scree_seen_through(scree_vec3 light, scree_vec3 transmittance, scree_vec3 air)
{
    return scree_add(air, scree_multiply(scree_subtract(light, air), transmittance));
}

#endif
