/* Rays have been traced through the pixels' corners. Where those of a pixel end on one slope, its ground is shaded at
 * depths between theirs; where a ridge may part them, its samples are traced. On an outline it gets more rays, and each
 * has its own passage through the air.
 *
 * Air and clouds change more slowly than the ground. They are found at every other corner, and interpolated wherever
 * those agree. */

#include "view/scenery.h"

#include "core/colour.h"
#include "core/hash.h"
#include "view/water.h"

static const float SAME_DEPTH = 1.04F;
static const float SAME_SLOPE = 5;  /* in cells: corners that lie farther apart may have a ridge between them */
static const float SAME_AIR = 0.1F; /* the most that light, or a share of it, may differ across two pixels */
static const scree_vec3 BOUNCE = {0.075F, 0.07F, 0.055F}; /* the share of the sunlight that nearby slopes pass on */

static scree_vec3 land_colour(const scree_sky *sky, const scree_site *site, scree_vec3 albedo)
{
    float facing = scree_maxf(scree_dot(site->normal, sky->sun), 0);
    scree_vec3 light =
        scree_along(scree_scale(sky->skylight, site->sky * site->sky), sky->sunlight, facing * site->sun);
    return scree_times(albedo, scree_along(light, scree_times(sky->sunlight, BOUNCE), 1 - site->sky));
}

/* Where a point lies among the rings, and how far it is from the eye on the map. */
typedef struct {
    int index;
    scree_spot spot;
    float run;
} place;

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

/* A point of the picture that shows land or sea, and the share of the light from there that goes to a pixel. */
typedef struct {
    float x, y;
    float nearest, farthest; /* bounds on its depth, which are equal if that is known */
    scree_vec3 share, *pixel;
} sample;

/* Samples are shaded together, a stage at a time: the processor overlaps the turns of a short loop. */
typedef struct {
    sample at[SCREE_BUNDLE];
    int count;
} batch;

static scree_vec3 surface_colour(const scree_scenery *s, const scree_site *site, scree_vec3 albedo,
                                 scree_vec3 direction)
{
    if (site->at.z >= s->ground.sea)
        return land_colour(&s->sky, site, albedo);
    scree_water water = {(s->ground.sea - site->at.z) / s->materials.relief, albedo, site->sun};
    return scree_water_colour(&water, &s->sky, direction);
}

static void find_depths(const scree_scenery *s, const batch *b, scree_ray *rays, float *depths)
{
    scree_ray unsure[SCREE_BUNDLE];
    float found[SCREE_BUNDLE];
    int which[SCREE_BUNDLE], count = 0;
    for (int i = 0; i < b->count; i++) {
        unsure[count] = rays[i] = scree_camera_ray(&s->camera, b->at[i].x, b->at[i].y);
        found[count] = depths[i] = b->at[i].nearest;
        which[count] = i;
        count += b->at[i].nearest < b->at[i].farthest;
    }
    if (count)
        scree_ground_trace(&s->ground, unsure, count, found);
    for (int k = 0; k < count; k++)
        depths[which[k]] = scree_minf(found[k], b->at[which[k]].farthest);
}

static void shade(const scree_scenery *s, batch *b)
{
    const scree_rings *rings = &s->ground.rings;
    scree_site sites[SCREE_BUNDLE];
    scree_vec3 albedos[SCREE_BUNDLE];
    place places[SCREE_BUNDLE];
    scree_ray rays[SCREE_BUNDLE];
    float depths[SCREE_BUNDLE];
    find_depths(s, b, rays, depths);
    for (int i = 0; i < b->count; i++) {
        const float run = depths[i] * scree_run(rays[i].direction);
        const int index = scree_rings_index(rings, run);
        sites[i].at = scree_ray_at(rays[i], depths[i]);
        places[i] = (place){index, scree_ring_spot(&rings->at[index], sites[i].at.x, sites[i].at.y), run};
    }
    for (int i = 0; i < b->count; i++)
        expose(s, places[i].index, places[i].spot, places[i].run, &sites[i]);
    for (int i = 0; i < b->count; i++) {
        const scree_ring *ring = &rings->at[places[i].index];
        sites[i].normal = scree_ground_normal(ring, places[i].spot);
        sites[i].at.z = scree_ring_read(ring, ring->values, places[i].spot);
    }
    scree_albedos(&s->materials, sites, b->count, albedos);
    for (int i = 0; i < b->count; i++) {
        const sample *one = &b->at[i];
        *one->pixel = scree_add(*one->pixel,
                                scree_times(one->share, surface_colour(s, &sites[i], albedos[i], rays[i].direction)));
    }
    b->count = 0;
}

