/* Rays have been traced through the pixels' corners. Where those of a pixel end at much the same depth, its ground is
 * shaded at depths between theirs. On an outline it gets rays of its own, and each is followed alone.
 *
 * Air and clouds change more slowly than the ground. They are found at every other corner, and interpolated wherever
 * those agree. */

#include "view/scenery.h"

#include "core/colour.h"
#include "core/hash.h"
#include "view/water.h"

static const float SAME_DEPTH = 1.04F;
static const float SAME_AIR = 0.05F; /* the most that light, or a share of it, may differ across two pixels */
static const scree_vec3 BOUNCE = {0.075F, 0.07F, 0.055F}; /* the share of the sunlight that nearby slopes pass on */

static scree_vec3 land_colour(const scree_sky *sky, const scree_site *site, scree_vec3 albedo)
{
    float facing = scree_maxf(scree_dot(site->normal, sky->sun), 0);
    scree_vec3 light =
        scree_along(scree_scale(sky->skylight, site->sky * site->sky), sky->sunlight, facing * site->sun);
    return scree_times(albedo, scree_along(light, scree_times(sky->sunlight, BOUNCE), 1 - site->sky));
}

/* Sky and shelter depend on the size of a ring's cells, so they fade into the next ring as the heights do. */
static void expose(const scree_scenery *s, int index, scree_spot spot, float run, scree_site *site)
{
    const scree_ring *ring = &s->ground.rings.at[index];
    site->sun = scree_ease(0, 1, scree_exposure_read(ring, s->exposure.sun[index], spot));
    if (s->cloud_count && site->sun > 0)
        site->sun *= scree_clouds_sunlight(s->clouds, s->cloud_count, site->at, run);
    site->sky = scree_exposure_read(ring, s->exposure.sky[index], spot);
    site->shelter = scree_exposure_read(ring, s->exposure.shelter[index], spot);
    if (run > SCREE_FADE_FROM * ring->radius && index + 1 < s->ground.rings.count) {
        const float faded = scree_ring_faded(ring, run);
        spot = scree_ring_spot(ring + 1, site->at.x, site->at.y);
        site->sky = scree_mix(site->sky, scree_exposure_read(ring + 1, s->exposure.sky[index + 1], spot), faded);
        site->shelter =
            scree_mix(site->shelter, scree_exposure_read(ring + 1, s->exposure.shelter[index + 1], spot), faded);
    }
}

static scree_vec3 surface_colour(const scree_scenery *s, const scree_ray *ray, float depth)
{
    const float run = depth * scree_run(ray->direction);
    const int index = scree_rings_index(&s->ground.rings, run);
    const scree_ring *ring = &s->ground.rings.at[index];
    scree_site site = {scree_ray_at(*ray, depth)};
    const scree_spot spot = scree_ring_spot(ring, site.at.x, site.at.y);
    expose(s, index, spot, run, &site);
    site.normal = scree_ground_normal(ring, spot);
    site.at.z = scree_ring_read(ring, ring->values, spot);
    scree_vec3 albedo = scree_albedo(&s->materials, &site);
    if (site.at.z >= s->ground.sea)
        return land_colour(&s->sky, &site, albedo);
    scree_water water = {(s->ground.sea - site.at.z) / s->materials.relief, albedo, site.sun};
    return scree_water_colour(&water, &s->sky, ray->direction);
}

/* The light that air and clouds add along a ray, and the share of the surface's light that they let through. */
typedef struct {
    scree_vec3 light, clear;
} haze;

static haze haze_along(const scree_scenery *s, const scree_ray *ray, float depth)
{
    const scree_vec3 air = scree_sky_dome(&s->sky, ray->direction);
    haze h = {0};
    if (isinf(depth)) {
        h.light = scree_sky_colour(&s->sky, ray->direction);
    } else {
        h.clear = scree_sky_clarity(&s->sky, *ray, depth, scree_rings_reach(&s->ground.rings));
        h.light = scree_less(air, scree_times(air, h.clear));
    }
    if (!s->cloud_count)
        return h;
    scree_screen screen = scree_clouds_screen(s->clouds, s->cloud_count, &s->sky, *ray, depth, air);
    return (haze){scree_along(screen.light, h.light, screen.clear), scree_scale(h.clear, screen.clear)};
}

static inline scree_vec3 through(haze h, scree_vec3 surface)
{
    return scree_add(h.light, scree_times(surface, h.clear));
}

static inline haze blend_haze(haze a, haze b, float share)
{
    return (haze){scree_blend(a.light, b.light, share), scree_blend(a.clear, b.clear, share)};
}

/* The haze at every other corner of a row of corners. */
static void probe_row(const scree_scenery *s, int32_t y, haze *probes)
{
    const float *depths = s->depths.at + scree_min(y, s->depths.height - 1) * s->depths.width;
    for (int32_t x = 0; x <= s->depths.width; x += 2) {
        const scree_ray ray = scree_camera_ray(&s->camera, (float)x, (float)y);
        const float depth = depths[scree_min(x, s->depths.width - 1)];
        probes[x / 2] = haze_along(s, &ray, depth);
    }
}

static inline bool agree(const haze *a, const haze *b)
{
    return fabsf(a->light.x - b->light.x) + fabsf(a->clear.z - b->clear.z) < SAME_AIR;
}

/* A pixel, with the depths at its corners and the probes around it: two above and two below. */
typedef struct {
    int32_t column, row;
    const float *above, *below;
    float nearest, farthest;
    const haze *upper, *lower;
} pixel;

