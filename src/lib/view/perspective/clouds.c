/* Volumetric clouds. A cloud is where its field exceeds a threshold, which `cover` sets. The threshold rises above
 * and below a level near the layer's base, so the more the field exceeds it, the taller the cloud stands: a heap on
 * a nearly flat bottom. A little 3-D noise rounds its sides into puffs. A ray gathers light in steps through the
 * layer, and each step is shaded by the cloud that lies towards the sun.
 *
 * Shadows follow Colonna's method: the layer as it will be a moment later is laid on the ground as a texture. */

#include "view/perspective/clouds.h"

#include "core/hash.h"

#include <string.h>

static const scree_param params[] = {
    {SCREE_PARAM(scree_cloud_options, layer), .initial = "field",
     .help = "the field that gives the clouds their shape"},
    {SCREE_PARAM(scree_cloud_options, altitude), .initial = "0.4", .min = -10, .max = 10,
     .help = "of the base, over the land's mean height, as a share of the width"},
    {SCREE_PARAM(scree_cloud_options, cover), .initial = "0.4", .min = 0, .max = 1,
     .help = "the share of the land that has cloud above it"},
    {SCREE_PARAM(scree_cloud_options, thickness), .initial = "0.1", .min = 0.001, .max = 1,
     .help = "from the base to the tallest tops, as a share of the width"},
    {SCREE_PARAM(scree_cloud_options, opacity), .initial = "1", .min = 0, .max = 1,
     .help = "1 for solid heaps, 0.2 for a veil"},
    {SCREE_PARAM(scree_cloud_options, shadow), .initial = "0.8", .min = 0, .max = 1,
     .help = "the share of the sunlight that solid cloud keeps from the ground"},
    {SCREE_PARAM(scree_cloud_options, lead), .initial = "0.5", .min = -1000, .max = 1000,
     .help = "the shadow is the layer this many frames later"},
    {0},
};

const scree_table scree_cloud_table = {params, sizeof(scree_cloud_options)};

enum { LATTICE = 16 }; /* the side of the puffs' lattice, which repeats */
enum { CORNERS = 4 };  /* values stored for each vertex of the lattice */

static const float MAX_BODY_CELLS = 1200, MAX_SHADE_CELLS = 600; /* in a ring's radius */
static const float LOWEST_ALTITUDE = -10;                        /* the least that the key allows */

static const float PUFFINESS = 0.45F; /* the noise's amplitude, in standard deviations of the field */
static const float WAIST = 0.2F;      /* where a cloud is widest, as a share of the layer's thickness */
static const float TALLEST = 2.4F;    /* the excess, in deviations, of a cloud that fills the layer */
static const float EXTINCTION = 70;   /* the optical depth across the layer, for an excess of 1 */
/* The most optical depth in one step; an edge must take several steps, or they would show. */
static const float MAX_STEP_DEPTH = 3;
static const float SAME_LIGHT = 0.08F; /* steps that together hide no more than this share one shading */
static const float OPAQUE = 0.03F;     /* a ray stops when only this much shows through */

/* The logistic distribution's quantile approximates the normal distribution's. */
double scree_cloud_threshold(double cover)
{
    const double share = scree_clamp(cover, 1e-6, 1 - 1e-6);
    return 0.41 * scree_log2((1 - share) / share);
}

static void set_threshold(scree_lod_rings *rings, double cover)
{
    scree_range range = rings->at->port->description.range;
    double deviation = (range.high - range.low) / SCREE_DEVIATIONS_IN_RANGE;
    rings->zero = (range.low + range.high) / 2 + deviation * scree_cloud_threshold(cover);
    rings->scale = 1 / deviation;
}

/* Each vertex is stored with the three that follow it on y and z, so that `noise` interpolates four values at once. */
static const float *make_puffs(uint64_t seed, scree_arena *arena)
{
    float *puffs = scree_arena_raw(arena, CORNERS * LATTICE * LATTICE * LATTICE, sizeof *puffs);
    for (uint64_t n = 0; puffs && n < CORNERS * LATTICE * LATTICE * LATTICE; n++) {
        uint64_t x = n / CORNERS, y = x / LATTICE + n % 2, z = x / LATTICE / LATTICE + n / 2 % 2;
        puffs[n] =
            (float)(2 * scree_hash_unit(seed, (z % LATTICE * LATTICE + y % LATTICE) * LATTICE + x % LATTICE) - 1);
    }
    return puffs;
}

