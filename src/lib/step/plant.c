/* Plants a forest, and leaves the field as it is. This file finds which species each site suits, and plants/roulette.c
 * chooses among them. Near a limit of height or slope, or a glade, plants thin out and stay small, so that the forest
 * has no ruled edge. */

#include "core/hash.h"
#include "core/sea_level.h"
#include "plants/forest.h"

#include <string.h>

typedef struct {
    double spacing, cover, clustering;
    scree_reals sea;
    scree_rows species;
} options;

static const scree_param params[] = {
    {SCREE_PARAM(options, spacing), .initial = "0.003", .min = 0.0004, .max = 0.25,
     .help = "between plants, in world units; their heights follow it"},
    {SCREE_PARAM(options, cover), .initial = "0.7", .min = 0, .max = 1,
     .help = "about how much of the suitable land is wooded; the rest is glades"},
    {SCREE_PARAM(options, clustering), .initial = "2", .min = -1, .max = 16,
     .help = "the n in a species' chance, (1 / distance to its nearest plant)^n; 0 mixes them, and less scatters each"},
    SCREE_SEA_KEY(options),
    {SCREE_PARAM(options, species), .initial = "[]", .rows = &scree_species_table, .most = SCREE_MOST_SPECIES,
     .help = "a list of species; with none, a conifer, a broadleaf and a shrub"},
    {0},
};

enum { MOST_PLOTS = 1 << 24 };

static const double STRIDE = 1.0 / 256; /* slopes are taken this far to each side, whatever the size */
static const double GLADE = 0.07;       /* the width of the largest */
static const double THINNING = 0.03;    /* the share of the range over which plants thin out below a limit */

static bool prepare(scree_node *node, scree_builder *builder)
{
    const options *o = node->options;
    scree_forest *forest = scree_node_state(node, builder, sizeof *forest);
    if (!forest)
        return false;
    if (node->grid.depth > 1)
        return scree_spec_refuse(node->given, builder->error, "plant needs a surface, and this field is a volume");
    const double columns = ceil(1 / o->spacing);
    const double rows = ceil((double)node->grid.height / (double)node->grid.width / o->spacing);
    if (columns * rows > MOST_PLOTS)
        return scree_node_refuse(node, builder, "spacing",
                                 "there would be more plants than the limit of %d; raise `spacing`", MOST_PLOTS);
    *forest = (scree_forest){.spacing = o->spacing, .columns = (int64_t)columns, .rows = (int64_t)rows, node->seed};
    forest->species_count = scree_species_read(forest->species, o->species, o->spacing, node, builder);
    node->ports[1].range = (scree_range){0, forest->species_count};
    node->memory = columns * rows * (sizeof(scree_plant) + 1 + sizeof(int32_t));
    return forest->species_count > 0;
}

typedef struct {
    const scree_node *node;
    scree_forest *forest;
    const float *ground, *water;
    double sea;
} survey;

/* The four samples around a point. */
typedef struct {
    int64_t at[4];
    float across, down;
} square;

static square square_at(const scree_node *node, double x, double y)
{
    const int64_t width = node->grid.width, height = node->grid.height;
    const double u = scree_clamp(x * (double)width, 0, (double)width - 1);
    const double v = scree_clamp(y * (double)width, 0, (double)height - 1);
    const int64_t i = (int64_t)u, j = (int64_t)v, first = j * width + i;
    const int64_t east = i + 1 < width, south = j + 1 < height ? width : 0;
    return (square){
        {first, first + east, first + south, first + south + east}, (float)(u - (double)i), (float)(v - (double)j)};
}

static float ground_at(const survey *s, double x, double y)
{
    const square q = square_at(s->node, x, y);
    return scree_mix(scree_mix(s->ground[q.at[0]], s->ground[q.at[1]], q.across),
                     scree_mix(s->ground[q.at[2]], s->ground[q.at[3]], q.across), q.down);
}

static bool is_dry(const survey *s, double x, double y)
{
    const square q = square_at(s->node, x, y);
    bool dry = true;
    for (int i = 0; i < 4; i++)
        dry &= (double)s->ground[q.at[i]] > s->sea && !(s->water[q.at[i]] > 0);
    return dry;
}

/* As a tangent. The stencil moves inwards at the edges. */
static double slope_at(const survey *s, double x, double y)
{
    const scree_grid grid = s->node->grid;
    x = scree_clamp(x, STRIDE, (double)(grid.width - 1) / (double)grid.width - STRIDE);
    y = scree_clamp(y, STRIDE, (double)(grid.height - 1) / (double)grid.width - STRIDE);
    const double east = (double)(ground_at(s, x + STRIDE, y) - ground_at(s, x - STRIDE, y));
    const double south = (double)(ground_at(s, x, y + STRIDE) - ground_at(s, x, y - STRIDE));
    return sqrt(east * east + south * south) * scree_port_scale(s->node->input) / (2 * STRIDE);
}

