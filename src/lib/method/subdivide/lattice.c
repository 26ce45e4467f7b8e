/* Prepares the levels of a lattice, and fills a patch by refining them tile by tile (method/subdivide/lattice.h). */

#include "method/subdivide/lattice.h"

#include "core/maths.h"
#include "kernel/subdivide.h"

/* A tile is wide, so that rows are long, and yet the level before it stays in the second-level cache. */
enum { TILE_WIDTH = 1024, TILE_HEIGHT = 64, ROW_CAPACITY = TILE_WIDTH + 2 * SCREE_VECTOR_PADDING };

/* Samples that fall between lattice points are interpolated, which smooths those in mid-cell more than those near a
 * point. With at least this many cells from one sample to the next, the difference no longer shows as a plaid. */
#define MIN_STEP_BETWEEN 2.0

typedef struct {
    const scree_lattice *lattice;
    const scree_kernels *kernels;
    float *buffers[2]; /* the levels before the last alternate between these two buffers */

    /* Item i belongs to cell i of a row of the coarser level. */
    _Alignas(SCREE_VECTOR_ALIGNMENT) uint32_t even_keys[ROW_CAPACITY], odd_keys[ROW_CAPACITY];
    _Alignas(SCREE_VECTOR_ALIGNMENT) float centres[2][ROW_CAPACITY], sides[ROW_CAPACITY];
} tile_context;

/* Chooses the finest level. If the width is a power of two, its points are the samples themselves. */
static void choose_depth(scree_lattice *lattice, int64_t width)
{
    bool on_lattice = width >= SCREE_ROOT_CELLS && (width & (width - 1)) == 0;
    lattice->step = SCREE_ROOT_CELLS / (double)width;
    for (; lattice->step < (on_lattice ? 1 : MIN_STEP_BETWEEN); lattice->last++)
        lattice->step *= 2;
}

/* The variances of the levels add up. The gain is normalised over the whole endless series, so fewer levels give a
 * true partial sum. */
bool scree_lattice_prepare(scree_node *node, scree_builder *builder, const scree_lattice_rule *rule)
{
    const scree_lattice_options *o = node->options;
    scree_lattice *lattice = scree_node_state(node, builder, sizeof *lattice);
    if (!lattice || !scree_need_surface(node, builder))
        return false;
    scree_set_amplitude(node, o->amplitude);
    lattice->rule = rule;
    choose_depth(lattice, node->grid.width);

    double shrink = scree_exp2(-o->hurst), centre = rule->half_steps ? scree_exp2(o->hurst / 2) : 1;
    double series = shrink * shrink / (1 - shrink * shrink);
    double variance = rule->corners + (rule->centres * centre * centre + rule->sides) * series;
    double gain = SCREE_DEVIATION * o->amplitude / sqrt(variance);
    for (int level = 0; level <= lattice->last; level++) {
        lattice->levels[level] =
            (scree_level){scree_hash_keys_of(node->seed, level), (float)(gain * centre), (float)gain};
        gain *= scree_level_is_displaced(o->levels, level + 1) ? shrink : 0;
    }
    return true;
}

static void draw_corners(tile_context *context, scree_patch patch)
{
    const scree_level *level = context->lattice->levels;
    for (int64_t i = 0; i < patch.width; i++)
        context->even_keys[i] = scree_column_key(level->keys.columns, patch.x + i);
    for (int64_t row = 0; row < patch.height; row++) {
        float *heights = scree_patch_row(patch, row);
        context->kernels->vertices(context->even_keys, scree_row_key_of(level->keys.rows, patch.y + row),
                                   SCREE_GAUSSIAN, patch.width, heights);
        for (int64_t i = 0; i < patch.width; i++)
            heights[i] *= level->sides;
    }
}

/* The points of the level before that a patch depends on: its cells' corners, and for the diamonds, one more row and
 * column before them. */
static scree_patch parents_of(scree_patch fine, float *samples)
{
    int64_t x = scree_floor_div(fine.x, 2) - 1, y = scree_floor_div(fine.y, 2) - 1;
    int64_t width = scree_floor_div(fine.x + fine.width - 1, 2) + 2 - x;
    int64_t height = scree_floor_div(fine.y + fine.height - 1, 2) + 2 - y;
    return scree_patch_of((scree_window){x, y, width, height}, 0, samples);
}

/* Makes the centres of one row of cells. Those of the row before are kept, for the diamonds. */
static void make_centres(tile_context *context, const scree_level *level, scree_patch coarse, int64_t row)
{
    const float *north = scree_patch_row(coarse, row), *south = north + coarse.stride;
    const float *diagonal = context->lattice->rule->diagonal;
    int64_t colour = (coarse.x + coarse.y + row) & 1;
    scree_midpoints centres = {.pairs = {{north, south + 1}, {north + 1, south}},
                               .shares = {diagonal[colour], diagonal[!colour]},
                               .columns = context->odd_keys,
                               .row = scree_row_key_of(level->keys.rows, 2 * (coarse.y + row) + 1),
                               .gain = level->centres};
    context->kernels->displace(&centres, coarse.width - 1, context->centres[row & 1]);
}

/* Makes the points on the west sides of one row of cells, or on their north sides. The row's first cell is only a
 * margin, and is skipped. */
static void make_sides(tile_context *context, const scree_level *level, scree_patch coarse, int64_t row, bool west)
{
    const float *corners = scree_patch_row(coarse, row) + 1, *centres = context->centres[row & 1] + 1;
    float share = context->lattice->rule->diamonds ? 0.25F : 0.5F;
    const float *other_ends = corners + (west ? coarse.stride : 1);
    const float *centres_across = west ? centres - 1 : context->centres[~row & 1] + 1;
    scree_midpoints sides = {.pairs = {{corners, other_ends}, {centres, centres_across}},
                             .shares = {share, share},
                             .columns = (west ? context->even_keys : context->odd_keys) + 1,
                             .row = scree_row_key_of(level->keys.rows, 2 * (coarse.y + row) + west),
                             .gain = level->sides};
    context->kernels->displace(&sides, coarse.width - 2, context->sides);
}

