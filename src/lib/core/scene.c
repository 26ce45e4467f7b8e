#include "core/scene.h"

#include "core/hash.h"

#include <string.h>

double scree_scene_time(const scree_scene *scene, scree_grid grid, bool loop)
{
    return ((double)(loop ? scene->frame % grid.frames : scene->frame) + grid.lead) / (double)grid.frames;
}

void scree_scene_progress(const scree_scene *scene, double share)
{
    const scree_host *host = scene->host;
    if (host && host->progress && scene->stages_done < scene->stages)
        host->progress(host->context, ((double)scene->stages_done + share) / (double)scene->stages);
}

/* Beyond the stored window the samples are mirrored, or repeated along the axes that wrap. */
static void copy_out(const scree_port *port, const scree_store *store, scree_patch patch)
{
    scree_window held = store->window;
    const unsigned wraps = port->description.wraps;
    const float *plane =
        store->ports[port->index] +
        scree_fold_index(patch.z, port->node->grid.depth, wraps & SCREE_WRAPS_Z) * held.width * held.height;
    int64_t left = patch.x - held.x;
    int64_t first = scree_clamp_int(-left, 0, patch.width),
            last = scree_clamp_int(held.width - left, first, patch.width);
    for (int64_t j = 0; j < patch.height; j++) {
        const float *from =
            plane + scree_fold_index(patch.y + j - held.y, held.height, wraps & SCREE_WRAPS_Y) * held.width;
        float *to = scree_patch_row(patch, j);
        for (int64_t i = 0; i < first; i++)
            to[i] = from[scree_fold_index(left + i, held.width, wraps & SCREE_WRAPS_X)];
        if (last > first)
            memcpy(to + first, from + left + first, (size_t)(last - first) * sizeof *to);
        for (int64_t i = last; i < patch.width; i++)
            to[i] = from[scree_fold_index(left + i, held.width, wraps & SCREE_WRAPS_X)];
    }
}

bool scree_read(const scree_port *port, const scree_scene *scene, scree_patch patch)
{
    const scree_node *node = port->node;
    const scree_store *store = scree_scene_result(scene, node);
    bool held = store->frame >= 0 && scree_window_contains(store->window, scree_patch_window(patch)) && patch.z >= 0 &&
                patch.z < node->grid.depth;
    if (node->reach < SCREE_WHOLE && !held)
        return node->op->fill(node, scene, patch);
    copy_out(port, store, patch);
    return true;
}

typedef struct {
    const scree_port *port;
    const scree_scene *scene;
    scree_patch patch;
} reading;

static bool read_rows(void *data, int64_t first, int64_t last)
{
    const reading *r = data;
    return scree_read(r->port, r->scene, scree_patch_rows(r->patch, first, last - first));
}

bool scree_read_plane(const scree_port *port, const scree_scene *scene, scree_patch patch, scree_error *error)
{
    reading r = {port, scene, patch};
    return scree_parallel(scene->host, patch.height, scree_band_rows(patch.width), read_rows, &r, error);
}

bool scree_read_window(const scree_port *port, const scree_scene *scene, scree_window window, float *samples,
                       scree_error *error)
{
    for (int64_t z = 0; z < port->node->grid.depth; z++)
        if (!scree_read_plane(port, scene, scree_patch_of(window, z, samples + z * window.width * window.height),
                              error))
            return false;
    return true;
}

uint64_t scree_port_digest(const scree_port *port, const scree_scene *scene)
{
    const uint64_t node = scene->slots[port->node->index].digest;
    if (!node)
        return 0;
    const uint64_t frame = port->node->moves ? (uint64_t)scene->frame : 0;
    return scree_hash(scree_hash(scree_hash(node, (uint64_t)port->index), frame),
                      scree_description_digest(&port->description));
}

static void release_entry(void *entry)
{
    scree_cache_release(entry);
}

const void *scree_scene_cached(const scree_scene *scene, uint64_t key, scree_maker *make, const void *data,
                               scree_arena *holder, scree_error *error)
{
    if (!scene->cache || !key)
        return make(data, holder, error);
    scree_cache_entry *entry = scree_cache_acquire(scene->cache, key, scene->host, error);
    if (!entry)
        return NULL;
    if (!scree_cache_value(entry)) {
        scree_arena *arena = scree_arena_child(holder);
        void *value = arena || scree_no_memory(error) ? make(data, arena, error) : NULL;
        if (!value || !scree_cache_fill(entry, value, arena)) {
            scree_cache_release(entry);
            return value; /* if it was made but found no room, `holder` keeps it */
        }
    }
    if (!scree_arena_own(holder, entry, release_entry)) {
        scree_no_memory(error);
        return NULL;
    }
    return scree_cache_value(entry);
}
