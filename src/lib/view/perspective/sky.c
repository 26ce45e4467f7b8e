/* An empirical model of the sky's colour, the sun's light and the fog. */

#include "view/perspective/sky.h"

static const float FOG_HEIGHT = 0.22F; /* most of the fog thins by a factor of e over this height */

static scree_vec3 attenuate(scree_vec3 depths, float factor)
{
    return (scree_vec3){scree_fast_exp_minus(depths.x * factor), scree_fast_exp_minus(depths.y * factor),
                        scree_fast_exp_minus(depths.z * factor)};
}

/* A low sun shines through more air, which removes its blue. Its strength is raised to make up for the dimmer
 * ground, as a camera's exposure would be. */
scree_sky scree_sky_of(scree_sun sun, float ambient, float fog)
{
    scree_sky sky = {.sun = scree_bearing(sun.azimuth, sun.elevation), .fog = fog};
    scree_vec3 tint = attenuate((scree_vec3){0, 0.075F, 0.19F}, 1 / (sky.sun.z + 0.08F));
    float day = scree_smoothstep(-0.1F, 0.4F, sky.sun.z);
    sky.sunlight = scree_scale(tint, (1 - ambient) * scree_mix(3.4F, 1.9F, scree_smoothstep(0, 0.9F, sky.sun.z)));
    sky.skylight = scree_scale((scree_vec3){0.62F, 0.88F, 1.4F}, ambient * scree_mix(0.7F, 1.15F, day));
    sky.zenith = scree_mix_vec3((scree_vec3){0.05F, 0.1F, 0.28F}, (scree_vec3){0.035F, 0.15F, 0.52F}, day);
    sky.horizon = scree_mix_vec3((scree_vec3){0.85F, 0.52F, 0.38F}, (scree_vec3){0.58F, 0.74F, 0.98F}, day);
    sky.glow = scree_multiply(tint, tint);
    return sky;
}

scree_vec3 scree_sky_dome(const scree_sky *sky, scree_vec3 direction)
{
    float low = scree_fast_exp_minus(9 * scree_maxf(direction.z, 0));
    /* 1 - cos, or about half the square of a small angle. */
    float apart = scree_maxf(1 - scree_dot(direction, sky->sun), 0);
    float glow = 0.5F * (0.15F + low) * scree_fast_exp_minus(4 * apart) + 0.3F * scree_fast_exp_minus(40 * apart);
    return scree_add_scaled(scree_mix_vec3(sky->zenith, sky->horizon, low), sky->glow, glow);
}

scree_vec3 scree_sky_colour(const scree_sky *sky, scree_vec3 direction)
{
    float apart = scree_maxf(1 - scree_dot(direction, sky->sun), 0);
    return scree_add_scaled(scree_sky_dome(sky, direction), sky->glow,
                            0.6F * scree_fast_exp_minus(300 * apart) + 30 * scree_fast_exp_minus(30000 * apart));
}

static float fog_at(const scree_sky *sky, float height)
{
    return 0.2F + 0.8F * scree_fast_exp_minus(scree_maxf(height - sky->floor, 0) * (1 / FOG_HEIGHT));
}

/* The fog along the ray is integrated by Simpson's rule. Blue scatters most, which turns far hills blue. Thin fog is
 * deliberately weakened, which keeps the foreground crisp. */
scree_vec3 scree_sky_transmittance(const scree_sky *sky, scree_ray ray, float distance, float world_radius)
{
    float from = ray.from.z, to = from + ray.direction.z * distance;
    float mean = (fog_at(sky, from) + 4 * fog_at(sky, (from + to) / 2) + fog_at(sky, to)) * (1 / 6.0F);
    float depth = sky->fog * mean * distance;
    scree_vec3 transmittance = attenuate((scree_vec3){0.6F, 0.92F, 1.5F}, depth * (depth + 0.04F) / (depth + 0.2F));
    return scree_scale(transmittance, scree_smoothstep(world_radius, 0.45F * world_radius,
                                                       distance * scree_horizontal_length(ray.direction)));
}
