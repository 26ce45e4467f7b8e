#include "core/arena.h"

#include <stdlib.h>

struct scree_arena_item {
    void *object;
    void (*release)(void *);
};

void *scree_arena_own(scree_arena *arena, void *object, void (*release)(void *))
{
    if (object && scree_array_grow(&arena->holdings, arena->count, sizeof *arena->holdings)) {
        arena->holdings[arena->count++] = (struct scree_arena_item){object, release};
        return object;
    }
    if (object)
        release(object);
    arena->failed = true;
    return NULL;
}

void *scree_arena_new(scree_arena *arena, int64_t count, size_t size)
{
    return scree_arena_own(arena, scree_zalloc(count, size), free);
}

void *scree_arena_raw(scree_arena *arena, int64_t count, size_t size)
{
    return scree_arena_own(arena, scree_alloc(count, size), free);
}

void scree_arena_free(scree_arena *arena)
{
    for (size_t i = arena->count; i-- > 0;)
        arena->holdings[i].release(arena->holdings[i].object);
    free(arena->holdings);
    *arena = (scree_arena){0};
}
