/* Cuts a channel wherever enough land drains through, and fills it with water. Width grows as the square root of the
 * flow, and depth more slowly (Leopold and Maddock, 1953). A river's surface never climbs: it cuts through a low sill,
 * and ponds behind a high one. */

#include "core/maths.h"
#include "step/hydrology/drainage.h"

typedef struct {
    double area, width, depth, gorge;
    scree_reals sea;
} options;

static const scree_param params[] = {
    {SCREE_PARAM(options, area), .initial = "0.001", .min = 1e-6, .max = 1,
     .help = "the land that feeds a river's source, as a share of the unit square; less makes more rivers"},
    {SCREE_PARAM(options, width), .initial = "0.006", .min = 0, .max = 0.05,
     .help = "of a river that drains a tenth of the unit square"},
    {SCREE_PARAM(options, depth), .initial = "0.005", .min = 0.0001, .max = 0.2,
     .help = "of that river, as a share of the field's range"},
    {SCREE_PARAM(options, gorge), .initial = "0.02", .min = 0.005, .max = 1,
     .help = "the deepest cut through a sill, as a share of the range; behind a higher one is a lake"},
    SCREE_SEA_KEY(options),
    {0},
};

static const float RIPPLE = 0.002F;      /* as a share of the range; less than any `gorge`, so that it dams no pond */
static const float MIN_RADIUS = 0.75F;   /* the least radius, in samples, that leaves no gap in a diagonal channel */
static const float BANK_WIDTH = 0.004F;  /* in world units; a bank is as wide as this plus the channel's radius */
static const float FREEBOARD = 1e-4F;    /* how far a bed stays above sea level, as a share of the range */
static const double ROUTING_SHARE = 0.7; /* of the step's time */

typedef struct {
    const scree_terrain *terrain;
    const options *options;
    scree_drainage drainage;
    float *water, *flow;
    float *surface;    /* first the heights that water is routed over, and later the rivers' water level */
    float *lake_depth; /* the depth of lakes, which rivers leave as they are */
    int32_t *upstream; /* the neighbour that brings the largest river in, or -1 */
} network;

typedef struct {
    float x, y;
} vec2;

/* A river's cross-section at a sample. Lengths are in samples, and heights in the field's units. */
typedef struct {
    vec2 at;
    float radius, surface, depth;
} cross_section;

static bool prepare(scree_node *node, scree_builder *builder)
{
    const size_t network_bytes = 2 * sizeof(float) + sizeof(int32_t); /* surface, lake_depth and upstream */
    return scree_terrain_prepare(node, builder, (double)(SCREE_DRAINAGE_BYTES + network_bytes));
}

static vec2 position_of(const scree_terrain *t, int32_t index)
{
    const int32_t x = index % t->width, y = index / t->width;
    return (vec2){(float)x, (float)y};
}

/* Makes the surface to route over: the ground, its lakes, and three octaves of faint noise, which make a river wind
 * where the land is flat. */
static void make_surface(const void *data, int64_t first, int64_t last, scree_neighbours neighbours)
{
    (void)neighbours;
    const network *n = data;
    const scree_terrain *t = n->terrain;
    for (int32_t i = (int32_t)first; i < last; i++) {
        float noise = 0.5F * scree_terrain_noise(t, 29, i) + 0.35F * scree_terrain_noise(t, 71, i) +
                      0.15F * scree_terrain_noise(t, 173, i);
        n->lake_depth[i] = scree_maxf(n->water[i], 0);
        n->surface[i] = t->ground[i] + n->lake_depth[i] + RIPPLE * t->span * noise;
    }
}

static bool is_river(const network *n, int32_t index)
{
    return n->flow[index] >= (float)n->options->area;
}

/* A river cuts at most `gorge` into a depression's sill. If it runs lower than that inside, it ponds up to the cut. */
static void flood_ponds(const network *n)
{
    const scree_terrain *t = n->terrain;
    const int32_t *order = n->drainage.order;
    for (scree_depression depression = {0}; scree_next_depression(&n->drainage, t, n->surface, &depression);) {
        const float level = depression.level - (float)n->options->gorge * t->span;
        bool fed = false;
        for (int32_t rank = depression.first; rank < depression.last; rank++)
            fed |= is_river(n, order[rank]) && t->ground[order[rank]] < level;
        for (int32_t rank = depression.first; fed && rank < depression.last; rank++) {
            int32_t i = order[rank];
            n->water[i] = n->lake_depth[i] = scree_maxf(level - t->ground[i], n->lake_depth[i]);
        }
    }
}

/* Follows the rivers downstream, to give each a water level that never rises, and to find its main tributary. */
static bool find_water_levels(const network *n)
{
    const scree_terrain *t = n->terrain;
    for (int32_t i = 0; i < t->count; i++) {
        n->surface[i] = scree_maxf(t->ground[i] + n->lake_depth[i], t->sea);
        n->upstream[i] = -1;
    }
    for (int32_t rank = t->count; rank-- > 0;) {
        if (!scree_terrain_check_cancel(t, rank))
            return false;
        int32_t i = n->drainage.order[rank], next = n->drainage.receiver[i];
        if (next == i || !is_river(n, i))
            continue;
        if (n->lake_depth[next] == 0)
            n->surface[next] = scree_minf(n->surface[i], n->surface[next]);
        if (n->upstream[next] < 0 || n->flow[i] > n->flow[n->upstream[next]])
            n->upstream[next] = i;
    }
    return true;
}

/* A difference of more than 1 between neighbours' coordinates crosses the seam of a wrapped field, the other way. */
static float unwrap(float difference)
{
    return fabsf(difference) > 1 ? -copysignf(1, difference) : difference;
}

