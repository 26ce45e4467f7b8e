/* Worley's cellular noise, and rocks cut from its Voronoi cells. Each square of a lattice holds one site, and a
 * sample belongs to the nearest. The sample's own square and the one beside it each hold a site less than two
 * squares away, so the nearest two sites are among the 5 by 5 squares around it.
 *
 * A rock is its cell, shrunk back from the borders and rounded at the corners, with a top made of a few tilted
 * facets. Each finer mesh has smaller rocks, which show wherever they stand higher. */

#include "method/support/common_keys.h"
#include "method/support/voronoi_sites.h"
#include "method/wave/sinusoids.h"

/* The squares that are searched for sites. */
enum { SEARCH_RADIUS = 2, SEARCH_SIDE = 2 * SEARCH_RADIUS + 1, NEIGHBOURS = SEARCH_SIDE * SEARCH_SIDE };
enum { FACETS = 7, DEFAULT_ROCK_MESHES = 4 };

static const double RISE_PER_CELL = 0.45; /* the height of the range, in widths of the coarsest cells */

/* These stretch and shift the rocks' heights, which start at 0, to fill the range of -1 to 1. */
static const float ROCK_SCALE = 1.9F, GROUND_DEPTH = 0.9F;

static const double RATIO = 2.3; /* from one mesh to the next; not whole, so that their squares do not line up */

typedef struct {
    enum { ROCKS, DISTANCE, BORDERS, TILES } kind;
    double cell, jitter, cover, hurst, amplitude;
    int64_t meshes;
} options;

typedef struct {
    scree_sinusoids roughness; /* a fine texture that is added to the rocks and the ground */
} state;

static const scree_param params[] = {
    {SCREE_PARAM(options, kind), .initial = "rocks", .words = "rocks distance borders tiles",
     .help = "boulders, the distance to the nearest site, how much farther the next is, or a level for each cell"},
    {SCREE_PARAM(options, cell), .initial = "0.16", .min = 1e-4, .max = 100,
     .help = "size of the coarsest cells, in world units"},
    {SCREE_PARAM(options, meshes), .initial = "auto", .words = "auto", .min = 1, .max = 12,
     .help = "how many ever finer meshes of cells; auto is 4 for rocks, and 1 for the rest"},
    {SCREE_PARAM(options, jitter), .initial = "1", .min = 0, .max = 1,
     .help = "how far the sites stray; 0 makes square cells"},
    {SCREE_PARAM(options, cover), .initial = "0.5", .min = 0, .max = 1,
     .help = "the share of the coarsest cells that hold a rock"},
    SCREE_HURST_KEY(options),
    SCREE_AMPLITUDE_KEY(options),
    {0},
};

static bool prepare(scree_node *node, scree_builder *builder)
{
    const options *o = node->options;
    const scree_sinusoid_recipe roughness = {
        .count = 64, .wavelength = o->cell / 2, .octaves = 5, .spread = 90, .hurst = 1, .deviation = 0.016, .rank = -1};
    scree_set_amplitude(node, o->amplitude);
    node->ports[0].description.rise = RISE_PER_CELL * o->cell;
    if (!scree_need_surface(node, builder))
        return false;
    state *s = scree_node_state(node, builder, sizeof *s);
    return s && scree_sinusoids_make(&s->roughness, roughness, node, builder);
}

/* The sites around one square, with positions measured from its north-west corner. */
typedef struct {
    float x[NEIGHBOURS], y[NEIGHBOURS];
    uint64_t keys[NEIGHBOURS];
} neighbours;

static void gather_sites(neighbours *near, const scree_node *node, int rank, int64_t column, int64_t row)
{
    const double jitter = ((const options *)node->options)->jitter;
    for (int k = 0; k < NEIGHBOURS; k++) {
        const int east = k % SEARCH_SIDE - SEARCH_RADIUS, south = k / SEARCH_SIDE - SEARCH_RADIUS;
        const scree_cell_site site = scree_cell_site_of(node->seed, rank, column + east, row + south, jitter);
        near->x[k] = site.x + (float)east;
        near->y[k] = site.y + (float)south;
        near->keys[k] = site.key;
    }
}

/* A sample's position in its square, and how far it is from each of the sites around. */
typedef struct {
    float x, y;
    float squared[NEIGHBOURS];
    int nearest;
} site_distances;

static void measure_distances(site_distances *p, const neighbours *near)
{
    for (int k = 0; k < NEIGHBOURS; k++)
        p->squared[k] = (near->x[k] - p->x) * (near->x[k] - p->x) + (near->y[k] - p->y) * (near->y[k] - p->y);
    float least = INFINITY;
    for (int k = 0; k < NEIGHBOURS; k++)
        if (p->squared[k] < least) {
            least = p->squared[k];
            p->nearest = k;
        }
}

static float second_distance(const site_distances *p)
{
    float least = INFINITY;
    for (int k = 0; k < NEIGHBOURS; k++)
        least = k == p->nearest ? least : scree_minf(least, p->squared[k]);
    return sqrtf(least);
}

/* A smooth minimum of the distances d to the cell's borders: (Σ d^-4)^(-1/4). It is smaller where two borders are
 * near, which rounds the corners. The border with a site at a distance a from the nearest one lies at d = (the
 * difference of the sample's squared distances to the two) / 2a. */
static float border_distance(const site_distances *p, const neighbours *near)
{
    const float x = near->x[p->nearest], y = near->y[p->nearest], least = p->squared[p->nearest];
    float terms[NEIGHBOURS], sum = 0;
    for (int k = 0; k < NEIGHBOURS; k++) {
        const float apart = (near->x[k] - x) * (near->x[k] - x) + (near->y[k] - y) * (near->y[k] - y);
        const float lead = p->squared[k] - least, closeness = 4 * apart / (lead * lead + 1e-12F);
        terms[k] = closeness * closeness;
    }
    for (int k = 0; k < NEIGHBOURS; k++)
        sum += terms[k];
    return 1 / sqrtf(sqrtf(sum));
}

