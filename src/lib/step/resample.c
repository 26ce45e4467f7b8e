/* Takes each plane down to a coarser grid and back, so that it holds only what a survey of that resolution would. All
 * fields of a plan share one grid: it is `size` that sets how many samples are written. */

#include "core/resample.h"
#include "core/scene.h"

#include <math.h>

typedef struct {
    int64_t resolution;
    scree_filter filter;
} options;

static const scree_param params[] = {
    {SCREE_PARAM(options, resolution), .initial = "full", .words = "full", .min = 1, .max = SCREE_LONGEST_SIDE,
     .help = "samples across the coarser grid"},
    {SCREE_PARAM(options, filter), .initial = "cubic", .words = SCREE_FILTER_NAMES,
     .help = "between its samples; linear leaves facets, and nearest blocks"},
    {0},
};

static scree_window coarse_window(const scree_node *node)
{
    int64_t width = ((const options *)node->options)->resolution;
    return (scree_window){0, 0, width,
                          scree_max(1, (node->grid.height * width + node->grid.width / 2) / node->grid.width)};
}

static bool prepare(scree_node *node, scree_builder *builder)
{
    (void)builder;
    const options *o = node->options;
    if (o->resolution == SCREE_WORD || o->resolution >= node->grid.width)
        node->reach = SCREE_POINT;
    else
        node->memory = 2 * (double)node->grid.width * (double)node->grid.height * sizeof(float);
    return true;
}

/* This is used only when the resolution is not below the field's, so that there is nothing to do. */
static bool fill(const scree_node *node, const scree_scene *scene, scree_patch patch)
{
    return scree_read(node->input, scene, patch);
}

static bool regrid(const scree_node *node, scree_patch from, scree_patch to, const scree_host *host, scree_error *error)
{
    scree_resampling r = {
        .from = from,
        .to = to,
        .x_step = (double)from.width / (double)to.width,
        .y_step = (double)from.height / (double)to.height,
        .filter = ((const options *)node->options)->filter,
        .wraps = scree_node_wraps(node),
    };
    return scree_resample(&r, host, error);
}

/* Keeps the outline of the voids: a void stays one, and a known sample that resampling made a void gets its old value
 * back. */
static void keep_voids(const float *restrict before, int64_t count, float *restrict after)
{
    for (int64_t i = 0; i < count; i++)
        after[i] = isunordered(before[i], after[i]) ? before[i] : after[i];
}

static bool compute(const scree_node *node, scree_scene *scene, scree_store *store, scree_error *error)
{
    const int64_t area = scree_grid_area(node->grid);
    const scree_window small = coarse_window(node);
    scree_arena arena = {0};
    scree_patch before = scree_patch_of(store->window, 0, scree_arena_raw(&arena, area, sizeof(float)));
    scree_patch coarse = scree_patch_of(small, 0, scree_arena_raw(&arena, small.width * small.height, sizeof(float)));
    bool done = !arena.failed || scree_no_memory(error);
    for (; done && before.z < node->grid.depth; before.z++) {
        scree_patch after = scree_patch_of(store->window, before.z, store->ports[0] + before.z * area);
        done = scree_read_plane(node->input, scene, before, error) &&
               regrid(node, before, coarse, scene->host, error) && regrid(node, coarse, after, scene->host, error);
        if (done)
            keep_voids(before.samples, area, after.samples);
    }
    scree_arena_free(&arena);
    return done;
}

const scree_op scree_resample_step = {
    .name = "resample",
    .help = "keeps only the detail that a coarser grid can hold",
    .role = SCREE_STEP,
    .table = {params, sizeof(options)},
    .reach = SCREE_WHOLE,
    .prepare = prepare,
    .compute = compute,
    .fill = fill,
};
