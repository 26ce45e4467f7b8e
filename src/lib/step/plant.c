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
    {SCREE_PARAM(options, spacing), .initial = "0.003", .min = SCREE_MIN_SPACING, .max = SCREE_MAX_SPACING,
     .help = "between plants, in world units; their heights follow it"},
    {SCREE_PARAM(options, cover), .initial = "0.7", .min = 0, .max = 1,
     .help = "about how much of the suitable land is wooded; the rest is glades"},
    {SCREE_PARAM(options, clustering), .initial = "2", .min = -1, .max = 16,
     .help = "the n in a species' chance, (1 / distance to its nearest plant)^n; 0 mixes them, and less scatters each"},
    SCREE_SEA_KEY(options),
    {SCREE_PARAM(options, species), .initial = "[]", .rows = &scree_species_table, .most = SCREE_MAX_SPECIES,
     .help = "a list of species; with none, a conifer, a broadleaf and a shrub"},
    {0},
};

enum { GROUND_PORT, SPECIES_PORT, FOREST_PORT };

/* What each site draws from its key. */
enum { DRAW_X, DRAW_Y, DRAW_THRESHOLD, DRAW_HEIGHT };

static const double SLOPE_STEP = 1.0 / 256; /* slopes are measured this far to each side, in world units, at any size */
static const double GLADE_WIDTH = 0.07;     /* the width of the largest glades, in world units */
static const double THINNING = 0.03; /* the share of the range over which plants thin out near a limit of height */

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
    if (columns * rows > SCREE_MAX_PLOTS)
        return scree_node_refuse(node, builder, "spacing",
                                 "there would be more plants than the limit of %d; raise `spacing`", SCREE_MAX_PLOTS);
    *forest = (scree_forest){.species_keys = scree_spec_get(node->given, "species"),
                             .range = node->input->description.range,
                             .spacing = o->spacing,
                             .columns = (int64_t)columns,
                             .rows = (int64_t)rows,
                             .seed = node->seed};
    const scree_species_source from = {o->species, scree_node_key(node, "species"), o->spacing, forest->range};
    forest->species_count = scree_species_read(forest->species, &from, builder->arena, builder->error);
    node->ports[SPECIES_PORT].description.range = (scree_range){0, forest->species_count};
    scree_node_add_product(node, "plants", SCREE_FOREST_PORT)->forest = forest;
    node->memory = columns * rows * sizeof(int32_t); /* each plot's place in the order of planting */
    return forest->species_count > 0;
}

/* What is needed to find which species each site suits. */
typedef struct {
    const scree_node *node;
    scree_forest *forest;
    const float *ground, *water;
    double sea;
} survey;

/* The indices of the four samples around a position, and the weights for interpolating between them. */
typedef struct {
    int64_t at[4];
    float across, down;
} cell;

static cell cell_at(const scree_node *node, double x, double y)
{
    const int64_t width = node->grid.width, height = node->grid.height;
    const double u = scree_clamp(x * (double)width, 0, (double)width - 1);
    const double v = scree_clamp(y * (double)width, 0, (double)height - 1);
    const int64_t i = (int64_t)u, j = (int64_t)v, first = j * width + i;
    const int64_t east = i + 1 < width, south = j + 1 < height ? width : 0;
    return (cell){
        {first, first + east, first + south, first + south + east}, (float)(u - (double)i), (float)(v - (double)j)};
}

static float ground_at(const survey *s, double x, double y)
{
    const cell c = cell_at(s->node, x, y);
    return scree_mix(scree_mix(s->ground[c.at[0]], s->ground[c.at[1]], c.across),
                     scree_mix(s->ground[c.at[2]], s->ground[c.at[3]], c.across), c.down);
}

static bool is_dry(const survey *s, double x, double y)
{
    const cell c = cell_at(s->node, x, y);
    bool dry = true;
    for (int i = 0; i < 4; i++)
        dry &= (double)s->ground[c.at[i]] > s->sea && !(s->water[c.at[i]] > 0);
    return dry;
}

/* The slope as a tangent, by central differences. Near an edge it is measured a little further inside. */
static double slope_at(const survey *s, double x, double y)
{
    const scree_grid grid = s->node->grid;
    x = scree_clamp(x, SLOPE_STEP, (double)(grid.width - 1) / (double)grid.width - SLOPE_STEP);
    y = scree_clamp(y, SLOPE_STEP, (double)(grid.height - 1) / (double)grid.width - SLOPE_STEP);
    const double east = (double)(ground_at(s, x + SLOPE_STEP, y) - ground_at(s, x - SLOPE_STEP, y));
    const double south = (double)(ground_at(s, x, y + SLOPE_STEP) - ground_at(s, x, y - SLOPE_STEP));
    return sqrt(east * east + south * south) * scree_port_scale(s->node->input) / (2 * SLOPE_STEP);
}

static float value_noise(uint64_t key, double x, double y)
{
    const uint64_t i = (uint64_t)x, j = (uint64_t)y, above = scree_hash(key, j), below = scree_hash(key, j + 1);
    const float across = scree_smoothstep(0, 1, (float)(x - (double)i)),
                down = scree_smoothstep(0, 1, (float)(y - (double)j));
    return scree_mix(scree_mix((float)scree_hash_unit(above, i), (float)scree_hash_unit(above, i + 1), across),
                     scree_mix((float)scree_hash_unit(below, i), (float)scree_hash_unit(below, i + 1), across), down);
}