/* Reads a hash as four 16-bit numbers, and returns one of them as a fraction from 0 to 1. */
static float hash_fraction(uint64_t bits, int part)
{
    return (float)(bits >> 16 * part & 0xFFFF) / 0x10000;
}

/* The height of a rock's top at (x, y) from its site: the lowest of some planes with random slopes. */
static float top_at(uint64_t key, float x, float y)
{
    float top = INFINITY;
    for (int k = 0; k < FACETS; k++) {
        const uint64_t bits = scree_hash(key, (uint64_t)k);
        const float east = 2 * hash_fraction(bits, 0) - 1, south = 2 * hash_fraction(bits, 1) - 1;
        top = scree_minf(top, 0.5F + 0.4F * (east * east + south * south) + 1.5F * (east * x + south * y));
    }
    return top;
}

/* The height of the rock, from 0 to about 1: the lower of its steep side and its top. The site's hash decides
 * whether there is a rock, how far it is set back from the borders, and how tall it is. */
static float rock_at(const site_distances *p, const neighbours *near, float cover, float roughness)
{
    const uint64_t key = near->keys[p->nearest];
    if (hash_fraction(key, 0) >= cover)
        return 0;
    const float depth = border_distance(p, near) - 0.01F - 0.07F * hash_fraction(key, 1) + 0.25F * roughness;
    const float side = 2 * sqrtf(scree_maxf(depth, 0) + 0.001F) - 2 * sqrtf(0.001F);
    const float top = top_at(key, p->x - near->x[p->nearest], p->y - near->y[p->nearest]) + roughness;
    return (0.75F + 0.55F * hash_fraction(key, 2)) * scree_maxf(scree_minf(side, top), 0);
}

static int64_t count_meshes(const options *o)
{
    if (o->meshes != SCREE_WORD)
        return o->meshes;
    return o->kind == ROCKS ? DEFAULT_ROCK_MESHES : 1;
}

static float value_at(const options *o, const site_distances *p, const neighbours *near, float cover, float roughness)
{
    switch (o->kind) {
    case DISTANCE:
        return 2 * sqrtf(p->squared[p->nearest]) - 1;
    case BORDERS:
        return 2 * (second_distance(p) - sqrtf(p->squared[p->nearest])) - 1;
    case TILES:
        return 2 * hash_fraction(near->keys[p->nearest], 0) - 1;
    default:
        return rock_at(p, near, cover, roughness);
    }
}

/* Computes one mesh along a span. `step` is the distance between samples, in squares. The finer the mesh, the more
 * of its cells hold a rock. */
static void make_mesh(const scree_node *node, int rank, double step, scree_row_span span, const float *roughness,
                      float *values)
{
    const options *o = node->options;
    const float cover = (float)(1 - (1 - o->cover) / (1 + rank * o->cover));
    const double row = floor(span.y * step);
    double gathered = (double)NAN;
    neighbours near = {0};
    site_distances p = {.y = (float)(span.y * step - row)};
    for (int i = 0; i < SCREE_SPAN_WIDTH; i++) {
        const double x = (span.x + i) * step, column = floor(x);
        if (column != gathered)
            gather_sites(&near, node, rank, (int64_t)column, (int64_t)row);
        gathered = column;
        p.x = (float)(x - column);
        measure_distances(&p, &near);
        values[i] = value_at(o, &p, &near, cover, roughness[i]);
    }
}

/* Combines the meshes. A mesh fades out as its cells shrink from three samples to one, where it would be mere noise. */
static void fill_span(const scree_node *node, scree_row_span span, float samples[SCREE_SPAN_WIDTH])
{
    const options *o = node->options;
    const bool rocks = o->kind == ROCKS;
    const int64_t meshes = count_meshes(o);
    const float shrink = (float)scree_pow(RATIO, -o->hurst);
    float roughness[SCREE_SPAN_WIDTH] = {0}, sums[SCREE_SPAN_WIDTH] = {0}, weight = 1;
    if (rocks)
        scree_sinusoids_sum(&((const state *)node->state)->roughness, span, 0, roughness);
    double step = 1 / (o->cell * (double)node->grid.width);
    for (int rank = 0; rank < meshes && step < 1; rank++) {
        const float share = weight * scree_smoothstep(1, 1.0F / 3, (float)step);
        float values[SCREE_SPAN_WIDTH];
        make_mesh(node, rank, step, span, roughness, values);
        for (int i = 0; i < SCREE_SPAN_WIDTH; i++)
            sums[i] = rocks ? scree_maxf(sums[i], share * values[i]) : sums[i] + share * values[i];
        step *= RATIO;
        weight *= shrink;
    }
    for (int i = 0; i < SCREE_SPAN_WIDTH; i++)
        samples[i] = (float)o->amplitude * (rocks ? ROCK_SCALE * sums[i] + roughness[i] - GROUND_DEPTH : sums[i]);
}

static bool fill(const scree_node *node, const scree_scene *scene, scree_patch patch)
{
    (void)scene;
    return scree_fill_spans(node, patch, 0, fill_span);
}

const scree_op scree_cellular = {
    .name = "cellular",
    .help = "Voronoi cells: rocks, or Worley's noise",
    .role = SCREE_METHOD,
    .table = {params, sizeof(options)},
    .prepare = prepare,
    .fill = fill,
};
