/* A pixel has several rays. Where they end at much the same depth, only those on its diagonal are shaded, and they
 * share one passage through the air and the clouds. On an outline each is followed alone. */

#include "view/scenery.h"

#include "core/colour.h"
#include "core/hash.h"
#include "view/water.h"

static const float SAME_DEPTH = 1.04F;
static const scree_vec3 BOUNCE = {0.075F, 0.07F, 0.055F}; /* the share of the sunlight that nearby slopes pass on */

static scree_vec3 land_colour(const scree_sky *sky, const scree_site *site, scree_vec3 albedo)
{
    float facing = scree_maxf(scree_dot(site->normal, sky->sun), 0);
    scree_vec3 light =
        scree_along(scree_scale(sky->skylight, site->sky * site->sky), sky->sunlight, facing * site->sun);
    return scree_times(albedo, scree_along(light, scree_times(sky->sunlight, BOUNCE), 1 - site->sky));
}

static scree_vec3 surface_colour(const scree_scenery *s, scree_ray ray, float depth)
{
    const float run = depth * scree_run(ray.direction);
    const int index = scree_rings_index(&s->ground.rings, run);
    const scree_ring *ring = &s->ground.rings.at[index];
    scree_site site = {scree_ray_at(ray, depth)};
    const scree_spot spot = scree_ring_spot(ring, site.at.x, site.at.y);
    site.sun = scree_ease(0, 1, scree_ring_read(ring, s->exposure.sun[index], spot)) *
               scree_clouds_sunlight(s->clouds, s->cloud_count, site.at, run);
    site.sky = scree_ring_read(ring, s->exposure.sky[index], spot);
    site.shelter = scree_ring_read(ring, s->exposure.shelter[index], spot);
    site.normal = scree_ground_normal(ring, spot);
    site.at.z = scree_ring_read(ring, ring->values, spot);
    scree_vec3 albedo = scree_albedo(&s->materials, &site);
    if (site.at.z >= s->ground.sea)
        return land_colour(&s->sky, &site, albedo);
    scree_water water = {(s->ground.sea - site.at.z) / s->materials.relief, albedo, site.sun};
    return scree_water_colour(&water, &s->sky, ray.direction);
}

/* What reaches the eye of a surface's light, or of the sky's if the depth is infinite. */
static scree_vec3 through_air(const scree_scenery *s, scree_ray ray, float depth, scree_vec3 surface)
{
    scree_vec3 air = scree_sky_dome(&s->sky, ray.direction);
    scree_vec3 behind =
        isinf(depth)
            ? scree_sky_colour(&s->sky, ray.direction)
            : scree_veil(surface, scree_sky_clarity(&s->sky, ray, depth, scree_rings_reach(&s->ground.rings)), air);
    scree_screen screen = scree_clouds_screen(s->clouds, s->cloud_count, &s->sky, ray, depth, air);
    return scree_along(screen.light, behind, screen.clear);
}

static float depth_at(const scree_scenery *s, int32_t x, int32_t y)
{
    return s->depths.at[y * s->depths.width + x];
}

static scree_vec3 surface_at(const scree_scenery *s, int32_t x, int32_t y)
{
    float depth = depth_at(s, x, y);
    return isinf(depth) ? (scree_vec3){0} : surface_colour(s, scree_depths_ray(&s->depths, &s->camera, x, y), depth);
}

static scree_vec3 pixel_colour(const scree_scenery *s, int32_t column, int32_t row)
{
    const int32_t rays = s->depths.rays, left = column * rays, top = row * rays;
    float nearest = INFINITY, farthest = 0;
    for (int32_t y = top; y < top + rays; y++)
        for (int32_t x = left; x < left + rays; x++) {
            nearest = scree_minf(nearest, depth_at(s, x, y));
            farthest = scree_maxf(farthest, depth_at(s, x, y));
        }

    scree_vec3 sum = {0};
    if (farthest <= nearest * SAME_DEPTH) {
        for (int32_t i = 0; i < rays; i++)
            sum = scree_add(sum, surface_at(s, left + i, top + i));
        return through_air(s, scree_camera_ray(&s->camera, (float)column + 0.5F, (float)row + 0.5F),
                           (nearest + farthest) / 2, scree_scale(sum, 1 / (float)rays));
    }
    for (int32_t y = top; y < top + rays; y++)
        for (int32_t x = left; x < left + rays; x++)
            sum = scree_add(sum, through_air(s, scree_depths_ray(&s->depths, &s->camera, x, y), depth_at(s, x, y),
                                             surface_at(s, x, y)));
    return scree_scale(sum, 1 / (float)(rays * rays));
}

/* Like film, the picture is linear in the shadows and nears white slowly, so that sunlit snow keeps its shape. */
static float develop(float light)
{
    return 1.15F * light / sqrtf(1 + 1.15F * light * light);
}

/* The dither keeps the sky from banding. It depends on the pixel alone, so it does not flicker. */
void scree_scenery_paint(const scree_scenery *scenery, int32_t row, uint32_t *pixels)
{
    const scree_gamma *gamma = scree_gamma_get();
    const uint64_t key = scree_hash(0, (uint64_t)row);
    for (int32_t column = 0; column < (int32_t)scenery->camera.width; column++) {
        scree_vec3 light = pixel_colour(scenery, column, row);
        if (scenery->materials.name == SCREE_GREY)
            light.x = light.y = light.z = scree_dot(light, (scree_vec3){0.2126F, 0.7152F, 0.0722F});
        light = (scree_vec3){develop(light.x), develop(light.y), develop(light.z)};
        pixels[column] = scree_encode(gamma, light, (float)scree_hash_unit(key, (uint64_t)column));
    }
}