bool scree_cloud_place(scree_cloud *cloud, const scree_cloud_options *options, scree_node *node, scree_builder *builder,
                       const scree_camera *camera, const scree_lod_request *land)
{
    *cloud = (scree_cloud){.base = (float)options->altitude,
                           .thickness = (float)options->thickness,
                           .opacity = (float)options->opacity,
                           .shadow = (float)(options->shadow * options->opacity)};
    cloud->puffs = make_puffs(scree_hash_text(node->seed, options->layer), builder->arena);
    if (!cloud->puffs)
        return scree_no_memory(builder->error);
    scree_lod_request body = {.key = "clouds",
                              .name = options->layer,
                              .near = 2 * land->near,
                              .far = 3 * land->far,
                              .drop = land->drop - LOWEST_ALTITUDE,
                              .cells = scree_minf(land->cells / 2, MAX_BODY_CELLS)};
    if (!scree_lod_place(&cloud->body, node, builder, camera, &body))
        return false;
    double lead = cloud->body.at->port->node->moves ? options->lead : 0;
    scree_lod_request shade = {.key = "clouds",
                               .name = options->layer,
                               .lead = lead,
                               .near = land->near,
                               .far = land->far,
                               .drop = land->drop,
                               .cells = scree_minf(land->cells / 4, MAX_SHADE_CELLS)};
    if (!scree_lod_place(&cloud->shade, node, builder, camera, &shade))
        return false;
    set_threshold(&cloud->body, options->cover);
    set_threshold(&cloud->shade, options->cover);
    return true;
}

/* How far inside the cloud a place is, in standard deviations of the field. It is negative outside. */
static inline float excess(const scree_cloud *cloud, const scree_lod_ring *ring, scree_vec3 at)
{
    float level = (at.z - cloud->base) / cloud->thickness - WAIST;
    float out = level * (level < 0 ? -1 / WAIST : 1 / (1 - WAIST));
    return scree_minf(scree_lod_value(ring, at.x, at.y), TALLEST) - TALLEST * out * (0.3F + 0.7F * out);
}

/* Trilinear noise from -1 to 1, with cells of size 1. */
static inline float noise(const float *puffs, scree_vec3 at)
{
    enum { BITS = 12, ONE = 1 << BITS, LAST = LATTICE - 1 }; /* in fixed point */
    const uint64_t x = (uint64_t)(int64_t)(at.x * ONE), y = (uint64_t)(int64_t)(at.y * ONE),
                   z = (uint64_t)(int64_t)(at.z * ONE);
    const float *row = puffs + CORNERS * LATTICE * ((z >> BITS & LAST) * LATTICE + (y >> BITS & LAST));
    const float *west = row + CORNERS * (x >> BITS & LAST), *east = row + CORNERS * (((x >> BITS) + 1) & LAST);
    const float across = (float)(x % ONE) / ONE, down = (float)(y % ONE) / ONE, up = (float)(z % ONE) / ONE;
    float edges[CORNERS];
    for (int e = 0; e < CORNERS; e++)
        edges[e] = scree_mix(west[e], east[e], across);
    return scree_mix(scree_mix(edges[0], edges[2], up), scree_mix(edges[1], edges[3], up), down);
}

/* One layer, as one ray passes through it. */
typedef struct {
    const scree_cloud *cloud;
    const scree_lod_ring *ring;
    float puffiness; /* the noise's amplitude, which fades where steps are too long to follow the puffs */
} march_step;

/* The excess with two octaves of noise added. The noise's lattice is rotated, so that none of its planes is level. */
static inline float excess_with_noise(const march_step *p, scree_vec3 at)
{
    float inside = excess(p->cloud, p->ring, at);
    if (p->puffiness <= 0 || inside < -p->puffiness)
        return inside;
    scree_vec3 turned = {2 * at.x + 2 * at.y - at.z, 2 * at.x - at.y + 2 * at.z, 2 * at.y + 2 * at.z - at.x};
    turned = scree_scale(turned, 2.2F / p->cloud->thickness);
    return inside + p->puffiness * (0.62F * noise(p->cloud->puffs, turned) +
                                    0.38F * noise(p->cloud->puffs, scree_scale(turned, 2.7F)));
}

/* The light that a place in a cloud sends to the eye. The cloud's depth towards the sun is estimated from two
 * samples. Light that has been scattered many times reaches far deeper than the direct beam, so the sun fades
 * slowly. */
static scree_vec3 scattered_light(const march_step *p, const scree_sky *sky, scree_vec3 at, float inside,
                                  float forward_scatter)
{
    const scree_cloud *cloud = p->cloud;
    float near = excess_with_noise(p, scree_add_scaled(at, sky->sun, 0.1F * cloud->thickness));
    float far = excess(cloud, p->ring, scree_add_scaled(at, sky->sun, 0.45F * cloud->thickness));
    float depth = (1.3F * scree_maxf(near - inside / 2 + 0.2F, 0) + 1.4F * scree_maxf(far + 0.1F, 0)) * cloud->opacity *
                  cloud->opacity;
    float sun = 0.6F * forward_scatter * scree_fast_exp_minus(1.5F * depth) + 0.2F / (1 + depth);
    float height = (at.z - cloud->base) / cloud->thickness;
    return scree_add_scaled(scree_scale(sky->horizon, 0.36F + 0.25F * height), sky->sunlight, sun);
}

/* The distance at which the next step ends. Steps are longer far outside a cloud. They end at multiples of a power
 * of two, so neighbouring rays sample a cloud at the same distances and it shows no ripples. */
static inline float next_stop(float along, float least, float longest, float inside)
{
    float unit = scree_floor_power_of_two(least + 1e-5F * along);
    if (inside < -PUFFINESS)
        along += scree_minf(-4 * (inside + PUFFINESS) * least, longest);
    return (float)(int32_t)(along / unit + 1) * unit;
}

