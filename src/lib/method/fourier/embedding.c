#include "method/fourier/embedding.h"

#include "core/maths.h"

#include <pthread.h>
#include <stdlib.h>
#include <time.h>

/* Stein proves that a reach of 1 does up to H = 3/4, and 2 above. There 1.35 is enough too, on a torus of 3/5 the area;
 * each eigenvalue is checked. */
static const double ROUGH = 0.75, SMOOTH_REACH = 1.35;

static const double ROUNDING = 1e-13; /* of one covariance */

/* No sample is within reach of another's image. A single row needs no second axis. */
static int64_t torus_side(int64_t side, double reach)
{
    return side == 1 ? 1 : scree_fourier_length(side + (int64_t)reach);
}

scree_embedding scree_embedding_of(int64_t width, int64_t height, double hurst)
{
    const double diagonal = sqrt((double)width * (double)width + (double)height * (double)height);
    const double power = 2 * hurst, reach = hurst <= ROUGH ? 1 : SMOOTH_REACH, beyond = reach - 1;
    const double tail = beyond > 0 ? power * (2 - power) / (3 * reach * (reach * reach - 1)) : 0;
    const double c2 = (power - tail * beyond * beyond * (reach + 2)) / 2;
    return (scree_embedding){.width = torus_side(width, reach * diagonal),
                             .height = torus_side(height, reach * diagonal),
                             .hurst = hurst,
                             .step = 1 / diagonal,
                             .c0 = tail * beyond * beyond * beyond + 1 - c2,
                             .c2 = c2,
                             .tail = tail,
                             .reach = reach};
}

double scree_embedding_memory(const scree_embedding *e)
{
    return (double)scree_fourier_columns(e->width) * (double)scree_fourier_columns(e->height) * sizeof(float);
}

double scree_embedding_peak(const scree_embedding *e)
{
    return 3 * scree_embedding_memory(e);
}

static double covariance(const scree_embedding *e, int64_t x, int64_t y)
{
    const double square = (double)(x * x + y * y) * e->step * e->step;
    if (square >= e->reach * e->reach)
        return 0;
    if (square <= 1)
        return e->c0 - scree_pow(square, e->hurst) + e->c2 * square;
    const double r = sqrt(square), rest = e->reach - r;
    return e->tail * rest * rest * rest / r;
}

/* On a torus one sample reaches another both ways round. */
static double round_torus(const scree_embedding *e, int64_t x, int64_t y)
{
    double sum = 0;
    for (int i = 0; i <= (e->width > 1); i++)
        for (int k = 0; k <= (e->height > 1); k++)
            sum += covariance(e, x - i * e->width, y - k * e->height);
    return sum;
}

/* The quarter is stored column by column, as the waves are used. */
typedef struct {
    const scree_embedding *embedding;
    int64_t rows;
    double *quarter;
    float *sizes;
    _Atomic bool negative;
} job;

static bool fill_covariances(void *data, int64_t first, int64_t last)
{
    const job *j = data;
    for (int64_t x = first; x < last; x++)
        for (int64_t y = 0; y < j->rows; y++)
            j->quarter[x * j->rows + y] = round_torus(j->embedding, x, y);
    return true;
}

static bool take_roots(void *data, int64_t first, int64_t last)
{
    job *j = data;
    const double area = (double)j->embedding->width * (double)j->embedding->height;
    for (int64_t u = first; u < last; u++)
        for (int64_t i = u * j->rows; i < (u + 1) * j->rows; i++) {
            double variance = j->quarter[i] / area * scree_fourier_copies(u, j->embedding->width);
            if (variance < -ROUNDING)
                j->negative = true;
            j->sizes[i] = variance > 0 ? (float)sqrt(variance) : 0;
        }
    return true;
}

static float *find_sizes(const scree_embedding *e, const scree_scene *scene, double share, scree_error *error)
{
    const int64_t columns = scree_fourier_columns(e->width), rows = scree_fourier_columns(e->height);
    const int64_t grain = scree_ceil_div(1 << 15, rows);
    const scree_fourier fourier = {e->height, e->width, scene->host, scene, share / 2, share};
    job j = {e, rows, scree_alloc(columns * rows, sizeof(double)), scree_alloc(columns * rows, sizeof(float))};
    bool found = ((j.quarter && j.sizes) || scree_no_memory(error)) &&
                 scree_parallel(scene->host, columns, grain, fill_covariances, &j, error) &&
                 scree_fourier_even(&fourier, j.quarter, error) &&
                 scree_parallel(scene->host, columns, grain, take_roots, &j, error) &&
                 (!j.negative || scree_fail(error, "the covariance of H = %g does not fit on its torus", e->hurst));
    free(j.quarter);
    if (found)
        return j.sizes;
    free(j.sizes);
    return NULL;
}

enum { MOST_IDLE = 8, PATIENCE_NS = 20 * 1000 * 1000 };
static const double MOST_IDLE_BYTES = 256e6;

typedef struct entry {
    struct entry *next; /* used less recently */
    scree_embedding embedding;
    float *sizes; /* NULL until they have been found */
    int users;
    bool in_hand; /* some thread is finding them */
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

/* These four are called with the lock held. */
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

/* The newest is kept however large it is, or a sweep of large fields would find it again for every seed. */
static void leave(entry *used)
{
    used->users--;
    int idle = 0;
    double bytes = 0;
    for (entry **link = &cache.entries, *e; (e = *link);) {
        if (e->users == 0 && e->sizes) {
            idle++;
            bytes += scree_embedding_memory(&e->embedding);
        }
        if (e->users == 0 && (!e->sizes || idle > MOST_IDLE || (e != cache.entries && bytes > MOST_IDLE_BYTES))) {
            *link = e->next;
            free(e->sizes);
            free(e);
        } else {
            link = &e->next;
        }
    }
}

/* The thread that has them in hand is running, and needs no other, so this cannot starve a pool. */
static bool await(const scree_host *host, scree_error *error)
{
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_sec += (until.tv_nsec + PATIENCE_NS) / 1000000000;
    until.tv_nsec = (until.tv_nsec + PATIENCE_NS) % 1000000000;
    pthread_cond_timedwait(&cache.changed, &cache.lock, &until);
    pthread_mutex_unlock(&cache.lock);
    bool wanted = scree_check_cancel(host, error);
    pthread_mutex_lock(&cache.lock);
    return wanted;
}

static bool take_in_hand(entry *e, const scree_embedding *embedding, const scree_scene *scene, double share,
                         scree_error *error)
{
    e->in_hand = true;
    pthread_mutex_unlock(&cache.lock);
    float *sizes = find_sizes(embedding, scene, share, error);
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
    while (going && !e->sizes)
        going = e->in_hand ? await(scene->host, error) : take_in_hand(e, embedding, scene, share, error);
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
