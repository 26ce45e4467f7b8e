/* Turns the depth buffer into pixels. The buffer holds a depth for each corner of a pixel. If a pixel's corners lie
 * on one slope, its ground is shaded at interpolated depths. If a ridge may lie between them, its fragments are
 * traced. A pixel on a silhouette gets more rays, and the haze is computed for each of their depths.
 *
 * Haze, which is the effect of air and clouds, changes more slowly than the ground. It is probed at every second
 * corner, and interpolated wherever neighbouring probes agree. */

#include "view/perspective/scenery.h"

#include "core/colour.h"
#include "core/hash.h"
#include "view/perspective/surface.h"
#include "view/perspective/tree_sprites.h"

static const float SAME_DEPTH = 1.04F; /* depths in a greater ratio than this make a silhouette */
static const scree_vec3 LUMINANCE = {0.2126F, 0.7152F, 0.0722F}; /* the weights of Rec. 709 */
static const float SAME_SLOPE = 5;   /* in cells: corners that lie farther apart may have a ridge between them */
static const float SAME_HAZE = 0.1F; /* the most that two probes may differ and still be interpolated */

static bool same_depth(float nearest, float farthest)
{
    return farthest <= nearest * SAME_DEPTH;
}

/* The light that air and clouds add along a ray, and the share of the surface's light that they let through. */
typedef struct {
    scree_vec3 light, transmittance;
} haze;

static haze haze_along(const scree_scenery *s, const scree_ray *ray, float depth)
{
    const scree_vec3 air = scree_sky_dome(&s->sky, ray->direction);
    haze h = {0};
    if (isinf(depth)) {
        h.light = scree_sky_colour(&s->sky, ray->direction);
    } else {
        h.transmittance = scree_sky_transmittance(&s->sky, *ray, depth, scree_lod_outer_radius(&s->ground.rings));
        h.light = scree_subtract(air, scree_multiply(air, h.transmittance));
    }
    if (!s->cloud_count)
        return h;
    scree_cloud_light cloud_light = scree_clouds_trace(s->clouds, s->cloud_count, &s->sky, *ray, depth, air);
    return (haze){scree_add_scaled(cloud_light.light, h.light, cloud_light.transmittance),
                  scree_scale(h.transmittance, cloud_light.transmittance)};
}

static inline haze blend_haze(haze a, haze b, float share)
{
    return (haze){scree_mix_vec3(a.light, b.light, share), scree_mix_vec3(a.transmittance, b.transmittance, share)};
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
    return fabsf(a->light.x - b->light.x) + fabsf(a->transmittance.z - b->transmittance.z) < SAME_HAZE;
}

/* A pixel, with the depths at its corners and the probes around it: two above and two below. */
typedef struct {
    int32_t column, row;
    const float *above, *below;
    float nearest, farthest;
    const haze *upper, *lower;
    scree_vec3 *light;
} pixel;

typedef struct {
    haze value;
    int32_t middle; /* the column of corners between the two pixels; 0 for none */
} shared_haze;

/* The haze at a pixel: interpolated if its four probes agree, and otherwise traced. Far clouds look like horizontal
 * streaks, so two pixels of sky side by side can often share a ray when the probes above and below disagree. The
 * left pixel leaves the result in `pair`. */
static haze haze_of(const scree_scenery *s, const pixel *p, shared_haze *pair)
{
    const haze *upper = p->upper, *lower = p->lower;
    const bool rows_agree = agree(upper, upper + 1) && agree(lower, lower + 1);
    if (rows_agree && agree(upper, lower + 1) && agree(upper + 1, lower)) {
        const float across = p->column % 2 ? 0.75F : 0.25F, down = p->row % 2 ? 0.75F : 0.25F;
        return blend_haze(blend_haze(upper[0], upper[1], across), blend_haze(lower[0], lower[1], across), down);
    }
    const bool shared = rows_agree && isinf(p->nearest);
    if (shared && pair->middle == (p->column | 1))
        return pair->value;
    const float x = shared ? (float)(p->column | 1) : (float)p->column + 0.5F;
    const scree_ray ray = scree_camera_ray(&s->camera, x, (float)p->row + 0.5F);
    *pair = (shared_haze){haze_along(s, &ray, (p->nearest + p->farthest) / 2), shared ? p->column | 1 : 0};
    return pair->value;
}

/* Paints a pixel that has no silhouette in it. Its fragments lie on its diagonal. Ground that lies within one cell
 * needs fewer of them. */
static void paint_smooth(const scree_scenery *s, const pixel *p, shared_haze *pair, scree_fragment_buffer *fragments)
{
    const haze h = haze_of(s, p, pair);
    *p->light = h.light;
    if (isinf(p->nearest))
        return;
    const float cell = s->ground.rings.at[scree_lod_index(&s->ground.rings, p->nearest)].cell;
    const float span = p->farthest - p->nearest, width = p->nearest * s->camera.pixel;
    const bool one_slope = span < SAME_SLOPE * scree_maxf(cell, width);
    const int samples = scree_maxf(span, width) < cell ? (s->rays + 1) / 2 : s->rays;
    const float step = 1 / (float)samples;
    for (int i = 0; i < samples; i++) {
        const float at = ((float)i + 0.5F) * step;
        const float between =
            scree_mix(scree_mix(p->above[0], p->above[1], at), scree_mix(p->below[0], p->below[1], at), at);
        const scree_fragment fragment = {.x = (float)p->column + at,
                                         .y = (float)p->row + at,
                                         .nearest = one_slope ? between : p->nearest,
                                         .farthest = one_slope ? between : p->farthest,
                                         .share = scree_scale(h.transmittance, step),
                                         .pixel = p->light};
        scree_fragments_add(s, fragments, fragment);
    }
}