static haze haze_of(const scree_scenery *s, const pixel *p)
{
    const haze *upper = p->upper, *lower = p->lower;
    if (agree(upper, lower + 1) && agree(upper + 1, lower) && agree(upper, lower)) {
        const float across = p->column % 2 ? 0.75F : 0.25F, down = p->row % 2 ? 0.75F : 0.25F;
        return blend_haze(blend_haze(upper[0], upper[1], across), blend_haze(lower[0], lower[1], across), down);
    }
    const scree_ray ray = scree_camera_ray(&s->camera, (float)p->column + 0.5F, (float)p->row + 0.5F);
    return haze_along(s, &ray, (p->nearest + p->farthest) / 2);
}

/* Whether the ground in a pixel lies within a cell, so that one sample tells all. */
static bool is_magnified(const scree_scenery *s, const pixel *p)
{
    const float cell = s->ground.rings.at[scree_rings_index(&s->ground.rings, p->nearest)].cell;
    return scree_maxf(p->farthest - p->nearest, p->nearest * s->camera.pixel) < cell;
}

/* The samples lie on the pixel's diagonal. */
static scree_vec3 smooth_surface(const scree_scenery *s, const pixel *p)
{
    const int samples = is_magnified(s, p) ? s->rays / 2 + s->rays % 2 : s->rays;
    const float step = 1 / (float)samples;
    scree_vec3 sum = {0};
    for (int i = 0; i < samples; i++) {
        const float share = ((float)i + 0.5F) * step;
        const scree_ray ray = scree_camera_ray(&s->camera, (float)p->column + share, (float)p->row + share);
        const float depth =
            scree_mix(scree_mix(p->above[0], p->above[1], share), scree_mix(p->below[0], p->below[1], share), share);
        sum = scree_along(sum, surface_colour(s, &ray, depth), step);
    }
    return sum;
}

/* The rays are on a slanted grid, so that no two share a row or a column, and edges that are nearly level or upright
 * get as many shades as there are rays. */
static scree_vec3 outline_colour(const scree_scenery *s, const pixel *p)
{
    const float step = 1 / (float)s->rays;
    scree_vec3 sum = {0};
    for (int j = 0; j < s->rays; j++)
        for (int i = 0; i < s->rays; i++) {
            const float across = ((float)i + 1 - ((float)j + 0.5F) * step) * step,
                        down = ((float)j + ((float)i + 0.5F) * step) * step;
            const scree_ray ray = scree_camera_ray(&s->camera, (float)p->column + across, (float)p->row + down);
            const float depth = scree_ground_trace(&s->ground, ray, p->nearest);
            const scree_vec3 surface = isinf(depth) ? (scree_vec3){0} : surface_colour(s, &ray, depth);
            sum = scree_add(sum, through(haze_along(s, &ray, depth), surface));
        }
    return scree_scale(sum, step * step);
}

static scree_vec3 pixel_colour(const scree_scenery *s, int32_t column, int32_t row, const haze *upper,
                               const haze *lower)
{
    const float *above = s->depths.at + row * s->depths.width + column, *below = above + s->depths.width;
    const float nearest = scree_minf(scree_minf(above[0], above[1]), scree_minf(below[0], below[1]));
    const float farthest = scree_maxf(scree_maxf(above[0], above[1]), scree_maxf(below[0], below[1]));
    const pixel p = {column, row, above, below, nearest, farthest, upper + column / 2, lower + column / 2};
    if (farthest > nearest * SAME_DEPTH)
        return outline_colour(s, &p);
    return through(haze_of(s, &p), isinf(nearest) ? (scree_vec3){0} : smooth_surface(s, &p));
}

/* Like film, the picture is linear in the shadows and nears white slowly, so that sunlit snow keeps its shape. */
static float develop(float light)
{
    return 1.15F * light / sqrtf(1 + 1.15F * light * light);
}

/* The dither keeps the sky from banding. It depends on the pixel alone, so it does not flicker. */
static void develop_row(scree_vec3 *lights, int32_t width, int32_t row, bool grey, uint32_t *pixels)
{
    const scree_gamma *gamma = scree_gamma_get();
    const uint64_t key = scree_hash(0, (uint64_t)row);
    for (scree_vec3 *light = lights; grey && light < lights + width; light++)
        light->x = light->y = light->z = scree_dot(*light, (scree_vec3){0.2126F, 0.7152F, 0.0722F});
    for (scree_vec3 *light = lights; light < lights + width; light++)
        *light = (scree_vec3){develop(light->x), develop(light->y), develop(light->z)};
    for (int32_t column = 0; column < width; column++)
        pixels[column] = scree_encode(gamma, lights[column], (float)scree_hash_unit(key, (uint64_t)column));
}

bool scree_scenery_paint(const scree_scenery *scenery, int32_t first, int32_t last, uint32_t *pixels)
{
    const int32_t width = (int32_t)scenery->camera.width;
    const int64_t stride = width / 2 + 2;
    haze *probes = scree_alloc(2 * stride, sizeof *probes);
    scree_vec3 *lights = scree_alloc(width, sizeof *lights);
    const bool ready = probes && lights;
    for (int32_t row = first; ready && row < last; row++, pixels += width) {
        haze *upper = probes + row / 2 % 2 * stride, *lower = probes + (row / 2 + 1) % 2 * stride;
        if (row == first)
            probe_row(scenery, row / 2 * 2, upper);
        if (row == first || row % 2 == 0)
            probe_row(scenery, row / 2 * 2 + 2, lower);
        for (int32_t column = 0; column < width; column++)
            lights[column] = pixel_colour(scenery, column, row, upper, lower);
        develop_row(lights, width, row, scenery->materials.name == SCREE_GREY, pixels);
    }
    free(probes);
    free(lights);
    return ready;
}
