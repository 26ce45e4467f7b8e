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

static scree_ray camera_ray(const scree_scenery *s, int64_t x, int64_t y)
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
    const int index = scree_lod_index(&ground->rings, depth * scree_horizontal_length(ray.direction));
    const scree_lod_ring *ring = &ground->rings.at[index];
    const scree_lod_position position = scree_lod_locate(ring, at.x, at.y);
    return scree_lod_read(ring, ring->values, position) < ground->sea ||
           scree_ground_layer(&ground->water, index, position) > 0;
}

/* The height of the water that reflects a ray, and the horizontal distance to the ray's hit. Both are 0 on dry land. */
typedef struct {
    float level, map_distance;
} traced_ray;

/* The horizontal distance that a ray can skip: the least of the three rays above it, if all left the same water. */
static float head_start(const traced_ray *above, float level)
{
    float map_distance = INFINITY;
    for (int i = -1; i <= 1; i++)
        map_distance = scree_minf(map_distance, fabsf(above[i].level - level) < SAME_LEVEL ? above[i].map_distance : 0);
    return map_distance;
}

static void trace_packet(const scree_scenery *s, int64_t first, int64_t y, const traced_ray *above, traced_ray *traced)
{
    scree_reflection_texel *texels = s->reflections.at + y * s->reflections.width;
    scree_ray rays[SCREE_PACKET_RAYS];
    float depths[SCREE_PACKET_RAYS];
    int64_t columns[SCREE_PACKET_RAYS];
    int count = 0;
    for (int64_t x = first; x < scree_min(first + SCREE_PACKET_RAYS, s->reflections.width); x++) {
        const scree_ray ray = camera_ray(s, x, y);
        const float depth = depth_to_water(s, x, y);
        texels[x] = (scree_reflection_texel){0};
        traced[x] = (traced_ray){0};
        if (!ends_on_water(&s->ground, ray, depth))
            continue;
        traced[x].level = scree_ray_at(ray, depth).z;
        rays[count] = reflected(ray, depth);
        rays[count].from.z += depth * s->camera.pixel; /* clear of the water, which is part of the ground */
        depths[count] =
            scree_maxf(depth, head_start(above + x, traced[x].level) / scree_horizontal_length(ray.direction));
        columns[count++] = x;
    }
    if (count)
        scree_ground_trace(&s->ground, rays, count, depths);
    for (int i = 0; i < count; i++) {
        const int64_t x = columns[i];
        texels[x] = (scree_reflection_texel){.wet = 1, .depth = scree_maxf(depths[i], depth_to_water(s, x, y))};
        traced[x].map_distance = texels[x].depth * scree_horizontal_length(rays[i].direction);
    }
}

static bool trace_band(void *data, int64_t first, int64_t last)
{
    const scree_scenery *s = data;
    const int64_t stride = s->reflections.width + 2; /* with a dry entry at both ends */
    traced_ray *traced = scree_zalloc(2 * stride, sizeof *traced);
    if (!traced)
        return false;
    for (int64_t y = first; y < last; y++)
        for (int64_t x = 0; x < s->reflections.width; x += SCREE_PACKET_RAYS)
            trace_packet(s, x, y, traced + 1 + (y + 1) % 2 * stride, traced + 1 + y % 2 * stride);
    free(traced);
    return true;
}

bool scree_reflection_trace(scree_scenery *scenery, const scree_host *host, scree_error *error)
{
    return scree_parallel(host, scenery->reflections.height, BAND, trace_band, scenery, error);
}

/* Leaves out the haze between the eye and the water, which is added when the pixel is painted. */
static void shade_texel(const scree_scenery *s, int64_t x, int64_t y, scree_fragment_buffer *fragments)
{
    scree_reflection_texel *texel = &s->reflections.at[y * s->reflections.width + x];
    const float start = depth_to_water(s, x, y);
    const scree_ray ray = reflected(camera_ray(s, x, y), start);
    const scree_vec3 air = scree_sky_dome(&s->sky, ray.direction);
    const scree_cloud_light cloud_light =
        scree_clouds_trace(s->clouds, s->cloud_count, &s->sky, ray, texel->depth, air);
    texel->seen = (scree_reflection){cloud_light.light, 1 - cloud_light.transmittance};
    if (isinf(texel->depth))
        return;
    const scree_vec3 transmittance =
        scree_sky_transmittance(&s->sky, (scree_ray){scree_ray_at(ray, start), ray.direction}, texel->depth - start,
                                scree_lod_outer_radius(&s->ground.rings));
    texel->seen =
        (scree_reflection){scree_add_scaled(cloud_light.light, scree_subtract(air, scree_multiply(air, transmittance)),
                                            cloud_light.transmittance),
                           1};
    const scree_fragment fragment = {.x = (float)(2 * x),
                                     .y = (float)(2 * y),
                                     .nearest = texel->depth,
                                     .farthest = texel->depth,
                                     .share = scree_scale(transmittance, cloud_light.transmittance),
                                     .pixel = &texel->seen.light};
    scree_fragments_add(s, fragments, fragment);
}

static bool shade_rows(void *data, int64_t first, int64_t last)
{
    const scree_scenery *s = data;
    scree_fragment_buffer fragments = {.mirrored = true};
    for (int64_t y = first; y < last; y++)
        for (int64_t x = 0; x < s->reflections.width; x++)
            if (s->reflections.at[y * s->reflections.width + x].wet > 0)
                shade_texel(s, x, y, &fragments);
    scree_fragments_shade(s, &fragments);
    return true;
}

bool scree_reflection_shade(scree_scenery *scenery, const scree_host *host, scree_error *error)
{
    return scree_parallel(host, scenery->reflections.height, SHADING_BAND, shade_rows, scenery, error);
}
