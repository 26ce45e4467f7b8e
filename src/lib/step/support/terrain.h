/* One plane of a field, taken as ground: what erosion and drainage work on. */

#ifndef SCREE_STEP_SUPPORT_TERRAIN_H
#define SCREE_STEP_SUPPORT_TERRAIN_H

#include "core/scene.h"
#include "core/sea_level.h"

enum { SCREE_NEIGHBOURS = 8 };

/* One over the distance to each neighbour: west, east, north, south, and then the corners. */
static const float SCREE_NEARNESS[SCREE_NEIGHBOURS] = {1, 1, 1, 1, 0.70710678F, 0.70710678F, 0.70710678F, 0.70710678F};

/* From a sample's index to its neighbours'. Beyond an edge that does not wrap it is 0: the sample stands in for the
 * neighbour, so nothing slides or flows that way. */
typedef struct scree_around {
    int32_t to[SCREE_NEIGHBOURS];
} scree_around;

typedef struct scree_terrain {
    int32_t width, height, count;
    unsigned wraps;
    float *ground;
    float sea, span; /* the value at sea level, and the length of the field's range */
    float steepness; /* the slope that a difference of 1 makes between one sample and the next */
    uint64_t seed;
    scree_around around[3][3]; /* for the first, inner and last rows, and likewise columns */
    const scree_scene *scene;
    double start, share; /* of the step's progress */
    scree_arena *arena;  /* lives until the plane is done */
    scree_error *error;
} scree_terrain;

/* For `prepare`: states the bytes that a sample needs, and sets the by-products' ranges. */
bool scree_terrain_prepare(scree_node *node, scree_builder *builder, double bytes);

/* Changes the ground in place. `products` are the same plane of the by-products. One named `water` starts as that of
 * the steps before, and any other as 0. */
typedef bool scree_shaper(const scree_terrain *terrain, const void *options, float *const *products);

/* For `compute`: shapes each plane of the input. */
bool scree_terrain_compute(const scree_node *node, scree_scene *scene, scree_store *store, scree_reals sea,
                           scree_shaper *shape, scree_error *error);

/* The same land on a grid of another width. The caller gives it ground of that size. */
scree_terrain scree_terrain_at(const scree_terrain *terrain, int32_t width);

/* Resamples a layer from one grid of the land to another. */
bool scree_terrain_regrid(const scree_terrain *from, float *layer, const scree_terrain *to, float *result);

/* A cleared item for each sample, or NULL with the error set and the arena marked as failed. */
void *scree_terrain_layer(const scree_terrain *terrain, size_t size);

/* Smooth noise from 0 to 1 at a sample, the same on every grid. It has `cells` across, and repeats with the terrain. */
float scree_terrain_noise(const scree_terrain *terrain, int32_t cells, int32_t index);

/* Does samples [first, last), which all have the same way to their neighbours. */
typedef void scree_stencil(const void *data, int64_t first, int64_t last, scree_around around);

/* Before a loop in which no turn reads what another writes, so that gcc may use vectors. clang's like of it warns
 * wherever it cannot. */
#ifdef __clang__
#define SCREE_INDEPENDENT
#else
#define SCREE_INDEPENDENT _Pragma("GCC ivdep")
#endif

/* Covers the terrain, on the host's threads. */
bool scree_terrain_sweep(const scree_terrain *terrain, scree_stencil *stencil, const void *data);

/* The index of the sample at any column and row, or -1 beyond an edge that does not wrap. */
static inline int32_t scree_terrain_index(const scree_terrain *t, int64_t x, int64_t y)
{
    if (x < 0 || x >= t->width)
        x = t->wraps & SCREE_WRAPS_X ? scree_mod(x, t->width) : -1;
    if (y < 0 || y >= t->height)
        y = t->wraps & SCREE_WRAPS_Y ? scree_mod(y, t->height) : -1;
    return x < 0 || y < 0 ? -1 : (int32_t)(y * t->width + x);
}

static inline const scree_around *scree_terrain_around(const scree_terrain *t, int32_t index)
{
    int32_t x = index % t->width, y = index / t->width;
    return &t->around[y == 0 ? 0 : 1 + (y == t->height - 1)][x == 0 ? 0 : 1 + (x == t->width - 1)];
}

static inline void scree_terrain_progress(const scree_terrain *terrain, double share)
{
    scree_scene_progress(terrain->scene, terrain->start + terrain->share * share);
}

/* For serial loops to call at each turn: false once the host has cancelled. */
static inline bool scree_terrain_go_on(const scree_terrain *terrain, int64_t turn)
{
    return turn % 65536 != 0 || scree_check_cancel(terrain->scene->host, terrain->error);
}

#endif
