/* Fragments are shaded in stages, each a short loop over the whole buffer. The processor can overlap the iterations
 * of a short loop, but not those of a long one. */

#include "view/perspective/surface.h"

#include "view/perspective/forest_shading.h"
#include "view/perspective/water.h"

static const scree_vec3 BOUNCE = {0.075F, 0.07F, 0.055F}; /* the share of the sunlight that nearby slopes pass on */

static const float RUBBLE_DISTANCE = 0.012F; /* how far from a cliff its rubble lies */
static const float DEEP_RUBBLE = 0.004F;     /* the sediment that hides the rock, as a share of the range */

static scree_vec3 land_colour(const scree_sky *sky, const scree_ground_hit *hit, scree_vec3 albedo)
{
    float facing = scree_maxf(scree_dot(hit->normal, sky->sun), 0);
    scree_vec3 light =
        scree_add_scaled(scree_scale(sky->skylight, hit->sky * hit->sky), sky->sunlight, facing * hit->sun);
    return scree_multiply(albedo, scree_add_scaled(light, scree_multiply(sky->sunlight, BOUNCE), 1 - hit->sky));
}

/* Where a hit lies among the rings, and its horizontal distance from the eye. */
typedef struct {
    int index;
    scree_lod_position position;
    float map_distance;
} ring_location;

/* Reads the light maps and the clouds' shadows at a hit. Sky and shelter depend on the size of a ring's cells, so
 * they fade into the next ring as the heights do. */
static void read_light(const scree_scenery *s, int index, scree_lod_position position, float map_distance,
                       scree_ground_hit *hit)
{
    const scree_lod_ring *ring = &s->ground.rings.at[index];
    hit->sun = scree_smoothstep(0, 1, scree_light_map_read(ring, s->light_maps.sun[index], position));
    if (s->cloud_count && hit->sun > 0)
        hit->sun *= scree_clouds_sunlight(s->clouds, s->cloud_count, hit->at, map_distance);
    hit->sky = scree_light_map_read(ring, s->light_maps.sky[index], position);
    hit->shelter = scree_light_map_read(ring, s->light_maps.shelter[index], position);
    if (map_distance > SCREE_LOD_FADE_FROM * ring->radius && index + 1 < s->ground.rings.count) {
        const float faded = scree_lod_fade(ring, map_distance);
        position = scree_lod_locate(ring + 1, hit->at.x, hit->at.y);
        hit->sky = scree_mix(hit->sky, scree_light_map_read(ring + 1, s->light_maps.sky[index + 1], position), faded);
        hit->shelter =
            scree_mix(hit->shelter, scree_light_map_read(ring + 1, s->light_maps.shelter[index + 1], position), faded);
    }
}

/* Rubble rests on slopes near its angle of repose: where erosion has left sediment, or else under steeper ground. */
static float rubble_at(const scree_scenery *s, const scree_ground_hit *hit, scree_lod_position position)
{
    const float resting = scree_smoothstep(0.62F, 0.74F, hit->shelter) * scree_smoothstep(0.95F, 0.87F, hit->normal.z);
    if (resting == 0)
        return 0;
    if (s->ground.sediment.count)
        return resting * scree_smoothstep(0, DEEP_RUBBLE * s->materials.relief,
                                          scree_ground_layer(&s->ground.sediment, hit->ring, position));
    const scree_vec3 uphill =
        scree_add_scaled(hit->at, hit->normal, -RUBBLE_DISTANCE / scree_horizontal_length(hit->normal));
    const float above = scree_lod_value(&s->ground.rings.at[hit->ring], uphill.x, uphill.y) - hit->at.z;
    return resting * scree_smoothstep(0.6F * RUBBLE_DISTANCE, 1.1F * RUBBLE_DISTANCE, above);
}

/* The fragments' rays as a structure of arrays, so that loops over them are vectorised. */
typedef struct {
    float x[SCREE_PACKET_RAYS], y[SCREE_PACKET_RAYS], z[SCREE_PACKET_RAYS]; /* of the direction */
    float horizontal[SCREE_PACKET_RAYS], depth[SCREE_PACKET_RAYS];
} ray_arrays;

static scree_vec3 direction_of(const ray_arrays *view_rays, int i)
{
    return (scree_vec3){view_rays->x[i], view_rays->y[i], view_rays->z[i]};
}

