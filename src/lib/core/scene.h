/* A scene is a plan at one frame: the results of its whole-reach nodes, kept while they stay true. One thread moves it
 * from frame to frame; in between, any number may read it. */

#ifndef SCREE_CORE_SCENE_H
#define SCREE_CORE_SCENE_H

#include "core/op.h"
#include "core/parallel.h"

struct scree_store {
    float *ports[SCREE_MAX_PORTS]; /* the default window of each, plane by plane */
    void *kept;                    /* the op's own, from one frame to the next; NULL at the start of a sequence */
    scree_arena arena;             /* for what is kept */
    scree_window window;
    int64_t frame; /* that the store holds, or -1 */
};

struct scree_scene {
    const scree_host *host;
    int64_t frame;
    scree_store *stores; /* by node index */
    size_t count;
    int64_t stages, stages_done;
};

/* For a plan of `nodes` nodes. NULL when memory is short. */
scree_scene *scree_scene_new(size_t nodes, const scree_host *host);
void scree_scene_free(scree_scene *scene);

/* Makes `node` ready to be read or painted at `frame`, with all that it reads. */
bool scree_scene_seek(scree_scene *scene, const scree_node *node, int64_t frame, scree_error *error);

/* Computes a window of a still node once and keeps it, for the reads of all later frames. A window that
 * takes in the one that is kept replaces it. */
bool scree_scene_hold(scree_scene *scene, const scree_node *node, scree_window window, scree_error *error);

/* Fills a patch from a port, on the calling thread. Returns false only when memory is short. */
bool scree_read(const scree_port *port, const scree_scene *scene, scree_patch patch);

/* The by-product of this name from the last step that made one on the way to `port`, or NULL. Whatever reads the port
 * may read that too, with no link of its own. */
const scree_port *scree_port_product(const scree_port *port, const char *name);

/* Fills every plane of a window, on the host's threads. */
bool scree_read_window(const scree_port *port, const scree_scene *scene, scree_window window, float *samples,
                       scree_error *error);

/* The same for one plane. */
bool scree_read_plane(const scree_port *port, const scree_scene *scene, scree_patch patch, scree_error *error);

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
