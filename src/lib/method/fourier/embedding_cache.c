/* A list of the embeddings' amplitudes, most recently used first, with a count of each one's users. */

#include "method/fourier/embedding_cache.h"

#include <pthread.h>
#include <stdlib.h>
#include <time.h>

/* The limits on entries that nobody is using. */
enum { MAX_IDLE = 8 };
static const double MAX_IDLE_BYTES = 256e6;

enum { NS_PER_SECOND = 1000 * 1000 * 1000, CANCEL_CHECK_NS = 20 * 1000 * 1000 };

typedef struct entry {
    struct entry *next; /* the next less recently used */
    scree_embedding embedding;
    float *amplitudes; /* NULL until they have been computed */
    int users;
    bool computing; /* some thread is computing them */
} entry;

static struct {
    pthread_mutex_t lock;
    pthread_cond_t changed;
    entry *entries;
} cache = {PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER};

static bool same_embedding(const scree_embedding *a, const scree_embedding *b)
{
    return a->width == b->width && a->height == b->height && a->hurst == b->hurst && a->step == b->step;
}

/* Finds or adds the entry, moves it to the front and counts one more user. The caller holds the lock. */
static entry *use_entry(const scree_embedding *embedding)
{
    entry **link = &cache.entries;
    while (*link && !same_embedding(&(*link)->embedding, embedding))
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
static void release_entry(entry *used)
{
    used->users--;
    int idle = 0;
    double bytes = 0;
    entry **link = &cache.entries;
    while (*link) {
        entry *e = *link;
        if (e->users == 0 && e->amplitudes) {
            idle++;
            bytes += scree_embedding_memory(&e->embedding);
        }
        const bool newest = e == cache.entries;
        const bool over_limit = idle > MAX_IDLE || (!newest && bytes > MAX_IDLE_BYTES);
        if (e->users == 0 && (!e->amplitudes || over_limit)) {
            *link = e->next;
            free(e->amplitudes);
            free(e);
        } else {
            link = &e->next;
        }
    }
}

/* Waits a short while for another thread's result, and returns false if the work was cancelled. That thread is
 * already running and needs no other, so waiting cannot starve a thread pool. The caller holds the lock. */
static bool wait_for_other_thread(const scree_host *host, scree_error *error)
{
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_sec += (until.tv_nsec + CANCEL_CHECK_NS) / NS_PER_SECOND;
    until.tv_nsec = (until.tv_nsec + CANCEL_CHECK_NS) % NS_PER_SECOND;
    pthread_cond_timedwait(&cache.changed, &cache.lock, &until);
    pthread_mutex_unlock(&cache.lock);
    bool wanted = scree_check_cancel(host, error);
    pthread_mutex_lock(&cache.lock);
    return wanted;
}

/* Computes an entry's amplitudes. The caller holds the lock, which is released meanwhile. */
static bool compute_entry(entry *e, const scree_embedding *embedding, const scree_scene *scene, double share,
                          scree_error *error)
{
    e->computing = true;
    pthread_mutex_unlock(&cache.lock);
    float *amplitudes = scree_embedding_amplitudes(embedding, scene, share, error);
    pthread_mutex_lock(&cache.lock);
    e->amplitudes = amplitudes;
    e->computing = false;
    pthread_cond_broadcast(&cache.changed);
    return amplitudes != NULL;
}

const float *scree_embedding_acquire(const scree_embedding *embedding, const scree_scene *scene, double share,
                                     scree_error *error)
{
    pthread_mutex_lock(&cache.lock);
    entry *e = use_entry(embedding);
    bool ok = e || scree_no_memory(error);
    while (ok && !e->amplitudes) {
        if (e->computing)
            ok = wait_for_other_thread(scene->host, error);
        else
            ok = compute_entry(e, embedding, scene, share, error);
    }
    const float *amplitudes = ok ? e->amplitudes : NULL;
    if (e && !ok)
        release_entry(e);
    pthread_mutex_unlock(&cache.lock);
    return amplitudes;
}

void scree_embedding_release(const float *amplitudes)
{
    pthread_mutex_lock(&cache.lock);
    entry *e = cache.entries;
    while (e->amplitudes != amplitudes)
        e = e->next;
    release_entry(e);
    pthread_mutex_unlock(&cache.lock);
}
