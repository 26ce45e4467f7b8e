#include "core/scene.h"

#include "core/words.h"

#include <stdlib.h>
#include <string.h>

scree_scene *scree_scene_new(size_t nodes, const scree_host *host)
{
    scree_scene *scene = calloc(1, sizeof *scene + nodes * sizeof(scree_store));
    if (!scene)
        return NULL;
    *scene = (scree_scene){.host = host, .stores = (scree_store *)(scene + 1), .count = nodes};
    for (size_t i = 0; i < nodes; i++)
        scene->stores[i].frame = -1;
    return scene;
}

static void empty(scree_store *store)
{
    scree_arena_free(&store->arena);
    *store = (scree_store){.frame = -1};
}

void scree_scene_free(scree_scene *scene)
{
    for (size_t i = 0; scene && i < scene->count; i++)
        empty(&scene->stores[i]);
    free(scene);
}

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

static bool covers(scree_window window, scree_patch patch)
{
    return patch.x >= window.x && patch.x + patch.width <= window.x + window.width && patch.y >= window.y &&
           patch.y + patch.height <= window.y + window.height;
}

static void copy_out(const scree_port *port, const scree_store *store, scree_patch patch)
{
    scree_window held = store->window;
    const unsigned wraps = port->node->wraps;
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
    const scree_store *store = &scene->stores[node->index];
    bool held = store->frame >= 0 && covers(store->window, patch) && patch.z >= 0 && patch.z < node->grid.depth;
    if (node->reach < SCREE_WHOLE && !held)
        return node->op->fill(node, scene, patch);
    copy_out(port, store, patch);
    return true;
}

const scree_port *scree_port_product(const scree_port *port, const char *name)
{
    for (; port; port = port->node->input) {
        int index = scree_word_find(port->node->op->products, name);
        if (index >= 0)
            return &port->node->ports[index + 1];
    }
    return NULL;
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

static bool furnish(scree_store *store, const scree_node *node, scree_window window, int ports, scree_error *error)
{
    store->window = window;
    for (int i = 0; i < ports; i++)
        if (!store->ports[i])
            store->ports[i] =
                scree_arena_raw(&store->arena, window.width * window.height * node->grid.depth, sizeof(float));
    return !store->arena.failed || scree_no_memory(error);
}

static bool outgrows(scree_window window, scree_window held)
{
    return covers(window, scree_patch_of(held, 0, NULL)) && !covers(held, scree_patch_of(window, 0, NULL));
}

bool scree_scene_hold(scree_scene *scene, const scree_node *node, scree_window window, scree_error *error)
{
    scree_store *store = &scene->stores[node->index];
    if (store->frame >= 0 && !outgrows(window, store->window))
        return true;
    empty(store);
    if (!scree_scene_seek(scene, node, 0, error) || !furnish(store, node, window, 1, error) ||
        !scree_read_window(&node->ports[0], scene, window, store->ports[0], error))
        return false;
    store->frame = 0;
    return true;
}

static bool is_ready(const scree_scene *scene, const scree_node *node, int64_t frame)
{
    int64_t held = scene->stores[node->index].frame;
    return held >= 0 && (held == frame || !node->moves);
}

static bool compute(scree_scene *scene, const scree_node *node, int64_t frame, scree_error *error)
{
    scree_store *store = &scene->stores[node->index];
    int ports = node->op->paint ? 0 : 1 + scree_word_count(node->op->products);
    scene->frame = frame;
    if (!furnish(store, node, scree_grid_window(node->grid), ports, error) ||
        !node->op->compute(node, scene, store, error)) {
        empty(store);
        return false;
    }
    store->frame = frame;
    return true;
}

static bool advance(scree_scene *scene, const scree_node *node, int64_t frame, scree_error *error);

/* A ready node vouches for the by-products of the steps before it. Where those stop part of the way to another frame,
 * it must not seem ready at its old one. */
static bool advance_links(scree_scene *scene, const scree_node *node, int64_t frame, scree_error *error)
{
    bool ready = true;
    for (size_t i = 0; ready && i < node->link_count; i++)
        ready = advance(scene, node->links[i]->node, frame, error);
    if (!ready && node->moves && !node->op->paint)
        empty(&scene->stores[node->index]);
    return ready;
}

static bool advance(scree_scene *scene, const scree_node *node, int64_t frame, scree_error *error)
{
    scree_store *store = &scene->stores[node->index];
    if (is_ready(scene, node, frame) && !node->op->paint) /* a view goes on reading its links as it paints */
        return true;
    if (node->reach == SCREE_SEQUENCE && store->frame > frame)
        empty(store);

    for (int64_t next = node->reach == SCREE_SEQUENCE ? store->frame + 1 : frame; next <= frame; next++) {
        if (!advance_links(scene, node, next, error))
            return false;
        if (node->reach >= SCREE_WHOLE && !is_ready(scene, node, next)) {
            if (!compute(scene, node, next, error))
                return false;
            scree_scene_progress(scene, 1);
            scene->stages_done++;
        }
    }
    return true;
}

/* A stage is one `compute`. A sequence takes one for each frame that it replays, and so does all that moves under it.
 */
static int64_t count_stages(const scree_scene *scene, const scree_node *node, int64_t frame, int64_t replays,
                            bool *seen)
{
    if (seen[node->index] || (is_ready(scene, node, frame) && (replays == 1 || !node->moves)))
        return 0;
    seen[node->index] = true;
    int64_t held = scene->stores[node->index].frame;
    if (node->reach == SCREE_SEQUENCE)
        replays = held <= frame - replays ? frame - held : frame + 1;
    int64_t stages = node->reach < SCREE_WHOLE ? 0 : node->moves ? replays : 1;
    for (size_t i = 0; i < node->link_count; i++)
        stages += count_stages(scene, node->links[i]->node, frame, replays, seen);
    return stages;
}

bool scree_scene_seek(scree_scene *scene, const scree_node *node, int64_t frame, scree_error *error)
{
    bool *seen = calloc(scene->count, sizeof *seen);
    if (!seen)
        return scree_no_memory(error);
    scene->stages = count_stages(scene, node, frame, 1, seen);
    scene->stages_done = 0;
    free(seen);

    bool ready = advance(scene, node, frame, error);
    scene->frame = frame;
    return ready;
}
