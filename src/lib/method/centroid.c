/* Altmann's simplified subdivision. Only a triangle's centroid is displaced, and three triangles result. No side is
 * ever split, so neighbours cannot disagree, and every side stays a straight crease.
 *
 * The triangles soon become slivers that pass between many samples and hold few. So they are not drawn. Instead each
 * sample follows the triangles that hold it from level to level, and adds up their displacements
 * (kernel/subdivide_loops.h). */

#include "core/maths.h"
#include "kernel/subdivide.h"
#include "method/subdivide/levels.h"

#include <string.h>

typedef struct {
    double hurst, amplitude;
    int64_t levels;
    double factor;
} options;

static const scree_param params[] = {
    SCREE_LEVEL_KEYS(options),
    {SCREE_PARAM(options, factor), .initial = "auto", .words = "auto", .min = 0, .max = 1,
     .help = "shrinks the displacement at each level; auto is 3^(-hurst/2)"},
    {0},
};

typedef struct {
    int count;
    scree_hash_keys corners, halves;             /* for a root cell's corners, and for its two triangles */
    float gains[SCREE_MAX_LEVELS];               /* each level's deviation, per unit of barycentric coordinate */
    scree_row_key children[SCREE_MAX_LEVELS][3]; /* they turn a triangle's hash into its children's */
} state;

/* Counts the levels down to triangles with the area of one sample, or as many as `levels` allows. */
static int count_levels(const options *o, int64_t width)
{
    double side = (double)width / SCREE_ROOT_CELLS, area = side * side / 2;
    int count = 1;
    for (; area > 1 && scree_level_is_displaced(o->levels, count); count++)
        area /= 3;
    return count;
}

/* The field's variance, if level 0 displaces by a deviation of 1. A barycentric coordinate has the mean square 1/6.
 * Level 0 displaces all three corners, and each later level only one. The sum stops at the greatest number of
 * levels, because it would not converge for a factor of 1. */
static double variance_of(double factor)
{
    double later = 0;
    for (int level = 1; level < SCREE_MAX_LEVELS; level++)
        later = (later + 1) * factor * factor;
    return (3 + later) / 6;
}

static bool prepare(scree_node *node, scree_builder *builder)
{
    const options *o = node->options;
    state *s = scree_node_state(node, builder, sizeof *s);
    if (!s || !scree_need_surface(node, builder))
        return false;
    scree_set_amplitude(node, o->amplitude);
    *s = (state){.count = count_levels(o, node->grid.width),
                 .corners = scree_hash_keys_of(node->seed, 0),
                 .halves = scree_hash_keys_of(node->seed, 1)};

    double factor = isnan(o->factor) ? scree_pow(3, -o->hurst / 2) : o->factor;
    double gain = SCREE_DEVIATION * o->amplitude / sqrt(variance_of(factor)) / (double)node->grid.width;
    for (int level = 0; level < s->count; level++) {
        s->gains[level] = (float)gain;
        gain *= factor;
        for (int child = 0; child < 3; child++)
            s->children[level][child] = scree_row_key_of(scree_hash_keys_of(node->seed, level).layout, child);
    }
    return true;
}

/* A root cell, divided along its diagonal from north-west to south-east. Half 0 is the north-east triangle, and half
 * 1 the south-west one. */
typedef struct {
    double width;
    float first, last, apexes[2]; /* the heights of the diagonal's ends, and of each half's third corner */
    uint32_t halves[2];           /* the hash of each half */
} root_cell;

static root_cell root_cell_of(const scree_node *node, int64_t i, int64_t j)
{
    const state *s = node->state;
    root_cell r = {.width = (double)node->grid.width,
                   .first = scree_normal_deviate(s->corners, i, j),
                   .last = scree_normal_deviate(s->corners, i + 1, j + 1)};
    for (int half = 0; half < 2; half++) {
        r.apexes[half] = scree_normal_deviate(s->corners, i + 1 - half, j + half);
        r.halves[half] =
            scree_vertex_bits(scree_column_key(s->halves.columns, 2 * i + half), scree_row_key_of(s->halves.rows, j));
    }
    return r;
}

/* Level 0: places a row of samples, from (x, y) eastwards, in the halves of the root cell. The cell's side is
 * `width` in these units. */
static void start_samples(scree_centroid_samples *samples, const root_cell *r, float gain, double x, double y)
{
    for (int i = 0; i < samples->count; i++) {
        double east = x + SCREE_ROOT_CELLS * i;
        bool half = east < y;
        double last = half ? east : y, apex = fabs(east - y), first = r->width - last - apex;
        samples->coordinates[0][i] = first;
        samples->coordinates[1][i] = apex;
        samples->coordinates[2][i] = last;
        samples->triangles[i] = r->halves[half];
        samples->heights[i] = gain * ((float)first * r->first + (float)apex * r->apexes[half] + (float)last * r->last);
    }
}

static void fill_root(const scree_node *node, scree_root_position x, scree_root_position y, scree_patch patch)
{
    const state *s = node->state;
    root_cell r = root_cell_of(node, x.cell, y.cell);
    scree_centroid_samples samples = {0};
    for (int64_t row = 0; row < patch.height; row++)
        for (int64_t left = 0; left < patch.width; left += samples.count) {
            samples.count = scree_min(SCREE_MAX_CENTROID_SAMPLES, patch.width - left);
            start_samples(&samples, &r, s->gains[0], (double)(x.offset + SCREE_ROOT_CELLS * left),
                          (double)(y.offset + SCREE_ROOT_CELLS * row));
            for (int level = 1; level < s->count; level++)
                scree_kernels_get()->split_at_centroids(&samples, s->children[level], s->gains[level]);
            memcpy(scree_patch_row(patch, row) + left, samples.heights, (size_t)samples.count * sizeof(float));
        }
}

static bool fill(const scree_node *node, const scree_scene *scene, scree_patch patch)
{
    (void)scene;
    scree_fill_roots(node, patch, fill_root);
    return true;
}

const scree_op scree_centroid = {
    .name = "centroid",
    .help = "Altmann's subdivision of triangles at their centroids alone",
    .role = SCREE_METHOD,
    .table = {params, sizeof(options)},
    .prepare = prepare,
    .fill = fill,
};
