/* A ray that level water reflects seems to come from an eye as far under the water as the real one is over it. Such
 * rays keep their horizontal direction, so the camera's levels of detail suit them too. They climb more steeply the
 * lower they lie in the picture, so rows are traced from the top down, and each ray starts where those above it
 * stopped. */

#include "view/perspective/reflection.h"

#include "view/perspective/surface.h"

enum { BAND = 24, SHADING_BAND = 4 }; /* rows in a task of tracing, and in one of shading */

static const float SAME_LEVEL = 1e-5F; /* water surfaces closer in height than this are one */

static float depth_to_water(const scree_scenery *s, int64_t x, int64_t y)
{
    return s->depths.at[2 * y * s->depths.width + 2 * x];
}

static scree_ray sightline(const scree_scenery *s, int64_t x, int64_t y)
{
    return scree_camera_ray(&s->camera, (float)(2 * x), (float)(2 * y));
}

static scree_ray reflected(scree_ray ray, float depth)
{
    ray.from.z += 2 * depth * ray.direction.z;
    ray.direction.z = -ray.direction.z;
    return ray;
}

static bool ends_on_water(const scree_ground *ground, scree_ray ray, float depth)
{
    if (isinf(depth) || ray.direction.z >= 0)
        return false;
    const scree_vec3 at = scree_ray_at(ray, depth);
    const int index = scree_rings_index(&ground->rings, depth * scree_horizontal_length(ray.direction));
    const scree_ring *ring = &ground->rings.at[index];
    const scree_spot spot = scree_ring_spot(ring, at.x, at.y);
    return scree_ring_read(ring, ring->values, spot) < ground->sea ||
           scree_ground_layer(&ground->water, index, spot) > 0;
}

/* The height of the water that reflects a ray, and the horizontal distance to the ray's hit. Both are 0 on dry land. */
typedef struct {
    float level, run;
} course;

/* The horizontal distance that a ray can skip: the least of the three rays above it, if all left the same water. */
static float head_start(const course *above, float level)
{
    float run = INFINITY;
    for (int i = -1; i <= 1; i++)
        run = scree_minf(run, fabsf(above[i].level - level) < SAME_LEVEL ? above[i].run : 0);
    return run;
}

static void trace_bundle(const scree_scenery *s, int64_t first, int64_t y, const course *above, course *courses)
{
    scree_facet *facets = s->mirror.at + y * s->mirror.width;
    scree_ray rays[SCREE_BUNDLE];
    float depths[SCREE_BUNDLE];
    int64_t columns[SCREE_BUNDLE];
    int count = 0;
    for (int64_t x = first; x < scree_min(first + SCREE_BUNDLE, s->mirror.width); x++) {
        const scree_ray ray = sightline(s, x, y);
        const float depth = depth_to_water(s, x, y);
        facets[x] = (scree_facet){0};
        courses[x] = (course){0};
        if (!ends_on_water(&s->ground, ray, depth))
            continue;
        courses[x].level = scree_ray_at(ray, depth).z;
        rays[count] = reflected(ray, depth);
        rays[count].from.z += depth * s->camera.pixel; /* clear of the water, which is part of the ground */
        depths[count] =
            scree_maxf(depth, head_start(above + x, courses[x].level) / scree_horizontal_length(ray.direction));
        columns[count++] = x;
    }
    if (count)
        scree_ground_trace(&s->ground, rays, count, depths);
    for (int i = 0; i < count; i++) {
        const int64_t x = columns[i];
        facets[x] = (scree_facet){.wet = 1, .depth = scree_maxf(depths[i], depth_to_water(s, x, y))};
        courses[x].run = facets[x].depth * scree_horizontal_length(rays[i].direction);
    }
}

static bool trace_band(void *data, int64_t first, int64_t last)
{
    const scree_scenery *s = data;
    const int64_t stride = s->mirror.width + 2; /* with a dry entry at both ends */
    course *courses = scree_zalloc(2 * stride, sizeof *courses);
    if (!courses)
        return false;
    for (int64_t y = first; y < last; y++)
        for (int64_t x = 0; x < s->mirror.width; x += SCREE_BUNDLE)
            trace_bundle(s, x, y, courses + 1 + (y + 1) % 2 * stride, courses + 1 + y % 2 * stride);
    free(courses);
    return true;
}

bool scree_mirror_trace(scree_scenery *scenery, const scree_host *host, scree_error *error)
{
    return scree_parallel(host, scenery->mirror.height, BAND, trace_band, scenery, error);
}

/* Leaves out the haze between the eye and the water, which is added when the pixel is painted. */
static void shade_facet(const scree_scenery *s, int64_t x, int64_t y, scree_batch *batch)
{
    scree_facet *facet = &s->mirror.at[y * s->mirror.width + x];
    const float start = depth_to_water(s, x, y);
    const scree_ray ray = reflected(sightline(s, x, y), start);
    const scree_vec3 air = scree_sky_dome(&s->sky, ray.direction);
    const scree_screen screen = scree_clouds_screen(s->clouds, s->cloud_count, &s->sky, ray, facet->depth, air);
    facet->seen = (scree_reflection){screen.light, 1 - screen.clear};
    if (isinf(facet->depth))
        return;
    const scree_vec3 clarity = scree_sky_clarity(&s->sky, (scree_ray){scree_ray_at(ray, start), ray.direction},
                                                 facet->depth - start, scree_rings_reach(&s->ground.rings));
    facet->seen = (scree_reflection){
        scree_add_scaled(screen.light, scree_subtract(air, scree_multiply(air, clarity)), screen.clear), 1};
    const scree_sample sample = {.x = (float)(2 * x),
                                 .y = (float)(2 * y),
                                 .nearest = facet->depth,
                                 .farthest = facet->depth,
                                 .share = scree_scale(clarity, screen.clear),
                                 .pixel = &facet->seen.light};
    scree_batch_add(s, batch, sample);
}

static bool shade_rows(void *data, int64_t first, int64_t last)
{
    const scree_scenery *s = data;
    scree_batch batch = {.mirrored = true};
    for (int64_t y = first; y < last; y++)
        for (int64_t x = 0; x < s->mirror.width; x++)
            if (s->mirror.at[y * s->mirror.width + x].wet > 0)
                shade_facet(s, x, y, &batch);
    scree_batch_shade(s, &batch);
    return true;
}

bool scree_mirror_shade(scree_scenery *scenery, const scree_host *host, scree_error *error)
{
    return scree_parallel(host, scenery->mirror.height, SHADING_BAND, shade_rows, scenery, error);
}