/* Supersamples a pixel on a rotated grid. No two rays share a row or a column, so edges that are nearly level or
 * upright get as many shades as there are rays. */
static void paint_silhouette(const scree_scenery *s, const pixel *p, scree_fragment_buffer *fragments)
{
    const int count = s->rays * s->rays;
    const float step = 1 / (float)s->rays, share = step * step;
    scree_ray rays[SCREE_MAX_RAYS * SCREE_MAX_RAYS] = {0};
    float xs[SCREE_COUNT(rays)], ys[SCREE_COUNT(rays)], depths[SCREE_COUNT(rays)];
    for (int k = 0; k < count; k++) {
        const int i = k % s->rays, j = k / s->rays;
        xs[k] = (float)p->column + ((float)i + 1 - ((float)j + 0.5F) * step) * step;
        ys[k] = (float)p->row + ((float)j + ((float)i + 0.5F) * step) * step;
        rays[k] = scree_camera_ray(&s->camera, xs[k], ys[k]);
        depths[k] = p->nearest;
    }
    scree_ground_trace(&s->ground, rays, count, depths);
    *p->light = (scree_vec3){0};
    haze h = {0};
    for (int k = 0; k < count; k++) {
        if (k == 0 || !same_depth(scree_minf(depths[k - 1], depths[k]), scree_maxf(depths[k - 1], depths[k])))
            h = haze_along(s, &rays[k], depths[k]);
        *p->light = scree_add_scaled(*p->light, h.light, share);
        if (isinf(depths[k]))
            continue;
        const scree_fragment fragment = {.x = xs[k],
                                         .y = ys[k],
                                         .nearest = depths[k],
                                         .farthest = depths[k],
                                         .share = scree_scale(h.transmittance, share),
                                         .pixel = p->light};
        scree_fragments_add(s, fragments, fragment);
    }
}

static void paint_row(const scree_scenery *s, int32_t row, const haze *upper, const haze *lower, scree_vec3 *lights)
{
    scree_fragment_buffer fragments = {0};
    shared_haze pair = {0};
    for (int32_t column = 0; column + 1 < s->depths.width; column++) {
        const float *above = s->depths.at + row * s->depths.width + column, *below = above + s->depths.width;
        const float nearest = scree_minf(scree_minf(above[0], above[1]), scree_minf(below[0], below[1]));
        const float farthest = scree_maxf(scree_maxf(above[0], above[1]), scree_maxf(below[0], below[1]));
        const pixel p = {.column = column,
                         .row = row,
                         .above = above,
                         .below = below,
                         .nearest = nearest,
                         .farthest = farthest,
                         .upper = upper + column / 2,
                         .lower = lower + column / 2,
                         .light = lights + column};
        if (!same_depth(nearest, farthest))
            paint_silhouette(s, &p, &fragments);
        else
            paint_smooth(s, &p, &pair, &fragments);
    }
    scree_fragments_shade(s, &fragments);
}

/* The tone curve. Like film, it is linear in the shadows and nears white slowly, so that sunlit snow keeps its
 * shape. */
static float tone_map(float light)
{
    return 1.15F * light / sqrtf(1 + 1.15F * light * light);
}

/* The dither keeps the sky from banding. It depends on the pixel alone, so it does not flicker. */
static void tone_map_row(scree_vec3 *lights, int32_t width, int32_t row, bool grey, uint32_t *pixels)
{
    const scree_gamma *gamma = scree_gamma_get();
    const uint64_t key = scree_hash(0, (uint64_t)row);
    for (scree_vec3 *light = lights; grey && light < lights + width; light++)
        light->x = light->y = light->z = scree_dot(*light, LUMINANCE);
    for (scree_vec3 *light = lights; light < lights + width; light++)
        *light = (scree_vec3){tone_map(light->x), tone_map(light->y), tone_map(light->z)};
    for (int32_t column = 0; column < width; column++)
        pixels[column] = scree_srgb_encode(gamma, lights[column], (float)scree_hash_unit(key, (uint64_t)column));
}

/* Two rows of probes take turns as the upper and the lower. Each pair serves two rows of pixels. */
bool scree_scenery_paint(const scree_scenery *scenery, int32_t first, int32_t last, uint32_t *pixels)
{
    const int32_t width = (int32_t)scenery->camera.width;
    const int64_t stride = width / 2 + 2;
    haze *probes = scree_alloc(2 * stride, sizeof *probes);
    scree_vec3 *lights = scree_alloc(width, sizeof *lights);
    bool ready = probes && lights;
    for (int32_t row = first; ready && row < last; row++, pixels += width) {
        haze *upper = probes + row / 2 % 2 * stride, *lower = probes + (row / 2 + 1) % 2 * stride;
        if (row == first)
            probe_row(scenery, row / 2 * 2, upper);
        if (row == first || row % 2 == 0)
            probe_row(scenery, row / 2 * 2 + 2, lower);
        paint_row(scenery, row, upper, lower, lights);
        ready = !scenery->trees || scree_tree_sprites_paint(scenery, row, lights);
        tone_map_row(lights, width, row, scenery->materials.name == SCREE_GREY, pixels);
    }
    free(probes);
    free(lights);
    return ready;
}
