/* A cache of computed results, found by a digest of all that they depend on. It is bounded by memory, and drops the
 * results that were used longest ago. Any number of threads may share it.
 *
 * A result is a value with the arena that holds all its memory. It must point to nothing else, since it outlives the
 * plan that made it, and nobody may change it while it is in the cache. */

#ifndef SCREE_CORE_CACHE_H
#define SCREE_CORE_CACHE_H

#include "core/arena.h"

typedef struct scree_cache scree_cache;
typedef struct scree_cache_entry scree_cache_entry;

/* `limit` is in bytes. NULL when memory is short. Every entry is released before the cache is freed. */
scree_cache *scree_cache_new(double limit);
void scree_cache_free(scree_cache *cache);

/* The entry for a key, which stays until it is released. If it has no value, the caller is to compute that and fill
 * it, and others who ask meanwhile wait. NULL if the host cancels or memory is short. */
scree_cache_entry *scree_cache_acquire(scree_cache *cache, uint64_t key, const scree_host *host, scree_error *error);

/* NULL until the entry is filled. */
const void *scree_cache_value(const scree_cache_entry *entry);

/* Gives an empty entry its value, and takes over the arena, which is left empty. If there is no room, it returns false
 * and changes nothing. */
bool scree_cache_fill(scree_cache_entry *entry, void *value, scree_arena *arena);

/* `entry` may be NULL. If it was never filled, the next thread that wants it computes it. */
void scree_cache_release(scree_cache_entry *entry);

/* These two are for a value that its user goes on changing, and which so has one owner at a time. Putting takes the
 * arena, and replaces any value under the key. Taking returns NULL if there is none, and else fills an empty arena. */
void scree_cache_put(scree_cache *cache, uint64_t key, void *value, scree_arena *arena);
void *scree_cache_take(scree_cache *cache, uint64_t key, scree_arena *arena);

typedef struct scree_cache_usage {
    double bytes;   /* now, which is never over the limit */
    int64_t hits;   /* how often an entry that was asked for had its value */
    int64_t misses; /* and how often it had to be computed */
} scree_cache_usage;

scree_cache_usage scree_cache_usage_of(scree_cache *cache);

#endif