/* The step from a sample to its neighbour. */
static vec2 step_to(const scree_terrain *t, int32_t from, int32_t to)
{
    const vec2 a = position_of(t, from), b = position_of(t, to);
    return (vec2){unwrap(b.x - a.x), unwrap(b.y - a.y)};
}

/* The section is moved a little towards the samples upstream and downstream, which rounds the grid's corners. A stream
 * that is too narrow for the grid is made shallower instead. `size` is 1 for the river that `width` and `depth`
 * describe, which drains a tenth of the unit square. */
static cross_section cross_section_at(const network *n, int32_t index, vec2 at)
{
    const scree_terrain *t = n->terrain;
    if (n->upstream[index] >= 0) {
        vec2 up = step_to(t, index, n->upstream[index]), down = step_to(t, index, n->drainage.receiver[index]);
        at = (vec2){at.x + (up.x + down.x) / 4, at.y + (up.y + down.y) / 4};
    }
    const float size = sqrtf(scree_minf(n->flow[index], 1) * 10);
    const float radius = (float)n->options->width / 2 * size * (float)t->width;
    const float depth = (float)n->options->depth * t->span * sqrtf(size);
    return (cross_section){at, scree_maxf(radius, MIN_RADIUS), n->surface[index],
                           depth * scree_clampf(radius / MIN_RADIUS, 0.25F, 1)};
}

/* Lowers one sample, `distance` from the river's centre line. The bed is a parabola. Beyond it the banks are lowered
 * towards the water, less and less out to `bank_radius`. */
static void cut_sample(const network *n, int32_t index, cross_section s, float distance, float bank_radius)
{
    float *ground = &n->terrain->ground[index];
    const float shore = n->terrain->sea + FREEBOARD * n->terrain->span; /* a bed under the sea would move the coast */
    if (n->lake_depth[index] > 0 || !(*ground > n->terrain->sea) || distance >= bank_radius)
        return;
    const float radii = distance / s.radius, depth = scree_maxf(s.depth * (1 - radii * radii), 0);
    const float bank = scree_maxf(distance - s.radius, 0) / (bank_radius - s.radius);
    const float rise = (float)n->options->gorge * n->terrain->span * bank * bank / (1.001F - bank);
    n->water[index] = scree_maxf(scree_clampf(s.surface - shore, depth / 4, depth), n->water[index]);
    *ground = scree_minf(scree_maxf(s.surface - depth + rise, shore), *ground);
}

/* Cuts the channel from a sample to its receiver, by projecting each sample nearby onto that segment. */
static void cut_segment(const network *n, int32_t index)
{
    const scree_terrain *t = n->terrain;
    const int32_t next = n->drainage.receiver[index];
    const vec2 at = position_of(t, index), step = step_to(t, index, next);
    const cross_section a = cross_section_at(n, index, at),
                        b = cross_section_at(n, next, (vec2){at.x + step.x, at.y + step.y});
    const vec2 along = {b.at.x - a.at.x, b.at.y - a.at.y};
    const float bank_radius = 2 * a.radius + BANK_WIDTH * (float)t->width;
    const float length_squared = scree_maxf(along.x * along.x + along.y * along.y, 1e-6F);
    const int64_t extent = (int64_t)bank_radius + 2;
    for (int64_t y = (int64_t)at.y - extent; y <= (int64_t)at.y + extent; y++)
        for (int64_t x = (int64_t)at.x - extent; x <= (int64_t)at.x + extent; x++) {
            const int32_t sample = scree_terrain_index(t, x, y);
            if (sample < 0)
                continue;
            vec2 p = {(float)x - a.at.x, (float)y - a.at.y};
            const float share = scree_clampf((p.x * along.x + p.y * along.y) / length_squared, 0, 1);
            p = (vec2){p.x - share * along.x, p.y - share * along.y};
            cross_section s = a;
            s.surface = scree_mix(a.surface, scree_minf(b.surface, a.surface), share);
            cut_sample(n, sample, s, sqrtf(p.x * p.x + p.y * p.y), bank_radius);
        }
}

static bool cut_channels(const network *n)
{
    const scree_terrain *t = n->terrain;
    for (int32_t i = 0; i < t->count; i++) {
        if (!is_river(n, i) || !(n->surface[i] > t->sea))
            continue;
        if (!scree_check_cancel(t->scene->host, t->error))
            return false;
        cut_segment(n, i);
    }
    return true;
}

static bool add_rivers(const scree_terrain *t, const void *given, float *const *products)
{
    network n = {.terrain = t, .options = given, .water = products[0], .flow = products[1]};
    n.surface = scree_terrain_array(t, sizeof *n.surface);
    n.lake_depth = scree_terrain_array(t, sizeof *n.lake_depth);
    n.upstream = scree_terrain_array(t, sizeof *n.upstream);
    if (!scree_drainage_allocate(&n.drainage, t) || !scree_terrain_apply(t, make_surface, &n))
        return false;
    if (!scree_drainage_route(&n.drainage, t, n.surface, t->seed) || !scree_drainage_flow(&n.drainage, t, n.flow))
        return false;
    scree_terrain_progress(t, ROUTING_SHARE);
    flood_ponds(&n);
    return find_water_levels(&n) && cut_channels(&n);
}

static bool compute(const scree_node *node, scree_scene *scene, scree_store *store, scree_error *error)
{
    return scree_terrain_compute(node, scene, store, ((const options *)node->options)->sea, add_rivers, error);
}

const scree_op scree_rivers_step = {
    .name = "rivers",
    .help = "cuts rivers that widen on their way to the sea, a lake or the edge",
    .role = SCREE_STEP,
    .table = {params, sizeof(options)},
    .reach = SCREE_WHOLE,
    .products = "water flow",
    .uses = "water",
    .prepare = prepare,
    .compute = compute,
};
