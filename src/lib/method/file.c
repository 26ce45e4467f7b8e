/* A field from a file or a pipe. The plan takes its size, frames and seed unless it states its own: then the field is
 * resampled to that size, and its frames repeat. A file at its own size is read piece by piece. A pipe, a resampled
 * file, and one that comes with by-products are read a frame at a time. */

#include "core/resample.h"
#include "core/scene.h"
#include "format/by_products.h"
#include "plants/forest_bytes.h"

#include <stdatomic.h>
#include <stdlib.h>

enum { SAMPLES_TO_A_TASK = 1 << 18 };

typedef struct {
    int products[SCREE_MAX_PORTS]; /* for each port from 1 up, which of the source's by-products it is */
} state;

static bool is_flipped(const scree_node *node)
{
    return ((const scree_read_options *)node->options)->first_row == SCREE_SOUTH_FIRST;
}

static bool is_resized(const scree_node *node)
{
    const scree_description *file = &node->source->description;
    return file->width != node->grid.width || file->height != node->grid.height;
}

/* One frame of a forest, or with `with_plants` false only its species and plots. */
static scree_forest *read_forest(scree_source *source, int product, int64_t frame, bool with_plants, scree_arena *arena,
                                 scree_error *error)
{
    const struct scree_byte_span span = scree_product_span(source, product, frame);
    void *bytes = scree_alloc(span.size + 1, 1);
    scree_forest *forest = NULL;
    if (bytes ? scree_products_read(source, span, bytes, error) : scree_no_memory(error)) {
        forest = scree_forest_from_bytes(bytes, (size_t)span.size, with_plants, arena, error);
        if (!forest)
            scree_error_prefix(error, "%s", source->name);
    }
    free(bytes);
    return forest;
}

/* Plants are placed by position, so they fit only a grid that has the file's proportions and is the same way up. */
static bool can_keep_forest(const scree_node *node)
{
    const scree_description *file = &node->source->description;
    const double height = (double)file->height * (double)node->grid.width / (double)file->width;
    return !is_flipped(node) && !scree_port_forest(&node->ports[0]) && fabs(height - (double)node->grid.height) <= 1;
}

static bool add_product(scree_node *node, state *s, int index, scree_builder *builder)
{
    const struct scree_source_product *product = &node->source->products.at[index];
    if (product->type == SCREE_FOREST_PORT && !can_keep_forest(node)) {
        scree_product_names_add(&node->ports[0].description.lost, product->name.text);
        return true;
    }
    scree_port *port = scree_node_add_product(node, product->name.text, product->type);
    s->products[port->index] = index;
    if (product->type == SCREE_FOREST_PORT) {
        port->forest = read_forest(node->source, index, 0, false, builder->arena, builder->error);
        return port->forest != NULL;
    }
    port->description.range = product->range;
    port->description.rise = product->rise;
    return true;
}

static bool prepare(scree_node *node, scree_builder *builder)
{
    const scree_grid grid = node->grid;
    scree_read_options options = *(const scree_read_options *)node->options;
    options.grid = (scree_size){grid.width, grid.height, grid.depth};
    if (!*options.path)
        return scree_node_refuse(node, builder, "method", "the file method needs a `path`");
    state *s = scree_node_state(node, builder, sizeof *s);
    node->source = s ? builder->open(builder, options.path, &options) : NULL;
    if (!node->source)
        return false;

    const scree_description *file = &node->source->description;
    node->ports[0].description = scree_description_resampled(file, grid.width, grid.height, grid.depth);
    node->ports[0].description.frames = grid.frames;
    node->moves = file->frames > 1;
    node->bounded = true;
    if (is_resized(node))
        node->memory = (double)file->width * (double)file->height * sizeof(float);
    else if (node->source->seekable && node->source->products.count == 0)
        node->reach = SCREE_POINT;

    for (int i = 0; i < node->source->products.count; i++)
        if (!add_product(node, s, i, builder))
            return false;
    return true;
}

static int64_t frame_in_file(const scree_node *node, const scree_scene *scene)
{
    return scene->frame % node->source->description.frames;
}

