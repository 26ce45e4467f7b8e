/* Ray marching on a height field. Each step is as long as the bounds of the ray's block prove to be clear.
 *
 * Few rays have far to go. A height field has no overhangs, so a ray cannot hit it at a smaller horizontal distance
 * than the ray just below it in the picture did. Rows are therefore traced from the bottom up, and each ray starts
 * where those below it stopped. */

#include "view/perspective/ground.h"

enum { BLOCK = 8, BAND = 96 }; /* cells across a block; rows of rays in a task */

/* The least step is a pixel's width, but within these bounds, in cells. */
static const float FINE_STEP = 0.3F, COARSE_STEP = 0.8F;

bool scree_ground_fill(scree_ground *ground, const scree_node *node, const scree_scene *scene, scree_arena *arena,
                       scree_error *error)
{
    scree_lod_rings *all[] = {&ground->rings, &ground->water, &ground->sediment};
    for (size_t i = 0; i < SCREE_COUNT(all); i++)
        if (all[i]->count && !scree_lod_fill(all[i], node, scene, arena, error))
            return false;
    for (int i = 0; i < ground->water.count; i++) {
        float *heights = ground->rings.at[i].values;
        const scree_lod_ring *water = &ground->water.at[i];
        for (int64_t k = 0; k < scree_lod_ring_area(water); k++)
            heights[k] += water->values[k];
    }
    return true;
}

static int64_t blocks_in(int64_t samples)
{
    return (int64_t)((uint64_t)(samples + BLOCK - 1) / BLOCK);
}

static scree_block_bounds merge_bounds(scree_block_bounds a, scree_block_bounds b)
{
    return (scree_block_bounds){scree_maxf(a.top, b.top), scree_maxf(a.steepest, b.steepest)};
}

typedef struct {
    const scree_lod_ring *ring;
    scree_block_bounds *blocks;
} bounds_task;

/* The greatest height, and squared difference between neighbours, in each column of some rows. */
static void bound_columns(const scree_lod_ring *ring, int64_t first, int64_t last, float *restrict tops,
                          float *restrict squares)
{
    const int64_t width = ring->window.width;
    for (int64_t x = 0; x < width; x++) {
        tops[x] = -INFINITY;
        squares[x] = 0;
    }
    for (int64_t y = first; y < last; y++) {
        const float *row = ring->values + y * width;
        for (int64_t x = 0; x < width - 1; x++) {
            float east = row[x + 1] - row[x], south = row[x + width] - row[x];
            tops[x] = scree_maxf(tops[x], row[x]);
            squares[x] = scree_maxf(squares[x], east * east + south * south);
        }
    }
}

/* Bounds rows [first, last) of blocks. `steepest` holds a squared difference until a block is stored. */
static bool bound_rows(void *data, int64_t first, int64_t last)
{
    const bounds_task *b = data;
    const int64_t width = b->ring->window.width, height = b->ring->window.height, columns = blocks_in(width);
    float *tops = scree_alloc(2 * width, sizeof *tops);
    if (!tops)
        return false;
    for (int64_t row = first; row < last; row++) {
        bound_columns(b->ring, scree_max((row - 1) * BLOCK, 0), scree_min((row + 2) * BLOCK + 1, height - 1), tops,
                      tops + width);
        for (int64_t column = 0; column < columns; column++) {
            scree_block_bounds block = {-INFINITY, 0};
            for (int64_t x = scree_max((column - 1) * BLOCK, 0); x < scree_min((column + 2) * BLOCK + 1, width); x++)
                block = merge_bounds(block, (scree_block_bounds){tops[x], tops[width + x]});
            b->blocks[row * columns + column] =
                (scree_block_bounds){block.top, sqrtf(block.steepest) * b->ring->density};
        }
    }
    free(tops);
    return true;
}

bool scree_ground_find_bounds(scree_ground *ground, const scree_host *host, scree_arena *arena, scree_error *error)
{
    ground->top = -INFINITY;
    for (int i = 0; i < ground->rings.count; i++) {
        const scree_lod_ring *ring = &ground->rings.at[i];
        int64_t rows = blocks_in(ring->window.height), count = rows * blocks_in(ring->window.width);
        if (!ground->blocks[i])
            ground->blocks[i] = scree_arena_raw(arena, count, sizeof(scree_block_bounds));
        if (!ground->blocks[i])
            return scree_no_memory(error);
        if (!scree_parallel(host, rows, BLOCK, bound_rows, &(bounds_task){ring, ground->blocks[i]}, error))
            return false;
        for (int64_t k = 0; k < count; k++)
            ground->top = scree_maxf(ground->top, ground->blocks[i][k].top);
    }
    return true;
}

/* A ray's height over the land at some distance, negative if it is under, and how far it can safely step from there. */
typedef struct {
    float gap, step;
} clearance;

/* `horizontal` is the horizontal length of the ray's direction. */
static inline clearance clearance_at(const scree_ground *ground, scree_ray ray, float horizontal, float distance)
{
    const int index = scree_lod_index(&ground->rings, distance * horizontal);
    const scree_lod_ring *ring = &ground->rings.at[index];
    const scree_vec3 at = scree_ray_at(ray, distance);
    const scree_lod_position position = scree_lod_locate(ring, at.x, at.y);
    const int64_t block_index =
        (uint32_t)position.row / BLOCK * blocks_in(ring->window.width) + (uint32_t)position.column / BLOCK;
    const scree_block_bounds block = ground->blocks[index][block_index];
    float fall = scree_maxf(-ray.direction.z, 1e-6F), across = BLOCK * ring->cell / horizontal;
    if (at.z - block.top > fall * across)
        return (clearance){at.z - block.top, across};
    float gap = at.z - scree_lod_read(ring, ring->values, position);
    float step = scree_minf(fabsf(gap) / (fall + block.steepest * horizontal), across);
    float least = scree_clampf(distance * ground->pixel, FINE_STEP * ring->cell, COARSE_STEP * ring->cell);
    return (clearance){gap, scree_maxf(step, least + distance * 1e-5F)};
}

