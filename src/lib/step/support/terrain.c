#include "step/support/terrain.h"

#include "core/hash.h"
#include "core/maths.h"
#include "core/resample.h"
#include "core/words.h"

#include <string.h>

enum { MAX_SAMPLES = 1 << 30 }; /* so that indices fit in 32 bits */

/* Steepness is kept between these, so that it and its inverse are both finite as floats. */
static const double MIN_STEEPNESS = 1e-35, MAX_STEEPNESS = 1e35;

bool scree_terrain_prepare(scree_node *node, scree_builder *builder, double bytes)
{
    double area = (double)node->grid.width * (double)node->grid.height;
    if (area > MAX_SAMPLES)
        return scree_spec_refuse(node->given, builder->error,
                                 "%s needs the whole field at once, so it is limited to %d samples a plane",
                                 node->op->name, MAX_SAMPLES);
    node->memory = bytes * area;
    scree_range range = node->input->description.range;
    int flow = scree_word_find(node->op->products, "flow");
    for (int i = 0; i < scree_word_count(node->op->products); i++)
        node->ports[i + 1].description.range = (scree_range){0, i == flow ? 1 : range.high - range.low};
    return true;
}

static scree_neighbours neighbours_of(const scree_terrain *t, int32_t x, int32_t y)
{
    static const int8_t directions[SCREE_NEIGHBOURS][2] = {{-1, 0},  {1, 0},  {0, -1}, {0, 1},
                                                           {-1, -1}, {1, -1}, {-1, 1}, {1, 1}};
    scree_neighbours neighbours;
    for (int k = 0; k < SCREE_NEIGHBOURS; k++) {
        const int32_t next = scree_terrain_index(t, x + directions[k][0], y + directions[k][1]);
        neighbours.offset[k] = next < 0 ? 0 : next - (y * t->width + x);
    }
    return neighbours;
}

/* Fills in the members that follow from the width and height. */
static void finish_grid(scree_terrain *t)
{
    t->count = t->width * t->height;
    const int32_t columns[] = {0, t->width / 2, t->width - 1}, rows[] = {0, t->height / 2, t->height - 1};
    for (int j = 0; j < 3; j++)
        for (int i = 0; i < 3; i++)
            t->neighbours[j][i] = neighbours_of(t, columns[i], rows[j]);
}

scree_terrain scree_terrain_resized(const scree_terrain *terrain, int32_t width)
{
    scree_terrain t = *terrain;
    t.width = width;
    t.height = (int32_t)scree_max(1, ((int64_t)terrain->height * width + terrain->width / 2) / terrain->width);
    t.steepness *= (float)width / (float)terrain->width;
    finish_grid(&t);
    return t;
}

bool scree_terrain_resample(const scree_terrain *from, float *values, const scree_terrain *to, float *result)
{
    const scree_resampling r = {
        .from = scree_patch_of((scree_window){0, 0, from->width, from->height}, 0, values),
        .to = scree_patch_of((scree_window){0, 0, to->width, to->height}, 0, result),
        .x_step = (double)from->width / to->width,
        .y_step = (double)from->height / to->height,
        .wraps = from->wraps,
    };
    return scree_resample(&r, to->scene->host, to->error);
}

void *scree_terrain_array(const scree_terrain *terrain, size_t size)
{
    void *values = scree_arena_new(terrain->arena, terrain->count, size);
    if (!values)
        scree_no_memory(terrain->error);
    return values;
}

float scree_terrain_noise(const scree_terrain *t, int32_t cells, int32_t index)
{
    const int32_t x = index % t->width, y = index / t->width;
    const float rows = scree_maxf((float)(int32_t)((float)cells * (float)t->height / (float)t->width + 0.5F), 1);
    const float u = (float)x * (float)cells / (float)t->width, v = (float)y * rows / (float)t->height;
    const int64_t left = (int64_t)u, top = (int64_t)v;
    float corners[4];
    for (int k = 0; k < 4; k++) {
        const int64_t column_index = left + k % 2, row_index = top + k / 2;
        const int64_t column = column_index < cells ? column_index : 0, row = row_index < (int64_t)rows ? row_index : 0;
        corners[k] = (float)scree_hash_unit(t->seed + (uint64_t)cells, (uint64_t)(row * cells + column));
    }
    const float across = scree_smoothstep(0, 1, u - (float)left), down = scree_smoothstep(0, 1, v - (float)top);
    return scree_mix(scree_mix(corners[0], corners[1], across), scree_mix(corners[2], corners[3], across), down);
}

static bool process_plane(const scree_node *node, scree_terrain t, const scree_store *store, int64_t z,
                          scree_terrain_process *process)
{
    float *products[SCREE_MAX_PORTS] = {0};
    for (int i = 0; i < scree_word_count(node->op->products); i++) {
        products[i] = store->ports[i + 1] + z * t.count;
        memset(products[i], 0, (size_t)t.count * sizeof(float));
    }
    int water = scree_word_find(node->op->products, "water");
    const scree_port *earlier_water = water < 0 ? NULL : scree_port_product(node->input, "water");
    t.ground = store->ports[0] + z * t.count;
    t.progress_start = (double)z * t.progress_share;
    if (!scree_read_plane(node->input, t.scene, scree_patch_of(store->window, z, t.ground), t.error))
        return false;
    if (earlier_water &&
        !scree_read_plane(earlier_water, t.scene, scree_patch_of(store->window, z, products[water]), t.error))
        return false;
    return process(&t, node->options, products);
}

bool scree_terrain_compute(const scree_node *node, scree_scene *scene, scree_store *store, scree_reals sea,
                           scree_terrain_process *process, scree_error *error)
{
    const scree_range range = node->input->description.range;
    scree_arena arena = {0};
    scree_terrain t = {
        .width = (int32_t)node->grid.width,
        .height = (int32_t)node->grid.height,
        .wraps = scree_node_wraps(node),
        .spherical = node->ports[0].description.spherical,
        .sea = (float)scree_sea_level(sea, range),
        .span = (float)(range.high - range.low),
        .steepness =
            (float)scree_clamp(scree_port_scale(node->input) * (double)node->grid.width, MIN_STEEPNESS, MAX_STEEPNESS),
        .seed = node->seed,
        .scene = scene,
        .progress_share = 1 / (double)node->grid.depth,
        .arena = &arena,
        .error = error,
    };
    finish_grid(&t);
    bool done = true;
    for (int64_t z = 0; done && z < node->grid.depth; z++) {
        done = process_plane(node, t, store, z, process);
        scree_arena_free(&arena);
    }
    return done;
}

typedef struct {
    const scree_terrain *terrain;
    scree_stencil *stencil;
    const void *data;
} stencil_pass;

/* Each row is three spans with their own offsets: its first sample, its inner ones and its last. */
static bool apply_to_rows(void *data, int64_t first, int64_t last)
{
    const stencil_pass *s = data;
    const int64_t width = s->terrain->width;
    for (int64_t row = first * width; row < last * width; row += width) {
        const int64_t bounds[] = {row, row + 1, row + scree_max(1, width - 1), row + width};
        for (int i = 0; i < 3; i++)
            if (bounds[i] < bounds[i + 1])
                s->stencil(s->data, bounds[i], bounds[i + 1],
                           *scree_terrain_neighbours(s->terrain, (int32_t)bounds[i]));
    }
    return true;
}

bool scree_terrain_apply(const scree_terrain *terrain, scree_stencil *stencil, const void *data)
{
    stencil_pass s = {terrain, stencil, data};
    return scree_parallel(terrain->scene->host, terrain->height, scree_band_rows(terrain->width), apply_to_rows, &s,
                          terrain->error);
}
