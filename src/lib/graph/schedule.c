/* A node of whole reach computes into its slot's own store, and then hands that to the cache and reads it from there.
 * A node of sequence reach goes on changing its store from frame to frame, so the cache gets a copy of each frame that
 * was asked for, and the store itself when the scene ends. */

#include "graph/schedule.h"

#include "core/hash.h"

#include <stdlib.h>
#include <string.h>

static const scree_store EMPTY = {.frame = -1};

static uint64_t result_key(const scree_slot *slot, const scree_node *node, int64_t frame)
{
    return scree_hash(slot->digest, node->moves ? (uint64_t)frame : 0);
}

static uint64_t simulation_key(const scree_slot *slot)
{
    return scree_hash_text(slot->digest, "simulation");
}

static void empty_store(scree_store *store)
{
    scree_arena_free(&store->arena);
    *store = EMPTY;
}

/* Gives back what the slot has from the cache. */
static void read_own_store(scree_slot *slot)
{
    scree_cache_release(slot->cached);
    slot->cached = NULL;
    slot->result = &slot->own;
}

void scree_slot_start(scree_slot *slot)
{
    *slot = (scree_slot){.result = &slot->own, .own = EMPTY};
}

void scree_slot_move(scree_slot *to, scree_slot *from)
{
    to->own = from->own;
    to->cached = from->cached;
    to->result = from->cached ? from->result : &to->own;
    scree_slot_start(from);
}

/* A copy of a store's members that lives in the store's arena, as a value for the cache. NULL when memory is short. */
static scree_store *cache_value_of(scree_store *store)
{
    scree_store *value = scree_arena_new(&store->arena, 1, sizeof *value);
    if (value) {
        *value = *store;
        value->arena = (scree_arena){0};
    }
    return value;
}

void scree_slot_clear(scree_slot *slot, const scree_node *node, scree_cache *cache)
{
    read_own_store(slot);
    if (cache && slot->digest && node->reach == SCREE_SEQUENCE && slot->own.frame >= 0) {
        scree_store *value = cache_value_of(&slot->own);
        if (value)
            scree_cache_put(cache, simulation_key(slot), value, &slot->own.arena);
    }
    empty_store(&slot->own);
}

static int64_t samples_in(scree_window window, const scree_node *node)
{
    return window.width * window.height * node->grid.depth;
}

/* Gives memory to those of the first `count` ports that have samples and none yet. */
static bool allocate_ports(scree_store *store, const scree_node *node, scree_window window, int count,
                           scree_error *error)
{
    store->window = window;
    for (int i = 0; i < count; i++) {
        if (store->ports[i] || node->ports[i].type != SCREE_SAMPLES_PORT)
            continue;
        store->ports[i] = scree_arena_raw(&store->arena, samples_in(window, node), sizeof(float));
        if (!store->ports[i])
            return scree_no_memory(error);
    }
    return true;
}

static bool holds_frame(const scree_store *store, const scree_node *node, int64_t frame)
{
    return store->frame >= 0 && (store->frame == frame || !node->moves);
}

static bool is_ready(const scree_scene *scene, const scree_node *node, int64_t frame)
{
    return holds_frame(scree_scene_result(scene, node), node, frame);
}

static void finish_stage(scree_scene *scene)
{
    scree_scene_progress(scene, 1);
    scene->stages_done++;
}

/* Into the slot's own store, once the node's links are ready. */
static bool compute(scree_scene *scene, const scree_node *node, int64_t frame, scree_error *error)
{
    scree_store *store = &scene->slots[node->index].own;
    scene->frame = frame;
    if (!allocate_ports(store, node, scree_grid_window(node->grid), node->port_count, error) ||
        !node->op->compute(node, scene, store, error)) {
        empty_store(store);
        return false;
    }
    store->frame = frame;
    finish_stage(scene);
    return true;
}

static bool advance(scree_scene *scene, const scree_node *node, int64_t frame, scree_error *error);

static bool advance_links(scree_scene *scene, const scree_node *node, int64_t frame, scree_error *error)
{
    for (size_t i = 0; i < node->link_count; i++)
        if (!advance(scene, node->links[i]->node, frame, error))
            return false;
    return true;
}

/* A node that has its result needs its links no more. But whoever reads it may also read the by-products of the steps
 * before it, so those must be ready. The nearest such step sees to the ones before itself. */
static bool advance_by_products(scree_scene *scene, const scree_node *node, int64_t frame, scree_error *error)
{
    for (const scree_port *port = node->input; port; port = port->node->input)
        if (port->node->port_count > 1)
            return advance(scene, port->node, frame, error);
    return true;
}

/* Takes over a simulation that an earlier scene left in the cache, unless it has gone past `frame`. */
static void resume_simulation(scree_scene *scene, scree_slot *slot, int64_t frame)
{
    scree_arena arena = {0};
    const scree_store *left = scree_cache_take(scene->cache, simulation_key(slot), &arena);
    if (left && left->frame <= frame) {
        slot->own = *left;
        slot->own.arena = arena;
    } else {
        scree_arena_free(&arena);
    }
}

/* Brings a node of sequence reach to `frame`, through every frame on the way. */
static bool simulate(scree_scene *scene, const scree_node *node, int64_t frame, scree_error *error)
{
    scree_slot *slot = &scene->slots[node->index];
    if (slot->own.frame > frame)
        empty_store(&slot->own);
    if (slot->own.frame < 0 && scene->cache && slot->digest)
        resume_simulation(scene, slot, frame);
    for (int64_t next = slot->own.frame + 1; next <= frame; next++)
        if (!advance_links(scene, node, next, error) || !compute(scene, node, next, error))
            return false;
    return advance_by_products(scene, node, frame, error);
}