static float value_noise(uint64_t key, double x, double y)
{
    const uint64_t i = (uint64_t)x, j = (uint64_t)y, above = scree_hash(key, j), below = scree_hash(key, j + 1);
    const float across = scree_smoothstep(0, 1, (float)(x - (double)i)),
                down = scree_smoothstep(0, 1, (float)(y - (double)j));
    return scree_mix(scree_mix((float)scree_hash_unit(above, i), (float)scree_hash_unit(above, i + 1), across),
                     scree_mix((float)scree_hash_unit(below, i), (float)scree_hash_unit(below, i + 1), across), down);
}

/* 1 in the woods and 0 in a glade. The easing spreads the noise about evenly over [0, 1]. */
static double woodedness(uint64_t key, double cover, double x, double y)
{
    const float noise =
        0.62F * value_noise(key, x / GLADE, y / GLADE) + 0.38F * value_noise(key + 1, 2.7 * x / GLADE, 2.7 * y / GLADE);
    return scree_clamp(5 * (1.2 * cover - (double)scree_smoothstep(0.16F, 0.84F, noise)), 0, 1);
}

/* 1 well within a species' limits, and 0 or less beyond them. It is NaN by a void. */
static double vigour_of(const scree_species *species, scree_range range, double value, double slope)
{
    const double band = fmin(THINNING * (range.high - range.low), (species->highest - species->lowest) / 4);
    const double by_height = fmin(species->highest - value, value - species->lowest) / band;
    const double by_slope = 5 * (1 - slope / species->steepest);
    return isnan(by_height + slope) ? 0 : fmin(fmin(by_height, by_slope), 1);
}

static scree_plant site_at(const survey *s, int64_t column, int64_t row)
{
    const scree_forest *forest = s->forest;
    const scree_grid grid = s->node->grid;
    const uint64_t key = scree_hash(scree_hash(forest->seed, (uint64_t)row), (uint64_t)column);
    scree_plant site = {(float)(((double)column + scree_hash_unit(key, 0)) * forest->spacing),
                        (float)(((double)row + scree_hash_unit(key, 1)) * forest->spacing)};
    const double x = (double)site.x, y = (double)site.y, luck = scree_hash_unit(key, 2);
    const double wooded = woodedness(~forest->seed, ((const options *)s->node->options)->cover, x, y);
    if (luck >= wooded || x >= 1 || y * (double)grid.width >= (double)grid.height || !is_dry(s, x, y))
        return site;
    site.value = ground_at(s, x, y);
    const double slope = slope_at(s, x, y);
    double best = 0;
    for (int k = 0; k < forest->species_count; k++) {
        const double vigour = vigour_of(&forest->species[k], s->node->input->range, (double)site.value, slope);
        site.suited |= (uint16_t)((vigour * wooded > luck) << k);
        best = fmax(best, vigour * wooded);
    }
    site.maturity = (uint8_t)(UINT8_MAX * (0.7 + 0.3 * best) * (0.55 + 0.45 * scree_hash_unit(key, 3)));
    return site;
}

static bool survey_rows(void *data, int64_t first, int64_t last)
{
    const survey *s = data;
    for (int64_t row = first; row < last; row++)
        for (int64_t column = 0; column < s->forest->columns; column++)
            s->forest->plants[row * s->forest->columns + column] = site_at(s, column, row);
    return true;
}

static scree_forest *new_forest(const scree_forest *planned, scree_arena *arena)
{
    scree_forest *forest = scree_arena_new(arena, 1, sizeof *forest);
    if (!forest)
        return NULL;
    *forest = *planned;
    forest->plants = scree_arena_raw(arena, forest->columns * forest->rows, sizeof *forest->plants);
    forest->growing = scree_arena_raw(arena, forest->columns * forest->rows, 1);
    return arena->failed ? NULL : forest;
}

static bool compute(const scree_node *node, scree_scene *scene, scree_store *store, scree_error *error)
{
    const options *o = node->options;
    const scree_port *water = scree_port_product(node->input, "water");
    if (!store->kept && !(store->kept = new_forest(node->state, &store->arena)))
        return scree_no_memory(error);
    scree_forest *forest = store->kept;
    float *marks = store->ports[1]; /* which holds the water until the survey is done */
    const size_t bytes = (size_t)scree_grid_area(node->grid) * sizeof *marks;
    survey s = {node, forest, store->ports[0], memset(marks, 0, bytes), scree_sea_level(o->sea, node->input->range)};
    if (!scree_read_window(node->input, scene, store->window, store->ports[0], error) ||
        (water && !scree_read_window(water, scene, store->window, marks, error)) ||
        !scree_parallel(scene->host, forest->rows, scree_band_rows(forest->columns), survey_rows, &s, error) ||
        !scree_roulette(forest, o->clustering, scene, error))
        return false;
    memset(marks, 0, bytes);
    for (int64_t plot = 0; plot < forest->columns * forest->rows; plot++)
        if (forest->growing[plot])
            marks[square_at(node, (double)forest->plants[plot].x, (double)forest->plants[plot].y).at[0]] =
                forest->growing[plot];
    return true;
}

const scree_op scree_plant_step = {
    .name = "plant",
    .help = "grows a forest, whose species cluster by roulette selection",
    .table = {params, sizeof(options)},
    .reach = SCREE_WHOLE,
    .products = "species",
    .prepare = prepare,
    .compute = compute,
};
