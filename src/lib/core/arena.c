#include "core/arena.h"

#include <stdlib.h>

struct scree_arena_item {
    void *object;
    void (*release)(void *);
};

void *scree_arena_own(scree_arena *arena, void *object, void (*release)(void *))
{
    if (object && scree_array_grow(&arena->items, arena->count, sizeof *arena->items)) {
        arena->items[arena->count++] = (struct scree_arena_item){object, release};
        return object;
    }
    if (object)
        release(object);
    arena->failed = true;
    return NULL;
}

static void *own_block(scree_arena *arena, void *block, int64_t count, size_t size)
{
    block = scree_arena_own(arena, block, free);
    if (block)
        arena->bytes += (double)count * (double)size;
    return block;
}

void *scree_arena_new(scree_arena *arena, int64_t count, size_t size)
{
    return own_block(arena, scree_zalloc(count, size), count, size);
}

void *scree_arena_raw(scree_arena *arena, int64_t count, size_t size)
{
    return own_block(arena, scree_alloc(count, size), count, size);
}

static void release_child(void *child)
{
    scree_arena_free(child);
    free(child);
}

scree_arena *scree_arena_child(scree_arena *arena)
{
    return scree_arena_own(arena, calloc(1, sizeof(scree_arena)), release_child);
}

void scree_arena_free(scree_arena *arena)
{
    for (size_t i = arena->count; i-- > 0;)
        arena->items[i].release(arena->items[i].object);
    free(arena->items);
    *arena = (scree_arena){0};
}