/* Marches a ray from `along` to `end`. It adds to `*middle` each step's distance, weighted by the opacity that the
 * step contributes. */
static scree_cloud_light march(const scree_cloud *cloud, const scree_sky *sky, scree_ray ray, float along, float end,
                               float *middle)
{
    const float horizontal = scree_horizontal_length(ray.direction);
    const float longest = cloud->thickness / (6 * fabsf(ray.direction.z) + 1e-3F);
    const float forward_scatter =
        1 + 1.5F * scree_fast_exp_minus(6 * scree_maxf(1 - scree_dot(ray.direction, sky->sun), 0));
    const float extinction = EXTINCTION * cloud->opacity * cloud->opacity * cloud->opacity / cloud->thickness;
    /* Thin cloud has no sharp edges, so its steps can be longer. */
    const float stride = scree_clampf(0.45F / cloud->opacity, 1, 3);
    scree_cloud_light cloud_light = {.transmittance = 1};
    scree_vec3 light = {0};
    float unlit = INFINITY; /* the opacity gathered since `light` was computed */
    while (along < end && cloud_light.transmittance > OPAQUE) {
        const float least = scree_minf(0.0035F * along + 0.028F * cloud->thickness, longest / 3);
        const march_step p = {cloud, &cloud->body.at[scree_lod_index(&cloud->body, along * horizontal)],
                              PUFFINESS * scree_minf(1.5F - 4.5F * least / cloud->thickness, 1)};
        const scree_vec3 at = scree_ray_at(ray, along);
        const float inside = excess_with_noise(&p, at);
        const float next = scree_minf(next_stop(along, stride * least, longest, inside), end);
        if (inside > 0) {
            float depth = scree_minf(extinction * (next - along), MAX_STEP_DEPTH) * inside * inside / (inside + 0.1F);
            float taken = cloud_light.transmittance * (1 - scree_fast_exp_minus(depth));
            unlit += taken;
            if (unlit > SAME_LIGHT) {
                light = scattered_light(&p, sky, at, inside, forward_scatter);
                unlit = 0;
            }
            cloud_light = (scree_cloud_light){scree_add_scaled(cloud_light.light, light, taken),
                                              cloud_light.transmittance - taken};
            *middle += taken * along;
        }
        along = next;
    }
    return cloud_light;
}

/* What one layer does to a ray, with the fog between the eye and the cloud's mean distance applied. */
static scree_cloud_light trace_layer(const scree_cloud *cloud, const scree_sky *sky, scree_ray ray, float distance,
                                     scree_vec3 air)
{
    const float rise = copysignf(scree_maxf(fabsf(ray.direction.z), 1e-6F), ray.direction.z);
    const float bottom = (cloud->base - ray.from.z) / rise, top = bottom + cloud->thickness / rise;
    const float world_radius = scree_lod_outer_radius(&cloud->body), start = scree_maxf(scree_minf(bottom, top), 0);
    const float end = scree_minf(scree_minf(scree_maxf(bottom, top), distance),
                                 world_radius / scree_horizontal_length(ray.direction));
    float middle = 0;
    scree_cloud_light cloud_light =
        start < end ? march(cloud, sky, ray, start, end, &middle) : (scree_cloud_light){.transmittance = 1};
    float opacity = 1 - cloud_light.transmittance;
    if (opacity <= 0)
        return (scree_cloud_light){.transmittance = 1};
    scree_vec3 transmittance = scree_sky_transmittance(sky, ray, middle / opacity, world_radius);
    scree_vec3 light = scree_seen_through(scree_scale(cloud_light.light, 1 / opacity), transmittance, air);
    opacity = scree_minf(opacity / (1 - OPAQUE), 1);
    return (scree_cloud_light){scree_scale(light, opacity), 1 - opacity};
}

scree_cloud_light scree_clouds_trace(const scree_cloud *clouds, int count, const scree_sky *sky, scree_ray ray,
                                     float distance, scree_vec3 air)
{
    scree_cloud_light all = {.transmittance = 1};
    for (int i = 0; i < count && all.transmittance > 0; i++) {
        scree_cloud_light one = trace_layer(&clouds[ray.direction.z > 0 ? i : count - 1 - i], sky, ray, distance, air);
        all = (scree_cloud_light){scree_add_scaled(all.light, one.light, all.transmittance),
                                  all.transmittance * one.transmittance};
    }
    return all;
}

float scree_clouds_sunlight(const scree_cloud *clouds, int count, scree_vec3 at, float map_distance)
{
    float sunlight = 1;
    for (const scree_cloud *cloud = clouds; cloud < clouds + count; cloud++) {
        float over = scree_lod_value(&cloud->shade.at[scree_lod_index(&cloud->shade, map_distance)], at.x, at.y);
        float beneath = scree_smoothstep(cloud->base + cloud->thickness, cloud->base, at.z);
        sunlight *= 1 - cloud->shadow * beneath * scree_smoothstep(-0.1F, 0.5F, over);
    }
    return sunlight;
}
