/* A ray advances by as much as the bounds of its block prove to be clear. Few rays go far: a height field has no
 * overhangs, so a ray cannot meet it nearer, on the map, than the ray just below it in the picture did. Rows are traced
 * upwards, and each ray starts where those below it stopped. */

#include "view/ground.h"

enum { BLOCK = 8, BAND = 96 }; /* cells across a block; rows of rays in a task */

static const float LEAST_STEP = 0.3F; /* in cells */

static int64_t blocks_in(int64_t samples)
{
    return (int64_t)((uint64_t)(samples + BLOCK - 1) / BLOCK);
}

static scree_block wider(scree_block a, scree_block b)
{
    return (scree_block){scree_maxf(a.top, b.top), scree_maxf(a.steepest, b.steepest)};
}

typedef struct {
    const scree_ring *ring;
    scree_block *blocks;
} bounding;

/* The greatest height, and squared difference between neighbours, in each column of some rows. */
static void bound_columns(const scree_ring *ring, int64_t first, int64_t last, float *restrict tops,
                          float *restrict squares)
{
    const int64_t width = ring->window.width;
    for (int64_t x = 0; x < width; x++)
        tops[x] = -INFINITY, squares[x] = 0;
    for (int64_t y = first; y < last; y++) {
        const float *row = ring->values + y * width;
        for (int64_t x = 0; x < width - 1; x++) {
            float east = row[x + 1] - row[x], south = row[x + width] - row[x];
            tops[x] = scree_maxf(tops[x], row[x]);
            squares[x] = scree_maxf(squares[x], east * east + south * south);
        }
    }
}

static bool bound_rows(void *data, int64_t first, int64_t last)
{
    const bounding *b = data;
    const int64_t width = b->ring->window.width, height = b->ring->window.height, columns = blocks_in(width);
    float *tops = scree_alloc(2 * width, sizeof *tops);
    if (!tops)
        return false;
    for (int64_t row = first; row < last; row++) {
        bound_columns(b->ring, scree_max((row - 1) * BLOCK, 0), scree_min((row + 2) * BLOCK + 1, height - 1), tops,
                      tops + width);
        for (int64_t column = 0; column < columns; column++) {
            scree_block block = {-INFINITY, 0};
            for (int64_t x = scree_max((column - 1) * BLOCK, 0); x < scree_min((column + 2) * BLOCK + 1, width); x++)
                block = wider(block, (scree_block){tops[x], tops[width + x]});
            b->blocks[row * columns + column] = (scree_block){block.top, sqrtf(block.steepest) * b->ring->density};
        }
    }
    free(tops);
    return true;
}

bool scree_ground_bound(scree_ground *ground, const scree_host *host, scree_arena *arena, scree_error *error)
{
    ground->top = -INFINITY;
    for (int i = 0; i < ground->rings.count; i++) {
        const scree_ring *ring = &ground->rings.at[i];
        int64_t rows = blocks_in(ring->window.height), count = rows * blocks_in(ring->window.width);
        if (!ground->blocks[i] && !(ground->blocks[i] = scree_arena_raw(arena, count, sizeof(scree_block))))
            return scree_no_memory(error);
        if (!scree_parallel(host, rows, BLOCK, bound_rows, &(bounding){ring, ground->blocks[i]}, error))
            return false;
        for (int64_t k = 0; k < count; k++)
            ground->top = scree_maxf(ground->top, ground->blocks[i][k].top);
    }
    return true;
}

/* How high a point of a ray is over the land, and how much farther the ray can surely go. */
typedef struct {
    float gap, clear;
} sounding;

static inline sounding sound(const scree_ground *ground, scree_ray ray, float run, float distance)
{
    const int index = scree_rings_index(&ground->rings, distance * run);
    const scree_ring *ring = &ground->rings.at[index];
    const scree_vec3 at = scree_ray_at(ray, distance);
    const scree_spot spot = scree_ring_spot(ring, at.x, at.y);
    const scree_block block =
        ground
            ->blocks[index][(uint32_t)spot.row / BLOCK * blocks_in(ring->window.width) + (uint32_t)spot.column / BLOCK];
    float fall = scree_maxf(-ray.direction.z, 1e-6F), across = BLOCK * ring->cell / run;
    if (at.z - block.top > fall * across)
        return (sounding){at.z - block.top, across};
    float gap = at.z - scree_ring_read(ring, ring->values, spot);
    float clear = scree_minf(fabsf(gap) / (fall + block.steepest * run), across);
    return (sounding){gap, scree_maxf(clear, LEAST_STEP * ring->cell + distance * 1e-5F)};
}

float scree_ground_trace(const scree_ground *ground, scree_ray ray, float start)
{
    const float run = scree_run(ray.direction), rise = ray.direction.z;
    const float sea = rise < 0 ? (ground->sea - ray.from.z) / rise : INFINITY;
    const float above_all = rise > 0 ? (ground->top - ray.from.z) / rise : INFINITY;
    const float end = scree_minf(scree_minf(sea, above_all), scree_rings_reach(&ground->rings) / run);
    float distance = scree_maxf(start, rise < 0 ? (ground->top - ray.from.z) / rise : 0);
    if (distance >= end)
        return sea;

    /* From a start that is under the ground, the ray goes backwards. */
    sounding here = sound(ground, ray, run, distance);
    const bool under = here.gap < 0;
    while (under ? distance > 0 : distance < end) {
        float step = under ? -here.clear : here.clear;
        sounding next = sound(ground, ray, run, distance + step);
        if ((next.gap < 0) != under)
            return scree_clampf(distance + step * here.gap / (here.gap - next.gap), 0, sea);
        distance += step;
        here = next;
    }
    return under ? 0 : sea;
}

typedef struct {
    const scree_ground *ground;
    const scree_camera *camera;
    const scree_depths *depths;
} tracing;

/* `below` and `runs` hold how far the rays of the row below, and of this one, go on the map. Each has a spare float at
 * both ends. */
static void trace_row(const tracing *t, int32_t y, const float *below, float *runs)
{
    const int32_t width = (int32_t)t->depths->width;
    for (int32_t x = 0; x < width; x++) {
        scree_ray ray = scree_camera_ray(t->camera, (float)x, (float)y);
        float run = scree_run(ray.direction), nearest = scree_minf(below[x], scree_minf(below[x - 1], below[x + 1]));
        /* Near the nadir, the ray that passes under this one is no longer among the three below it. */
        bool follows = scree_dot(ray.direction, t->camera->ahead) > 0.5F;
        float depth = scree_ground_trace(t->ground, ray, follows ? nearest / run : 0);
        t->depths->at[y * t->depths->width + x] = depth;
        runs[x] = depth * run;
    }
    runs[-1] = runs[0];
    runs[width] = runs[width - 1];
}

static bool trace_band(void *data, int64_t first, int64_t last)
{
    const tracing *t = data;
    const int64_t stride = t->depths->width + 2;
    float *runs = scree_zalloc(2 * stride, sizeof *runs);
    if (!runs)
        return false;
    for (int64_t y = last; y-- > first;)
        trace_row(t, (int32_t)y, runs + 1 + (y + 1) % 2 * stride, runs + 1 + y % 2 * stride);
    free(runs);
    return true;
}

bool scree_ground_depths(const scree_ground *ground, const scree_camera *camera, const scree_depths *depths,
                         const scree_host *host, scree_error *error)
{
    return scree_parallel(host, depths->height, BAND, trace_band, &(tracing){ground, camera, depths}, error);
}