static int64_t plane_in_file(const scree_node *node, int64_t z)
{
    return z * node->source->description.depth / node->grid.depth;
}

/* For a stretch that takes in the file's whole row: reads that once, and copies what lies beyond its ends. */
static bool read_whole_row(scree_source *source, int64_t row_start, int64_t x, int64_t count, float *samples)
{
    const int64_t width = source->description.width;
    const bool wraps = source->description.wraps & SCREE_WRAPS_X;
    float *row = samples - x;
    if (!scree_source_read(source, row_start, width, row, NULL))
        return false;
    for (int64_t column = x; column < 0; column++)
        row[column] = row[scree_fold_index(column, width, wraps)];
    for (int64_t column = width; column < x + count; column++)
        row[column] = row[scree_fold_index(column, width, wraps)];
    return true;
}

/* For any other stretch. Where the field is mirrored, it is read in pieces that go forwards and backwards by turns. */
static bool read_row_in_pieces(scree_source *source, int64_t row_start, int64_t x, int64_t count, float *samples)
{
    const int64_t width = source->description.width;
    const bool wraps = source->description.wraps & SCREE_WRAPS_X;
    for (int64_t done = 0; done < count;) {
        const int64_t column = scree_fold_index(x + done, width, wraps);
        const bool backwards = !wraps && scree_fold_index(x + done + 1, width, wraps) < column;
        const int64_t length = scree_min(count - done, backwards ? column + 1 : width - column);
        const int64_t first = backwards ? column + 1 - length : column;
        if (!scree_source_read(source, row_start + first, length, samples + done, NULL))
            return false;
        if (backwards)
            scree_patch_flip(scree_patch_of((scree_window){0, 0, 1, length}, 0, samples + done));
        done += length;
    }
    return true;
}

/* The file's length was checked when it was opened. If it has since shrunk this fails, and scree_evaluator_explain
 * names the cause. */
static bool fill(const scree_node *node, const scree_scene *scene, scree_patch patch)
{
    scree_source *source = node->source;
    const scree_description *file = &source->description;
    const int64_t z = scree_fold_index(patch.z, node->grid.depth, file->wraps & SCREE_WRAPS_Z);
    const int64_t plane = frame_in_file(node, scene) * file->depth + plane_in_file(node, z);
    const bool takes_whole_rows = patch.x <= 0 && patch.x + patch.width >= file->width;
    for (int64_t j = 0; j < patch.height; j++) {
        const int64_t y = scree_fold_index(patch.y + j, file->height, file->wraps & SCREE_WRAPS_Y);
        const int64_t start = (plane * file->height + (is_flipped(node) ? file->height - 1 - y : y)) * file->width;
        float *samples = scree_patch_row(patch, j);
        const bool read = takes_whole_rows ? read_whole_row(source, start, patch.x, patch.width, samples)
                                           : read_row_in_pieces(source, start, patch.x, patch.width, samples);
        if (!read)
            return false;
    }
    return true;
}

typedef struct {
    scree_source *source;
    int64_t start;
    float *samples;
    atomic_flag failed;
    scree_error error; /* of the first span to fail */
} plane_reading;

static bool read_span(void *data, int64_t first, int64_t last)
{
    plane_reading *r = data;
    scree_error error;
    const bool read = scree_source_read(r->source, r->start + first, last - first, r->samples + first, &error);
    if (!read && !atomic_flag_test_and_set(&r->failed))
        r->error = error;
    return read;
}

/* `plane` counts through all the frames. A pipe is read in order, on the calling thread. */
static bool read_field_plane(scree_source *source, int64_t plane, float *samples, const scree_host *host,
                             scree_error *error)
{
    const int64_t area = source->description.width * source->description.height;
    plane_reading r = {source, plane * area, samples, ATOMIC_FLAG_INIT};
    scree_host in_order = host ? *host : (scree_host){0};
    in_order.parallel = NULL;
    if (scree_parallel(source->seekable ? host : &in_order, area, SAMPLES_TO_A_TASK, read_span, &r, error))
        return true;
    if (r.error.status != SCREE_OK && error)
        *error = r.error;
    return false;
}

