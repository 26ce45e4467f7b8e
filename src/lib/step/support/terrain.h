/* One plane of a field, treated as ground heights: the grid that erosion and drainage work on. */

#ifndef SCREE_STEP_SUPPORT_TERRAIN_H
#define SCREE_STEP_SUPPORT_TERRAIN_H

#include "core/scene.h"
#include "core/sea_level.h"

/* Neighbours are numbered west, east, north, south, and then the four corners. */
enum { SCREE_SIDE_NEIGHBOURS = 4, SCREE_FIRST_CORNER = 4, SCREE_NEIGHBOURS = 8 };

/* How many iterations a serial loop over the samples makes between checks for cancellation. */
enum { SCREE_CANCEL_INTERVAL = 1 << 16 };

/* One over the distance to each neighbour, in samples. */
static const float SCREE_INVERSE_DISTANCE[SCREE_NEIGHBOURS] = {1,           1,           1,           1,
                                                               0.70710678F, 0.70710678F, 0.70710678F, 0.70710678F};

/* What to add to a sample's index to get each neighbour's. Beyond an edge that does not wrap, the offset is 0: the
 * sample stands in for its neighbour, so nothing slides or flows that way. */
typedef struct scree_neighbours {
    int32_t offset[SCREE_NEIGHBOURS];
} scree_neighbours;

typedef struct scree_terrain {
    int32_t width, height, count; /* count = width * height */
    unsigned wraps;
    bool spherical;
    float *ground;
    float sea;       /* the value at sea level */
    float span;      /* the high end of the field's range minus the low end */
    float steepness; /* the slope that a difference of 1 makes between one sample and the next */
    uint64_t seed;
    scree_neighbours neighbours[3][3]; /* by row, then column: the first, any inner one, the last */
    const scree_scene *scene;
    double progress_start, progress_share; /* the part of the step's progress that this terrain accounts for */
    scree_arena *arena;                    /* lives until the plane is done */
    scree_error *error;
} scree_terrain;

/* A step's `prepare` calls this with the bytes of working memory that it needs for each sample. It refuses a field that
 * is too large, and sets the ranges of the by-products. */
bool scree_terrain_prepare(scree_node *node, scree_builder *builder, double bytes);

/* A step's work on one plane, which changes the ground in place. `products` are the same plane of its by-products. One
 * named `water` starts as the water of the earlier steps, and any other as 0. */
typedef bool scree_terrain_process(const scree_terrain *terrain, const void *options, float *const *products);

/* A step's `compute` calls this to run `process` on each plane of its input. */
bool scree_terrain_compute(const scree_node *node, scree_scene *scene, scree_store *store, scree_reals sea,
                           scree_terrain_process *process, scree_error *error);

/* Describes the same land on a grid of another width. The caller must then set `ground` to an array of that size. */
scree_terrain scree_terrain_resized(const scree_terrain *terrain, int32_t width);

/* Resamples an array of values from one grid of the land to another. */
bool scree_terrain_resample(const scree_terrain *from, float *values, const scree_terrain *to, float *result);

/* Allocates a cleared item of `size` bytes for each sample, in the terrain's arena. On failure it returns NULL, sets
 * the error and marks the arena as failed. */
void *scree_terrain_array(const scree_terrain *terrain, size_t size);

/* Smooth value noise from 0 to 1 at a sample, which is the same on every grid. It has `cells` lattice cells across, and
 * tiles with the terrain. */
float scree_terrain_noise(const scree_terrain *terrain, int32_t cells, int32_t index);

/* Processes samples [first, last), which all have the same offsets to their neighbours. */
typedef void scree_stencil(const void *data, int64_t first, int64_t last, scree_neighbours neighbours);

/* Goes before a loop in which no iteration reads what another writes, so that gcc may vectorise it. It is empty for
 * clang, whose equivalent warns about every loop that it cannot vectorise. */
#ifdef __clang__
#define SCREE_INDEPENDENT_LOOP
#else
#define SCREE_INDEPENDENT_LOOP _Pragma("GCC ivdep")
#endif

/* Runs `stencil` over every sample, on the host's threads. */
bool scree_terrain_apply(const scree_terrain *terrain, scree_stencil *stencil, const void *data);

/* The index of the sample at any column and row, or -1 beyond an edge that does not wrap. */
static inline int32_t scree_terrain_index(const scree_terrain *t, int64_t x, int64_t y)
{
    if (x < 0 || x >= t->width)
        x = t->wraps & SCREE_WRAPS_X ? scree_mod(x, t->width) : -1;
    if (y < 0 || y >= t->height)
        y = t->wraps & SCREE_WRAPS_Y ? scree_mod(y, t->height) : -1;
    return x < 0 || y < 0 ? -1 : (int32_t)(y * t->width + x);
}

/* 0 for the first of `count` rows or columns, 2 for the last, and 1 for those between. */
static inline int scree_edge_class(int32_t index, int32_t count)
{
    return index == 0 ? 0 : 1 + (index == count - 1);
}

static inline const scree_neighbours *scree_terrain_neighbours(const scree_terrain *t, int32_t index)
{
    const int32_t x = index % t->width, y = index / t->width;
    return &t->neighbours[scree_edge_class(y, t->height)][scree_edge_class(x, t->width)];
}

/* Reports how much of the work on this terrain is done, from 0 to 1. */
static inline void scree_terrain_progress(const scree_terrain *terrain, double share)
{
    scree_scene_progress(terrain->scene, terrain->progress_start + terrain->progress_share * share);
}

/* Serial loops call this at each iteration. It returns false, with the error set, once the host has cancelled. */
static inline bool scree_terrain_check_cancel(const scree_terrain *terrain, int64_t iteration)
{
    return iteration % SCREE_CANCEL_INTERVAL != 0 || scree_check_cancel(terrain->scene->host, terrain->error);
}

#endif
