#include "core/cache.h"

#include "core/parallel.h"

#include <pthread.h>
#include <stdlib.h>
#include <sys/queue.h>
#include <time.h>

enum {
    MAX_ENTRIES = 4096, /* so that searching the list stays cheap beside computing a result */
    WAIT_NS = 20000000, /* between two looks at the host, while another thread computes */
    SECOND_NS = 1000000000
};

struct scree_cache_entry {
    TAILQ_ENTRY(scree_cache_entry) link;
    scree_cache *cache;
    uint64_t key;
    int users;
    void *value;
    scree_arena arena;
};

struct scree_cache {
    double limit;
    pthread_mutex_t lock; /* over the rest, and over the entries */
    pthread_cond_t changed;
    TAILQ_HEAD(entry_list, scree_cache_entry) entries; /* from the one that was used longest ago */
    int count;
    scree_cache_usage usage;
};

scree_cache *scree_cache_new(double limit)
{
    scree_cache *cache = malloc(sizeof *cache);
    if (!cache)
        return NULL;
    *cache = (scree_cache){.limit = limit, .lock = PTHREAD_MUTEX_INITIALIZER, .changed = PTHREAD_COND_INITIALIZER};
    TAILQ_INIT(&cache->entries);
    return cache;
}

/* The static functions are called with the lock held. */

static scree_cache_entry *find(const scree_cache *cache, uint64_t key)
{
    scree_cache_entry *entry = TAILQ_LAST(&cache->entries, entry_list);
    while (entry && entry->key != key)
        entry = TAILQ_PREV(entry, entry_list, link);
    return entry;
}

static scree_cache_entry *add(scree_cache *cache, uint64_t key)
{
    scree_cache_entry *entry = malloc(sizeof *entry);
    if (!entry)
        return NULL;
    *entry = (scree_cache_entry){.cache = cache, .key = key};
    TAILQ_INSERT_TAIL(&cache->entries, entry, link);
    cache->count++;
    return entry;
}

/* Takes an entry out of the cache, and returns its arena. */
static scree_arena detach(scree_cache *cache, scree_cache_entry *entry)
{
    const scree_arena arena = entry->arena;
    TAILQ_REMOVE(&cache->entries, entry, link);
    cache->count--;
    cache->usage.bytes -= arena.bytes;
    free(entry);
    return arena;
}

static void discard(scree_cache *cache, scree_cache_entry *entry)
{
    scree_arena arena = detach(cache, entry);
    scree_arena_free(&arena);
}

/* Drops unused entries until `bytes` more fit. If they would not fit even then, it drops none. */
static bool make_room(scree_cache *cache, double bytes)
{
    double in_use = 0;
    for (const scree_cache_entry *entry = TAILQ_FIRST(&cache->entries); entry; entry = TAILQ_NEXT(entry, link))
        in_use += entry->users ? entry->arena.bytes : 0;
    if (in_use + bytes > cache->limit)
        return false;

    scree_cache_entry *entry = TAILQ_FIRST(&cache->entries);
    while (entry && (cache->usage.bytes + bytes > cache->limit || cache->count > MAX_ENTRIES)) {
        scree_cache_entry *next = TAILQ_NEXT(entry, link);
        if (!entry->users)
            discard(cache, entry);
        entry = next;
    }
    return true;
}

static void set_value(scree_cache_entry *entry, void *value, scree_arena *arena)
{
    entry->value = value;
    entry->arena = *arena;
    entry->cache->usage.bytes += arena->bytes;
    *arena = (scree_arena){0};
}

/* The host is asked without the lock, since it may take a while to answer. */
static bool wait_a_moment(scree_cache *cache, const scree_host *host, scree_error *error)
{
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_sec += (until.tv_nsec + WAIT_NS) / SECOND_NS;
    until.tv_nsec = (until.tv_nsec + WAIT_NS) % SECOND_NS;
    pthread_cond_timedwait(&cache->changed, &cache->lock, &until);

    pthread_mutex_unlock(&cache->lock);
    const bool going = scree_check_cancel(host, error);
    pthread_mutex_lock(&cache->lock);
    return going;
}

static scree_cache_entry *find_or_add(scree_cache *cache, uint64_t key, const scree_host *host, scree_error *error)
{
    scree_cache_entry *entry = find(cache, key);
    while (entry && !entry->value) {
        if (!wait_a_moment(cache, host, error))
            return NULL;
        entry = find(cache, key);
    }
    if (entry) {
        cache->usage.hits++;
        return entry;
    }
    cache->usage.misses++;
    entry = add(cache, key);
    if (!entry)
        scree_no_memory(error);
    return entry;
}

scree_cache_entry *scree_cache_acquire(scree_cache *cache, uint64_t key, const scree_host *host, scree_error *error)
{
    pthread_mutex_lock(&cache->lock);
    scree_cache_entry *entry = find_or_add(cache, key, host, error);
    if (entry)
        entry->users++;
    pthread_mutex_unlock(&cache->lock);
    return entry;
}

const void *scree_cache_value(const scree_cache_entry *entry)
{
    return entry->value;
}

bool scree_cache_fill(scree_cache_entry *entry, void *value, scree_arena *arena)
{
    scree_cache *cache = entry->cache;
    pthread_mutex_lock(&cache->lock);
    const bool fits = make_room(cache, arena->bytes);
    if (fits) {
        set_value(entry, value, arena);
        pthread_cond_broadcast(&cache->changed);
    }
    pthread_mutex_unlock(&cache->lock);
    return fits;
}

void scree_cache_release(scree_cache_entry *entry)
{
    if (!entry)
        return;
    scree_cache *cache = entry->cache;
    pthread_mutex_lock(&cache->lock);
    entry->users--;
    if (entry->value) {
        TAILQ_REMOVE(&cache->entries, entry, link);
        TAILQ_INSERT_TAIL(&cache->entries, entry, link);
    } else {
        discard(cache, entry);
        pthread_cond_broadcast(&cache->changed);
    }
    pthread_mutex_unlock(&cache->lock);
}

void scree_cache_put(scree_cache *cache, uint64_t key, void *value, scree_arena *arena)
{
    pthread_mutex_lock(&cache->lock);
    scree_cache_entry *earlier = find(cache, key);
    if (earlier)
        discard(cache, earlier);
    scree_cache_entry *entry = make_room(cache, arena->bytes) ? add(cache, key) : NULL;
    if (entry)
        set_value(entry, value, arena);
    pthread_mutex_unlock(&cache->lock);
    scree_arena_free(arena);
}

void *scree_cache_take(scree_cache *cache, uint64_t key, scree_arena *arena)
{
    pthread_mutex_lock(&cache->lock);
    scree_cache_entry *entry = find(cache, key);
    void *value = entry ? entry->value : NULL;
    if (entry)
        *arena = detach(cache, entry);
    pthread_mutex_unlock(&cache->lock);
    return value;
}

scree_cache_usage scree_cache_usage_of(scree_cache *cache)
{
    pthread_mutex_lock(&cache->lock);
    const scree_cache_usage usage = cache->usage;
    pthread_mutex_unlock(&cache->lock);
    return usage;
}

void scree_cache_free(scree_cache *cache)
{
    if (!cache)
        return;
    scree_cache_entry *entry = TAILQ_FIRST(&cache->entries);
    while (entry) {
        scree_cache_entry *next = TAILQ_NEXT(entry, link);
        scree_arena_free(&entry->arena);
        free(entry);
        entry = next;
    }
    pthread_cond_destroy(&cache->changed);
    pthread_mutex_destroy(&cache->lock);
    free(cache);
}