static inline void add_sample(const scree_scenery *s, batch *b, sample one)
{
    b->at[b->count++] = one;
    if (b->count == SCREE_BUNDLE)
        shade(s, b);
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
    scree_vec3 *light;
} pixel;

typedef struct {
    haze haze;
    int32_t middle; /* the column of corners between the two pixels; 0 for none */
} shared_haze;

/* Far clouds are flat, so two pixels side by side can often share a ray though those above them cannot. The left one
 * leaves it in `pair`. */
static haze haze_of(const scree_scenery *s, const pixel *p, shared_haze *pair)
{
    const haze *upper = p->upper, *lower = p->lower;
    const bool level = agree(upper, upper + 1) && agree(lower, lower + 1);
    if (level && agree(upper, lower + 1) && agree(upper + 1, lower)) {
        const float across = p->column % 2 ? 0.75F : 0.25F, down = p->row % 2 ? 0.75F : 0.25F;
        return blend_haze(blend_haze(upper[0], upper[1], across), blend_haze(lower[0], lower[1], across), down);
    }
    const bool shared = level && isinf(p->nearest);
    if (shared && pair->middle == (p->column | 1))
        return pair->haze;
    const float x = shared ? (float)(p->column | 1) : (float)p->column + 0.5F;
    const scree_ray ray = scree_camera_ray(&s->camera, x, (float)p->row + 0.5F);
    *pair = (shared_haze){haze_along(s, &ray, (p->nearest + p->farthest) / 2), shared ? p->column | 1 : 0};
    return pair->haze;
}

/* The samples lie on the pixel's diagonal. Ground that lies within one cell needs fewer. */
static void paint_smooth(const scree_scenery *s, const pixel *p, shared_haze *pair, batch *b)
{
    const haze h = haze_of(s, p, pair);
    *p->light = h.light;
    if (isinf(p->nearest))
        return;
    const float cell = s->ground.rings.at[scree_rings_index(&s->ground.rings, p->nearest)].cell;
    const float span = p->farthest - p->nearest, width = p->nearest * s->camera.pixel;
    const bool sure = span < SAME_SLOPE * scree_maxf(cell, width);
    const int samples = scree_maxf(span, width) < cell ? (s->rays + 1) / 2 : s->rays;
    const float step = 1 / (float)samples;
    for (int i = 0; i < samples; i++) {
        const float at = ((float)i + 0.5F) * step;
        const float between =
            scree_mix(scree_mix(p->above[0], p->above[1], at), scree_mix(p->below[0], p->below[1], at), at);
        add_sample(s, b,
                   (sample){(float)p->column + at, (float)p->row + at, sure ? between : p->nearest,
                            sure ? between : p->farthest, scree_scale(h.clear, step), p->light});
    }
}

/* The rays are on a slanted grid, so that no two share a row or a column, and edges that are nearly level or upright
 * get as many shades as there are rays. */
static void paint_outline(const scree_scenery *s, const pixel *p, batch *b)
{
    const int count = s->rays * s->rays;
    const float step = 1 / (float)s->rays, share = step * step;
    scree_ray rays[SCREE_MOST_RAYS * SCREE_MOST_RAYS] = {0};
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
    for (int k = 0; k < count; k++) {
        const haze h = haze_along(s, &rays[k], depths[k]);
        *p->light = scree_along(*p->light, h.light, share);
        if (!isinf(depths[k]))
            add_sample(s, b, (sample){xs[k], ys[k], depths[k], depths[k], scree_scale(h.clear, share), p->light});
    }
}

static void paint_row(const scree_scenery *s, int32_t row, const haze *upper, const haze *lower, scree_vec3 *lights)
{
    batch b = {0};
    shared_haze pair = {0};
    for (int32_t column = 0; column + 1 < s->depths.width; column++) {
        const float *above = s->depths.at + row * s->depths.width + column, *below = above + s->depths.width;
        const float nearest = scree_minf(scree_minf(above[0], above[1]), scree_minf(below[0], below[1]));
        const float farthest = scree_maxf(scree_maxf(above[0], above[1]), scree_maxf(below[0], below[1]));
        const pixel p = {column,         row, above, below, nearest, farthest, upper + column / 2, lower + column / 2,
                         lights + column};
        if (farthest > nearest * SAME_DEPTH)
            paint_outline(s, &p, &b);
        else
            paint_smooth(s, &p, &pair, &b);
    }
    shade(s, &b);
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
        paint_row(scenery, row, upper, lower, lights);
        develop_row(lights, width, row, scenery->materials.name == SCREE_GREY, pixels);
    }
    free(probes);
    free(lights);
    return ready;
}