static bool make_result(scree_scene *scene, const scree_node *node, int64_t frame, scree_error *error)
{
    if (node->reach == SCREE_SEQUENCE)
        return simulate(scene, node, frame, error);
    return advance_links(scene, node, frame, error) && compute(scene, node, frame, error);
}

/* Hands a store to an empty entry, and leaves it empty. If the cache has no room, the store stays as it is. */
static bool move_to_cache(scree_store *store, scree_cache_entry *entry)
{
    scree_store *value = cache_value_of(store);
    if (!value || !scree_cache_fill(entry, value, &store->arena))
        return false;
    *store = EMPTY;
    return true;
}

/* Gives an empty entry a copy of a store's samples. A forest cannot be copied so, and is left out of the cache. */
static bool copy_to_cache(const scree_store *store, const scree_node *node, scree_cache_entry *entry)
{
    scree_store copy = {.frame = store->frame};
    bool copied = !store->forest && allocate_ports(&copy, node, store->window, node->port_count, NULL);
    for (int i = 0; copied && i < node->port_count; i++)
        memcpy(copy.ports[i], store->ports[i], (size_t)samples_in(store->window, node) * sizeof(float));
    copied = copied && move_to_cache(&copy, entry);
    empty_store(&copy);
    return copied;
}

static void read_cache_entry(scree_slot *slot, scree_cache_entry *entry)
{
    slot->cached = entry;
    slot->result = scree_cache_value(entry);
}

static bool find_or_make_result(scree_scene *scene, const scree_node *node, int64_t frame, scree_error *error)
{
    scree_slot *slot = &scene->slots[node->index];
    read_own_store(slot);
    if (!scene->cache || !slot->digest)
        return make_result(scene, node, frame, error);

    scree_cache_entry *entry = scree_cache_acquire(scene->cache, result_key(slot, node, frame), scene->host, error);
    if (!entry)
        return false;
    if (scree_cache_value(entry)) {
        read_cache_entry(slot, entry);
        return advance_by_products(scene, node, frame, error);
    }
    if (!make_result(scene, node, frame, error)) {
        scree_cache_release(entry);
        return false;
    }
    const bool cached =
        node->reach == SCREE_SEQUENCE ? copy_to_cache(&slot->own, node, entry) : move_to_cache(&slot->own, entry);
    if (cached)
        read_cache_entry(slot, entry);
    else
        scree_cache_release(entry);
    return true;
}

/* A view goes on reading its links as it paints, so they must be ready even if it is. */
static bool advance_view(scree_scene *scene, const scree_node *view, int64_t frame, scree_error *error)
{
    if (!advance_links(scene, view, frame, error))
        return false;
    return view->reach < SCREE_WHOLE || is_ready(scene, view, frame) || compute(scene, view, frame, error);
}

static bool advance(scree_scene *scene, const scree_node *node, int64_t frame, scree_error *error)
{
    if (node->op->role == SCREE_VIEW)
        return advance_view(scene, node, frame, error);
    if (is_ready(scene, node, frame))
        return advance_by_products(scene, node, frame, error);
    if (node->reach < SCREE_WHOLE)
        return advance_links(scene, node, frame, error);
    return find_or_make_result(scene, node, frame, error);
}

/* A stage is one call of `compute`. A node of sequence reach takes one for each frame that it replays, and so does each
 * moving node under it. Results that will be found in the cache are counted too. */
static int64_t count_stages(const scree_scene *scene, const scree_node *node, int64_t frame, int64_t replays,
                            bool *seen)
{
    if (seen[node->index] || (is_ready(scene, node, frame) && (replays == 1 || !node->moves)))
        return 0;
    seen[node->index] = true;
    if (node->reach == SCREE_SEQUENCE) {
        const int64_t simulated = scene->slots[node->index].own.frame;
        replays = simulated <= frame - replays ? frame - simulated : frame + 1;
    }
    int64_t stages = 0;
    if (node->reach >= SCREE_WHOLE)
        stages = node->moves ? replays : 1;
    for (size_t i = 0; i < node->link_count; i++)
        stages += count_stages(scene, node->links[i]->node, frame, replays, seen);
    return stages;
}

bool scree_scene_seek(scree_scene *scene, size_t node_count, const scree_node *node, int64_t frame, scree_error *error)
{
    bool *seen = calloc(node_count, sizeof *seen);
    if (!seen)
        return scree_no_memory(error);
    scene->stages = count_stages(scene, node, frame, 1, seen);
    scene->stages_done = 0;
    free(seen);

    const bool ready = advance(scene, node, frame, error);
    scene->frame = frame;
    return ready;
}

bool scree_scene_hold(scree_scene *scene, size_t node_count, const scree_node *node, scree_window window,
                      scree_error *error)
{
    scree_store *store = &scene->slots[node->index].own;
    const bool larger = scree_window_contains(window, store->window) && !scree_window_contains(store->window, window);
    if (store->frame >= 0 && !larger)
        return true;
    empty_store(store);
    if (!scree_scene_seek(scene, node_count, node, 0, error) || !allocate_ports(store, node, window, 1, error) ||
        !scree_read_window(&node->ports[0], scene, window, store->ports[0], error))
        return false;
    store->frame = 0;
    return true;
}
