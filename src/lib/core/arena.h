/* Allocations that are released together. An arena starts as {0}. */

#ifndef SCREE_CORE_ARENA_H
#define SCREE_CORE_ARENA_H

#include "core/base.h"

typedef struct scree_arena {
    struct scree_arena_item *items;
    size_t count;
    double bytes; /* that it has allocated itself; whoever gives it a large object to own adds that */
    bool failed;  /* some allocation failed: one check can follow several */
} scree_arena;

/* `count` cleared items, or NULL. */
void *scree_arena_new(scree_arena *arena, int64_t count, size_t size);

/* The same, not cleared: for large arrays that are about to be filled. */
void *scree_arena_raw(scree_arena *arena, int64_t count, size_t size);

/* Has `release` called on `object` when the arena goes, or at once if that cannot be recorded. Returns the object, or
 * NULL if it was NULL or has been released. */
void *scree_arena_own(scree_arena *arena, void *object, void (*release)(void *));

/* An empty arena that is freed with this one, or NULL. */
scree_arena *scree_arena_child(scree_arena *arena);

/* Releases everything, newest first, and leaves the arena empty. */
void scree_arena_free(scree_arena *arena);

#endif