/* The density of the forest: 1 in the woods and 0 in a glade. It comes from two octaves of noise, which the smoothstep
 * spreads about evenly over [0, 1]. */
static double forest_density(uint64_t key, double cover, double x, double y)
{
    const float noise = 0.62F * value_noise(key, x / GLADE_WIDTH, y / GLADE_WIDTH) +
                        0.38F * value_noise(key + 1, 2.7 * x / GLADE_WIDTH, 2.7 * y / GLADE_WIDTH);
    return scree_clamp(5 * (1.2 * cover - (double)scree_smoothstep(0.16F, 0.84F, noise)), 0, 1);
}

/* How well a species grows: 1 well within its limits of height and slope, and 0 or less beyond them. It is 0 beside a
 * void, where the slope is NaN. */
static double vigour_of(const scree_species *species, scree_range range, double value, double slope)
{
    const double fade = fmin(THINNING * (range.high - range.low), (species->highest - species->lowest) / 4);
    const double by_height = fmin(species->highest - value, value - species->lowest) / fade;
    const double by_slope = 5 * (1 - slope / species->steepest);
    return isnan(by_height + slope) ? 0 : fmin(fmin(by_height, by_slope), 1);
}

/* Places a plot's site, and marks the species whose vigour, times the forest's density, exceeds the site's random
 * threshold. */
static scree_plant site_at(const survey *s, int64_t column, int64_t row)
{
    const scree_forest *forest = s->forest;
    const scree_grid grid = s->node->grid;
    const uint64_t key = scree_hash(scree_hash(forest->seed, (uint64_t)row), (uint64_t)column);
    scree_plant site = {(float)(((double)column + scree_hash_unit(key, DRAW_X)) * forest->spacing),
                        (float)(((double)row + scree_hash_unit(key, DRAW_Y)) * forest->spacing)};
    const double x = (double)site.x, y = (double)site.y, threshold = scree_hash_unit(key, DRAW_THRESHOLD);
    const double density = forest_density(~forest->seed, ((const options *)s->node->options)->cover, x, y);
    if (threshold >= density || x >= 1 || y * (double)grid.width >= (double)grid.height || !is_dry(s, x, y))
        return site;
    site.value = ground_at(s, x, y);
    const double slope = slope_at(s, x, y);
    double best = 0;
    for (int k = 0; k < forest->species_count; k++) {
        const double vigour =
            vigour_of(&forest->species[k], s->node->input->description.range, (double)site.value, slope);
        site.suited |= (uint16_t)((vigour * density > threshold) << k);
        best = fmax(best, vigour * density);
    }
    /* A plant is shorter where no species thrives, and also varies at random. */
    site.maturity = (uint8_t)(UINT8_MAX * (0.7 + 0.3 * best) * (0.55 + 0.45 * scree_hash_unit(key, DRAW_HEIGHT)));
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

/* Reads the ground, and finds what each site suits. The `species` port is borrowed to hold the water meanwhile. */
static bool survey_sites(const scree_node *node, const scree_scene *scene, scree_store *store, scree_error *error)
{
    const options *o = node->options;
    float *ground = store->ports[GROUND_PORT], *water = store->ports[SPECIES_PORT];
    if (!scree_read_window(node->input, scene, store->window, ground, error))
        return false;
    const scree_port *earlier_water = scree_port_product(node->input, "water");
    if (!earlier_water)
        memset(water, 0, (size_t)scree_grid_area(node->grid) * sizeof *water);
    else if (!scree_read_window(earlier_water, scene, store->window, water, error))
        return false;
    survey s = {node, store->forest, ground, water, scree_sea_level(o->sea, node->input->description.range)};
    return scree_parallel(scene->host, s.forest->rows, scree_band_rows(s.forest->columns), survey_rows, &s, error);
}

/* The `species` by-product is 1 + the index of the species at the sample under each plant, and 0 elsewhere. */
static void mark_species(const scree_node *node, const scree_forest *forest, float *marks)
{
    memset(marks, 0, (size_t)scree_grid_area(node->grid) * sizeof *marks);
    for (int64_t plot = 0; plot < forest->columns * forest->rows; plot++) {
        const scree_plant *plant = &forest->plants[plot];
        if (forest->growing[plot])
            marks[cell_at(node, (double)plant->x, (double)plant->y).at[0]] = forest->growing[plot];
    }
}

static bool compute(const scree_node *node, scree_scene *scene, scree_store *store, scree_error *error)
{
    const options *o = node->options;
    if (!store->forest)
        store->forest = scree_forest_new(node->ports[FOREST_PORT].forest, true, &store->arena, error);
    scree_forest *forest = store->forest;
    if (!forest)
        return false;
    if (!survey_sites(node, scene, store, error) || !scree_roulette_plant(forest, o->clustering, scene, error))
        return false;
    mark_species(node, forest, store->ports[SPECIES_PORT]);
    return true;
}

const scree_op scree_plant_step = {
    .name = "plant",
    .help = "grows a forest, whose species cluster by roulette selection",
    .role = SCREE_STEP,
    .table = {params, sizeof(options)},
    .reach = SCREE_WHOLE,
    .products = "species",
    .uses = "water",
    .prepare = prepare,
    .compute = compute,
};
