/* A field from a file or a pipe. The plan takes its size and frames unless it states its own: then the field is
 * resampled to that size, and its frames repeat. A file at its own size is read piece by piece, and a pipe or a
 * resampled file a frame at a time. */

#include "core/resample.h"
#include "format/source.h"
#include "method/support/common_keys.h"

#include <stdatomic.h>
#include <stdlib.h>

typedef struct {
    scree_source *source;
} state;

static bool prepare(scree_node *node, scree_builder *builder)
{
    scree_read_options hints = *(const scree_read_options *)node->options;
    hints.grid = (scree_size){node->grid.width, node->grid.height, node->grid.depth};
    if (!*hints.path)
        return scree_node_refuse(node, builder, "method", "the file method needs a `path`");
    state *s = scree_node_state(node, builder, sizeof *s);
    if (!s || !(s->source = builder->open(builder, hints.path, &hints)))
        return false;

    const scree_field *shape = &s->source->shape;
    node->own_size = (scree_size){shape->width, shape->height, shape->depth};
    node->own_frames = shape->frames;
    node->moves = shape->frames > 1;
    node->ports[0].range = shape->range;
    node->ports[0].rise = shape->rise;
    node->memory = (double)shape->width * (double)shape->height * sizeof(float);
    if (shape->width == node->grid.width && shape->height == node->grid.height)
        node->memory = 0;
    node->bounded = true;
    if (node->memory == 0 && s->source->seekable)
        node->reach = SCREE_POINT;
    return true;
}

static bool is_flipped(const scree_node *node)
{
    return ((const scree_read_options *)node->options)->first_row == SCREE_SOUTH_FIRST;
}

static int64_t plane_of(const scree_field *shape, const scree_node *node, const scree_scene *scene, int64_t z)
{
    return scene->frame % shape->frames * shape->depth + z * shape->depth / node->grid.depth;
}

/* Beyond its edges the field is mirrored, so a row is read in runs that go forwards and backwards by turns. */
static bool read_row(scree_source *source, int64_t start, int64_t x, int64_t count, float *samples)
{
    int64_t width = source->shape.width;
    bool whole = x <= 0 && x + count >= width; /* then the mirror images are copies, and cost no system call */
    if (whole && !scree_source_read(source, start, width, samples - x, NULL))
        return false;
    for (int64_t i = x ? 0 : width; whole && i < count; i += i + 1 == -x ? width + 1 : 1)
        samples[i] = samples[scree_fold_index(x + i, width, false) - x];
    for (int64_t done = 0, some; !whole && done < count; done += some) {
        int64_t at = scree_fold_index(x + done, width, false);
        bool backwards = scree_fold_index(x + done + 1, width, false) < at;
        some = scree_min(count - done, backwards ? at + 1 : width - at);
        if (!scree_source_read(source, start + (backwards ? at + 1 - some : at), some, samples + done, NULL))
            return false;
        if (backwards)
            scree_patch_flip(scree_patch_of((scree_window){0, 0, 1, some}, 0, samples + done));
    }
    return true;
}

/* The file's length was checked when it was opened. If it has since shrunk, this fails as for want of memory, and
 * scree_plan_blame names the true cause. */
static bool fill(const scree_node *node, const scree_scene *scene, scree_patch patch)
{
    scree_source *source = ((const state *)node->state)->source;
    const scree_field *shape = &source->shape;
    int64_t plane = plane_of(shape, node, scene, scree_fold_index(patch.z, node->grid.depth, false));
    for (int64_t j = 0; j < patch.height; j++) {
        int64_t y = scree_fold_index(patch.y + j, shape->height, false);
        int64_t row = plane * shape->height + (is_flipped(node) ? shape->height - 1 - y : y);
        if (!read_row(source, row * shape->width, patch.x, patch.width, scree_patch_row(patch, j)))
            return false;
    }
    return true;
}

typedef struct {
    scree_source *source;
    int64_t start;
    float *samples;
    atomic_flag failed;
    scree_error error;
} reading;

static bool read_span(void *data, int64_t first, int64_t last)
{
    reading *r = data;
    scree_error error;
    bool read = scree_source_read(r->source, r->start + first, last - first, r->samples + first, &error);
    if (!read && !atomic_flag_test_and_set(&r->failed))
        r->error = error;
    return read;
}

static bool read_plane(scree_source *source, int64_t plane, float *samples, const scree_host *host, scree_error *error)
{
    int64_t area = source->shape.width * source->shape.height;
    reading r = {source, plane * area, samples, ATOMIC_FLAG_INIT};
    scree_host in_order = host ? *host : (scree_host){0};
    in_order.parallel = NULL;
    if (scree_parallel(source->seekable ? host : &in_order, area, 1 << 18, read_span, &r, error))
        return true;
    if (r.error.status != SCREE_OK && error)
        *error = r.error;
    return false;
}

static bool compute(const scree_node *node, scree_scene *scene, scree_store *store, scree_error *error)
{
    scree_source *source = ((const state *)node->state)->source;
    const scree_field *shape = &source->shape;
    const scree_grid grid = node->grid;
    scree_resampling r = {.from = {.width = shape->width, .height = shape->height},
                          .to = scree_patch_of(scree_grid_window(grid), 0, store->ports[0]),
                          .x_step = (double)shape->width / (double)grid.width,
                          .y_step = (double)shape->height / (double)grid.height};
    bool resized = node->memory > 0;
    if (resized)
        r.from = scree_patch_around(r.from, 0);
    bool done = !resized || r.from.samples || scree_no_memory(error);
    for (int64_t z = 0, held = -1; done && z < grid.depth; z++, r.to.samples += scree_grid_area(grid)) {
        int64_t plane = plane_of(shape, node, scene, z);
        if (!resized || plane != held) {
            done = read_plane(source, plane, resized ? r.from.samples : r.to.samples, scene->host, error);
            if (done && is_flipped(node))
                scree_patch_flip(resized ? r.from : r.to);
        }
        held = plane;
        done = done && (!resized || scree_resample(&r, scene->host, error));
    }
    free(r.from.samples);
    return done;
}

const scree_op scree_file = {
    .name = "file",
    .help = "a field from a file: a height map, an array or real elevations",
    .table = {scree_read_keys, sizeof(scree_read_options)},
    .reach = SCREE_WHOLE,
    .prepare = prepare,
    .compute = compute,
    .fill = fill,
};