/* The state of a ray being marched. A ray that starts under the ground marches backwards. */
typedef struct {
    scree_ray ray;
    float horizontal, distance;
    float end, sea; /* the distances past which there is no land, and to the sea */
    clearance here;
} march;

/* This and `advance` return whether the ray must go on. If not, `distance` holds the answer. */
static inline bool start_march(const scree_ground *ground, scree_ray ray, float start, march *m)
{
    const float horizontal = scree_horizontal_length(ray.direction), rise = ray.direction.z;
    const float top = (ground->top - ray.from.z) / rise;
    const float sea = rise < 0 ? (ground->sea - ray.from.z) / rise : INFINITY;
    const float end =
        scree_minf(scree_minf(sea, rise > 0 ? top : INFINITY), scree_lod_outer_radius(&ground->rings) / horizontal);
    const float distance = scree_maxf(start, rise < 0 ? top : 0);
    if (distance >= end) {
        *m = (march){.ray = ray, .horizontal = horizontal, .distance = sea};
        return false;
    }
    *m = (march){.ray = ray,
                 .horizontal = horizontal,
                 .distance = distance,
                 .end = end,
                 .sea = sea,
                 .here = clearance_at(ground, ray, horizontal, distance)};
    return true;
}

static inline bool advance(const scree_ground *ground, march *m)
{
    const bool under = m->here.gap < 0;
    const float step = under ? -m->here.step : m->here.step, distance = m->distance + step;
    const clearance next = clearance_at(ground, m->ray, m->horizontal, distance);
    if ((next.gap < 0) != under) {
        /* The step crossed the surface, so interpolate to where the gap is 0. */
        m->distance = scree_clampf(m->distance + step * m->here.gap / (m->here.gap - next.gap), 0, m->sea);
        return false;
    }
    if (under ? distance <= 0 : distance >= m->end) {
        m->distance = under ? 0 : m->sea;
        return false;
    }
    m->distance = distance;
    m->here = next;
    return true;
}

/* Each step of a ray depends on the one before, so the rays take turns and the processor overlaps their work.
 * `active` lists the unfinished rays, and is compacted without a branch. */
void scree_ground_trace(const scree_ground *ground, const scree_ray *rays, int count, float *distances)
{
    march marches[SCREE_PACKET_RAYS];
    int active[SCREE_PACKET_RAYS], left = 0;
    for (int i = 0; i < count; i++) {
        active[left] = i;
        left += start_march(ground, rays[i], distances[i], &marches[i]);
    }
    while (left > 0) {
        const int turns = left;
        left = 0;
        for (int turn = 0; turn < turns; turn++) {
            const int i = active[turn];
            active[left] = i;
            left += advance(ground, &marches[i]);
        }
    }
    for (int i = 0; i < count; i++)
        distances[i] = marches[i].distance;
}

typedef struct {
    const scree_ground *ground;
    const scree_camera *camera;
    const scree_depth_buffer *depths;
} trace_task;

/* `below` and `map_distances` hold the horizontal distances to the hits of the row below, and of this row. Each has
 * a spare float at both ends. */
static void trace_row(const trace_task *t, int32_t y, const float *below, float *map_distances)
{
    const int32_t width = (int32_t)t->depths->width;
    for (int32_t first = 0; first < width; first += SCREE_PACKET_RAYS) {
        const int count = (int)scree_min(SCREE_PACKET_RAYS, width - first);
        float *depths = t->depths->at + y * t->depths->width + first;
        scree_ray rays[SCREE_PACKET_RAYS];
        for (int32_t i = 0, x = first; i < count; i++, x++) {
            rays[i] = scree_camera_ray(t->camera, (float)x, (float)y);
            map_distances[x] = scree_horizontal_length(rays[i].direction);
            /* Near the nadir, the ray that passes under this one is no longer among the three below it. */
            bool can_skip = scree_dot(rays[i].direction, t->camera->ahead) > 0.5F;
            depths[i] = can_skip ? scree_minf(below[x], scree_minf(below[x - 1], below[x + 1])) / map_distances[x] : 0;
        }
        scree_ground_trace(t->ground, rays, count, depths);
        for (int32_t i = 0; i < count; i++)
            map_distances[first + i] *= depths[i];
    }
    map_distances[-1] = map_distances[0];
    map_distances[width] = map_distances[width - 1];
}

/* Two rows of horizontal distances take turns as the current row and the one below it. */
static bool trace_band(void *data, int64_t first, int64_t last)
{
    const trace_task *t = data;
    const int64_t stride = t->depths->width + 2;
    float *map_distances = scree_zalloc(2 * stride, sizeof *map_distances);
    if (!map_distances)
        return false;
    for (int64_t y = last; y-- > first;)
        trace_row(t, (int32_t)y, map_distances + 1 + (y + 1) % 2 * stride, map_distances + 1 + y % 2 * stride);
    free(map_distances);
    return true;
}

bool scree_ground_trace_picture(const scree_ground *ground, const scree_camera *camera,
                                const scree_depth_buffer *depths, const scree_host *host, scree_error *error)
{
    return scree_parallel(host, depths->height, BAND, trace_band, &(trace_task){ground, camera, depths}, error);
}
