/* A scene is a plan at one frame: the results of the nodes that are computed whole. This is what an op sees of it.
 * An evaluator (graph/evaluator.h) moves it from frame to frame on one thread; in between, any number may read it. */

#ifndef SCREE_CORE_SCENE_H
#define SCREE_CORE_SCENE_H

#include "core/cache.h"
#include "core/op.h"
#include "core/parallel.h"

/* The results of one node. A method's or step's may go into a cache and outlive the plan, so what they hold may point
 * only into the store's own arena. */
struct scree_store {
    float *ports[SCREE_MAX_PORTS]; /* the window of each port that has samples, plane by plane */
    struct scree_forest *forest;   /* of the forest port, if there is one */
    void *kept;                    /* the op's own, from one frame to the next; NULL at the start of a sequence */
    scree_arena arena;             /* holds all of those */
    scree_window window;
    int64_t frame; /* that the store holds, or -1 */
};

/* One node's part of a scene. */
typedef struct scree_slot {
    const scree_store *result; /* what readers see: `own`, or the value of `cached` */
    scree_store own;
    scree_cache_entry *cached;
    uint64_t digest; /* of all that the node's results depend on, but for the frame; 0 if they cannot be cached */
} scree_slot;

struct scree_scene {
    const scree_host *host;
    scree_cache *cache; /* may be NULL */
    int64_t frame;
    scree_slot *slots;           /* by node index */
    int64_t stages, stages_done; /* calls of `compute` on the way to the frame, for showing progress */
};

/* The results of a node of whole or sequence reach that the scene is ready for. */
static inline const scree_store *scree_scene_result(const scree_scene *scene, const scree_node *node)
{
    return scene->slots[node->index].result;
}

/* The plants of a forest port. */
static inline const struct scree_forest *scree_read_forest(const scree_port *port, const scree_scene *scene)
{
    return scree_scene_result(scene, port->node)->forest;
}

/* Fills a patch from a port, on the calling thread. Returns false only when memory is short. */
bool scree_read(const scree_port *port, const scree_scene *scene, scree_patch patch);

/* Fills every plane of a window, on the host's threads. */
bool scree_read_window(const scree_port *port, const scree_scene *scene, scree_window window, float *samples,
                       scree_error *error);

/* The same for one plane. */
bool scree_read_plane(const scree_port *port, const scree_scene *scene, scree_patch patch, scree_error *error);

/* A digest of what a port holds at the scene's frame, and of its description; 0 if that cannot be cached. */
uint64_t scree_port_digest(const scree_port *port, const scree_scene *scene);

/* Makes a value with all its memory in `arena`, or returns NULL with the error set. */
typedef void *scree_maker(const void *data, scree_arena *arena, scree_error *error);

/* For what a view prepares from a port and could use again in another plan: the value that the cache has for `key`, or
 * else a new one. `key` is a digest of all that the value depends on, or 0 to leave the cache out. The value is
 * read-only, and lasts until `holder` is freed. */
const void *scree_scene_cached(const scree_scene *scene, uint64_t key, scree_maker *make, const void *data,
                               scree_arena *holder, scree_error *error);

/* For `compute` to say how far it is, from 0 to 1. */
void scree_scene_progress(const scree_scene *scene, double share);

/* The time of the scene's frame, where a sequence spans 0 to 1. If it loops, frame N is exactly frame 0. */
double scree_scene_time(const scree_scene *scene, scree_grid grid, bool loop);

static inline scree_window scree_grid_window(scree_grid grid)
{
    return (scree_window){0, 0, grid.width, grid.height};
}

/* Where index `i` falls on an axis of `count` samples that is repeated, or mirrored about its end samples. */
static inline int64_t scree_fold_index(int64_t i, int64_t count, bool wraps)
{
    if (wraps || count == 1)
        return scree_mod(i, count);
    i = scree_mod(i, 2 * count - 2);
    return i < count ? i : 2 * count - 2 - i;
}

#endif