/* x and y first hold positions in the picture, so that the second loop reads only contiguous arrays. */
static void make_rays(const scree_camera *camera, const scree_fragment_buffer *fragments,
                      ray_arrays *restrict view_rays)
{
    for (int i = 0; i < fragments->count; i++) {
        view_rays->x[i] = fragments->at[i].x;
        view_rays->y[i] = fragments->at[i].y;
        view_rays->depth[i] = fragments->at[i].nearest;
    }
    for (int i = 0; i < fragments->count; i++) {
        const scree_vec3 direction = scree_camera_ray(camera, view_rays->x[i], view_rays->y[i]).direction;
        view_rays->x[i] = direction.x;
        view_rays->y[i] = direction.y;
        view_rays->z[i] = direction.z;
        view_rays->horizontal[i] = scree_horizontal_length(direction);
    }
}

/* Traces the fragments whose depth is known only within bounds. */
static void trace_unknown_depths(const scree_scenery *s, const scree_fragment_buffer *fragments, ray_arrays *view_rays)
{
    scree_ray rays[SCREE_PACKET_RAYS];
    float depths[SCREE_PACKET_RAYS];
    int which[SCREE_PACKET_RAYS], count = 0;
    for (int i = 0; i < fragments->count; i++)
        if (fragments->at[i].nearest < fragments->at[i].farthest) {
            rays[count] = (scree_ray){s->camera.eye, direction_of(view_rays, i)};
            depths[count] = view_rays->depth[i];
            which[count++] = i;
        }
    if (count)
        scree_ground_trace(&s->ground, rays, count, depths);
    for (int k = 0; k < count; k++)
        view_rays->depth[which[k]] = scree_minf(depths[k], fragments->at[which[k]].farthest);
}

static void find_hits(const scree_scenery *s, const ray_arrays *view_rays, int count, scree_ground_hit *restrict hits)
{
    const scree_lod_rings *rings = &s->ground.rings;
    ring_location locations[SCREE_PACKET_RAYS];
    for (int i = 0; i < count; i++) {
        const scree_vec3 at = scree_add_scaled(s->camera.eye, direction_of(view_rays, i), view_rays->depth[i]);
        hits[i].at = at;
        const float map_distance = view_rays->depth[i] * view_rays->horizontal[i];
        const int index = scree_lod_index(rings, map_distance);
        locations[i] = (ring_location){index, scree_lod_locate(&rings->at[index], at.x, at.y), map_distance};
    }
    for (int i = 0; i < count; i++)
        read_light(s, locations[i].index, locations[i].position, locations[i].map_distance, &hits[i]);
    for (int i = 0; i < count; i++) {
        const scree_lod_ring *ring = &rings->at[locations[i].index];
        hits[i].normal = scree_ground_normal(ring, locations[i].position);
        hits[i].at.z = scree_lod_read(ring, ring->values, locations[i].position);
        hits[i].bump_height = 0;
        hits[i].ring = locations[i].index;
        hits[i].distance = view_rays->depth[i];
        hits[i].water = scree_maxf(s->ground.sea - hits[i].at.z, 0) +
                        scree_ground_layer(&s->ground.water, locations[i].index, locations[i].position);
    }
    for (int i = 0; i < count; i++)
        hits[i].rubble = s->materials.texture > 0 ? rubble_at(s, &hits[i], locations[i].position) : 0;
}

void scree_fragments_shade(const scree_scenery *scenery, scree_fragment_buffer *fragments)
{
    const int count = fragments->count;
    ray_arrays view_rays;
    scree_ground_hit hits[SCREE_PACKET_RAYS];
    scree_vec3 albedos[SCREE_PACKET_RAYS];
    if (count <= 0)
        return;
    make_rays(&scenery->camera, fragments, &view_rays);
    trace_unknown_depths(scenery, fragments, &view_rays);
    find_hits(scenery, &view_rays, count, hits);
    scree_ground_albedos(&scenery->materials, hits, count, albedos);
    for (int i = 0; scenery->trees && i < count; i++)
        scree_forest_shade_ground(scenery, view_rays.depth[i], &hits[i], &albedos[i]);
    for (int i = 0; i < count; i++) {
        const scree_fragment *fragment = &fragments->at[i];
        scree_vec3 colour = land_colour(&scenery->sky, &hits[i], albedos[i]);
        if (hits[i].water > 0 && !fragments->mirrored)
            colour =
                scree_water_colour(scenery, &hits[i], direction_of(&view_rays, i), fragment->x, fragment->y, colour);
        *fragment->pixel = scree_add(*fragment->pixel, scree_multiply(fragment->share, colour));
    }
    fragments->count = 0;
}