/* Writes row y of the finer level, from its points in even columns and those in odd columns. */
static void write_row(const tile_context *context, const float *even, const float *odd, scree_patch fine, int64_t y)
{
    float *row = scree_patch_row(fine, y - fine.y);
    if (fine.x & 1)
        context->kernels->interleave(odd, even + 1, fine.width, row);
    else
        context->kernels->interleave(even, odd, fine.width, row);
}

/* Makes a patch of one level from its parents in the level before. */
static void refine(tile_context *context, const scree_level *level, scree_patch coarse, scree_patch fine)
{
    for (int64_t i = 0; i < coarse.width; i++) {
        context->even_keys[i] = scree_column_key(level->keys.columns, 2 * (coarse.x + i));
        context->odd_keys[i] = scree_column_key(level->keys.columns, 2 * (coarse.x + i) + 1);
    }
    make_centres(context, level, coarse, 0);
    for (int64_t row = 1; row < coarse.height - 1; row++) {
        int64_t y = 2 * (coarse.y + row);
        make_centres(context, level, coarse, row);
        if (y >= fine.y) {
            make_sides(context, level, coarse, row, false);
            write_row(context, scree_patch_row(coarse, row) + 1, context->sides, fine, y);
        }
        if (y + 1 < fine.y + fine.height) {
            make_sides(context, level, coarse, row, true);
            write_row(context, context->sides, context->centres[row & 1] + 1, fine, y + 1);
        }
    }
}

/* Fills a patch whose coordinates count the level's own points, not samples. */
static void fill_level(tile_context *context, int level, scree_patch patch)
{
    if (level == 0) {
        draw_corners(context, patch);
        return;
    }
    scree_patch coarse = parents_of(patch, context->buffers[level & 1]);
    fill_level(context, level - 1, coarse);
    refine(context, &context->lattice->levels[level], coarse, patch);
}

/* Which cell of the last level a sample lies in, and how far through it. */
static int64_t locate(const scree_lattice *lattice, int64_t sample, float *fraction)
{
    scree_fixed position = scree_fixed_times(scree_fixed_of(lattice->step), sample);
    *fraction = (float)scree_fixed_fraction(position);
    return scree_fixed_cell(position);
}

/* Fills a tile whose samples fall between the last level's points, by bilinear interpolation. */
static void fill_between(tile_context *context, scree_patch tile)
{
    int64_t columns[TILE_WIDTH] = {0}, rows[TILE_HEIGHT] = {0};
    float east[TILE_WIDTH], south[TILE_HEIGHT];
    for (int64_t i = 0; i < tile.width; i++)
        columns[i] = locate(context->lattice, tile.x + i, &east[i]);
    for (int64_t row = 0; row < tile.height; row++)
        rows[row] = locate(context->lattice, tile.y + row, &south[row]);
    scree_window around = {columns[0], rows[0], columns[tile.width - 1] + 2 - columns[0],
                           rows[tile.height - 1] + 2 - rows[0]};
    scree_patch points = scree_patch_of(around, 0, context->buffers[~context->lattice->last & 1]);
    fill_level(context, context->lattice->last, points);

    for (int64_t row = 0; row < tile.height; row++) {
        const float *above = scree_patch_row(points, rows[row] - points.y), *below = above + points.stride;
        float *samples = scree_patch_row(tile, row);
        for (int64_t i = 0; i < tile.width; i++) {
            int64_t k = columns[i] - points.x;
            samples[i] = scree_mix(scree_mix(above[k], above[k + 1], east[i]),
                                   scree_mix(below[k], below[k + 1], east[i]), south[row]);
        }
    }
}

/* The most points along one axis that a buffer must hold, for a tile of this many samples. */
static int64_t most_points(const scree_lattice *lattice, int64_t samples)
{
    enum { BORDER_POINTS = 5 }; /* covers the rounding at both ends, and the margin that parents_of adds */
    return (int64_t)((double)samples * (lattice->step > 1 ? lattice->step : 0.5)) + BORDER_POINTS;
}

bool scree_lattice_fill(const scree_node *node, const scree_scene *scene, scree_patch patch)
{
    (void)scene;
    const scree_lattice *lattice = node->state;
    int64_t width = scree_min(patch.width, (int64_t)(TILE_WIDTH / lattice->step));
    int64_t height = scree_min(patch.height, TILE_HEIGHT);
    int64_t capacity = most_points(lattice, width) * most_points(lattice, height) + SCREE_VECTOR_PADDING;

    scree_arena arena = {0};
    tile_context *context = scree_arena_new(&arena, 1, sizeof *context);
    float *buffers = scree_arena_new(&arena, 2 * capacity, sizeof *buffers);
    bool done = !arena.failed;
    if (done)
        *context = (tile_context){
            .lattice = lattice, .kernels = scree_kernels_get(), .buffers = {buffers, buffers + capacity}};
    for (int64_t top = 0; done && top < patch.height; top += height)
        for (int64_t left = 0; left < patch.width; left += width) {
            scree_patch tile = scree_patch_columns(scree_patch_rows(patch, top, height), left, width);
            if (lattice->step > 1)
                fill_between(context, tile);
            else
                fill_level(context, lattice->last, tile);
        }
    scree_arena_free(&arena);
    return done;
}