static bool read_product_plane(scree_source *source, int product, int64_t frame, int64_t z, scree_patch into,
                               scree_error *error)
{
    const int64_t area = into.width * into.height, size = area * (int64_t)sizeof(float);
    const struct scree_byte_span span = {scree_product_span(source, product, frame).offset + z * size, size};
    if (!scree_products_read(source, span, into.samples, error))
        return false;
    scree_samples_to_floats((scree_sample_type){'f', sizeof(float)}, (double)NAN, into.samples, area, into.samples);
    return true;
}

/* Plane `z` of the file, for one port, at the file's own size and with north first. */
static bool read_plane(const scree_port *port, const scree_scene *scene, int64_t z, scree_patch into,
                       scree_error *error)
{
    const scree_node *node = port->node;
    const state *s = node->state;
    const int64_t frame = frame_in_file(node, scene), depth = node->source->description.depth;
    const bool read = port->index == 0
                          ? read_field_plane(node->source, frame * depth + z, into.samples, scene->host, error)
                          : read_product_plane(node->source, s->products[port->index], frame, z, into, error);
    if (read && is_flipped(node))
        scree_patch_flip(into);
    return read;
}

static bool read_at_own_size(const scree_port *port, const scree_scene *scene, float *samples, scree_error *error)
{
    const scree_grid grid = port->node->grid;
    for (int64_t z = 0; z < grid.depth; z++) {
        const scree_patch plane = scree_patch_of(scree_grid_window(grid), z, samples + z * scree_grid_area(grid));
        if (!read_plane(port, scene, plane_in_file(port->node, z), plane, error))
            return false;
    }
    return true;
}

static bool read_resampled(const scree_port *port, const scree_scene *scene, float *samples, scree_error *error)
{
    const scree_description *file = &port->node->source->description;
    const scree_grid grid = port->node->grid;
    scree_resampling r = {.from = scree_patch_around((scree_patch){.width = file->width, .height = file->height}, 0),
                          .x_step = (double)file->width / (double)grid.width,
                          .y_step = (double)file->height / (double)grid.height,
                          .wraps = file->wraps};
    bool done = r.from.samples || scree_no_memory(error);
    for (int64_t z = 0, loaded = -1; done && z < grid.depth; z++) {
        const int64_t wanted = plane_in_file(port->node, z);
        if (wanted != loaded)
            done = read_plane(port, scene, wanted, r.from, error);
        loaded = wanted;
        r.to = scree_patch_of(scree_grid_window(grid), z, samples + z * scree_grid_area(grid));
        done = done && scree_resample(&r, scene->host, error);
    }
    free(r.from.samples);
    return done;
}

/* Each frame has a forest of its own, so the last frame's is freed first. */
static bool load_forest(const scree_port *port, const scree_scene *scene, scree_store *store, scree_error *error)
{
    const scree_node *node = port->node;
    const state *s = node->state;
    if (!store->kept)
        store->kept = scree_arena_child(&store->arena);
    scree_arena *arena = store->kept;
    if (!arena)
        return scree_no_memory(error);
    store->arena.bytes -= arena->bytes;
    scree_arena_free(arena);
    store->forest = read_forest(node->source, s->products[port->index], frame_in_file(node, scene), true, arena, error);
    store->arena.bytes += arena->bytes;
    return store->forest != NULL;
}

static bool compute(const scree_node *node, scree_scene *scene, scree_store *store, scree_error *error)
{
    bool done = true;
    for (const scree_port *port = node->ports; done && port < node->ports + node->port_count; port++) {
        if (port->type == SCREE_FOREST_PORT)
            done = load_forest(port, scene, store, error);
        else if (is_resized(node))
            done = read_resampled(port, scene, store->ports[port->index], error);
        else
            done = read_at_own_size(port, scene, store->ports[port->index], error);
    }
    return done;
}

const scree_op scree_file = {
    .name = "file",
    .help = "a field from a file: a height map, an array or real elevations",
    .role = SCREE_METHOD,
    .table = {scree_read_keys, sizeof(scree_read_options)},
    .reach = SCREE_WHOLE,
    .prepare = prepare,
    .compute = compute,
    .fill = fill,
};
