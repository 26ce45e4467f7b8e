/* A list of the embeddings' amplitudes, most recently used first, with a count of each one's users. */

#include "method/fourier/embedding_cache.h"

#include <pthread.h>
#include <stdlib.h>
#include <time.h>

/* The limits on entries that nobody is using. */
enum { MOST_IDLE = 8 };
static const double MOST_IDLE_BYTES = 256e6;

enum { NS_PER_SECOND = 1000 * 1000 * 1000, PATIENCE_NS = 20 * 1000 * 1000 };

typedef struct entry {
    struct entry *next; /* the next less recently used */
    scree_embedding embedding;
    float *sizes; /* NULL until they have been computed */
    int users;
    bool in_hand; /* some thread is computing them */
} entry;

static struct {
    pthread_mutex_t lock;
    pthread_cond_t changed;
    entry *entries;
} cache = {PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER};

static bool same(const scree_embedding *a, const scree_embedding *b)
{
    return a->width == b->width && a->height == b->height && a->hurst == b->hurst && a->step == b->step;
}

/* Finds or adds the entry, moves it to the front and counts one more user. The caller holds the lock. */
static entry *enter(const scree_embedding *embedding)
{
    entry **link = &cache.entries;
    while (*link && !same(&(*link)->embedding, embedding))
        link = &(*link)->next;
    entry *e = *link ? *link : calloc(1, sizeof *e);
    if (!e)
        return NULL;
    *link = e->next;
    e->next = cache.entries;
    cache.entries = e;
    e->embedding = *embedding;
    e->users++;
    return e;
}

/* Counts one user fewer, and evicts idle entries that are empty or over the limits. The newest is kept however large
 * it is, or a sweep of large fields would compute it again for every seed. The caller holds the lock. */
static void leave(entry *used)
{
    used->users--;
    int idle = 0;
    double bytes = 0;
    entry **link = &cache.entries;
    while (*link) {
        entry *e = *link;
        if (e->users == 0 && e->sizes) {
            idle++;
            bytes += scree_embedding_memory(&e->embedding);
        }
        const bool newest = e == cache.entries;
        const bool over_limit = idle > MOST_IDLE || (!newest && bytes > MOST_IDLE_BYTES);
        if (e->users == 0 && (!e->sizes || over_limit)) {
            *link = e->next;
            free(e->sizes);
            free(e);
        } else {
            link = &e->next;
        }
    }
}

/* Waits a short while for another thread's result, and returns false if the work was cancelled. That thread is
 * already running and needs no other, so waiting cannot starve a thread pool. The caller holds the lock. */
static bool await(const scree_host *host, scree_error *error)
{
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_sec += (until.tv_nsec + PATIENCE_NS) / NS_PER_SECOND;
    until.tv_nsec = (until.tv_nsec + PATIENCE_NS) % NS_PER_SECOND;
    pthread_cond_timedwait(&cache.changed, &cache.lock, &until);
    pthread_mutex_unlock(&cache.lock);
    bool wanted = scree_check_cancel(host, error);
    pthread_mutex_lock(&cache.lock);
    return wanted;
}

/* Computes an entry's amplitudes. The caller holds the lock, which is released meanwhile. */
static bool take_in_hand(entry *e, const scree_embedding *embedding, const scree_scene *scene, double share,
                         scree_error *error)
{
    e->in_hand = true;
    pthread_mutex_unlock(&cache.lock);
    float *sizes = scree_embedding_amplitudes(embedding, scene, share, error);
    pthread_mutex_lock(&cache.lock);
    e->sizes = sizes;
    e->in_hand = false;
    pthread_cond_broadcast(&cache.changed);
    return sizes != NULL;
}

const float *scree_embedding_borrow(const scree_embedding *embedding, const scree_scene *scene, double share,
                                    scree_error *error)
{
    pthread_mutex_lock(&cache.lock);
    entry *e = enter(embedding);
    bool going = e || scree_no_memory(error);
    while (going && !e->sizes) {
        if (e->in_hand)
            going = await(scene->host, error);
        else
            going = take_in_hand(e, embedding, scene, share, error);
    }
    const float *sizes = going ? e->sizes : NULL;
    if (e && !going)
        leave(e);
    pthread_mutex_unlock(&cache.lock);
    return sizes;
}

void scree_embedding_return(const float *sizes)
{
    pthread_mutex_lock(&cache.lock);
    entry *e = cache.entries;
    while (e->sizes != sizes)
        e = e->next;
    leave(e);
    pthread_mutex_unlock(&cache.lock);
}
