/* A thread takes a free slot and the next band together, and fills the slot. Whoever then finds the oldest band ready
 * writes it, and any that follow. A thread waits only when every slot is full, which is when writing is the limit. */

#include "output/band_stream.h"

#include "graph/evaluator.h"
#include "host/thread_pool.h"
#include "kernel/kernel.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    enum { FREE, BUSY, READY } state;
    int64_t band, rows;
    void *items; /* samples or pixels, which are the same size */
    scree_statistics statistics;
    scree_encoded_band encoded[STREAM_MAX_ENCODERS];
} slot;

typedef struct {
    const band_stream *stream;
    int64_t width, height, band_rows;
    slot *slots;
    int64_t slot_count;

    pthread_mutex_t lock;
    pthread_cond_t freed;
    int64_t taken, written; /* bands */
    scree_error error;
} pipeline;

/* A few more than there are threads, so that one can go on while its band waits to be written. */
static int64_t slots_for(int64_t bands)
{
    return scree_min(bands, pool_threads() * 3 / 2);
}

/* A slot holds a band twice: as it was made, and encoded. */
double band_stream_memory(int64_t width, int64_t height)
{
    int64_t rows = scree_min(height, scree_band_rows(width));
    return (double)slots_for(scree_ceil_div(height, rows)) * (double)rows * (double)width * 2 * sizeof(float);
}

static void copy_part(scree_patch from, scree_patch to)
{
    for (int64_t y = scree_max(from.y, to.y); y < scree_min(from.y + from.height, to.y + to.height); y++)
        memcpy(scree_patch_row(to, y - to.y), scree_patch_row(from, y - from.y) + (to.x - from.x),
               (size_t)to.width * sizeof(float));
}

static bool starts_from_south(const band_stream *s)
{
    return s->count && scree_layout_options(&s->encoders->layout).first_row == SCREE_FROM_SOUTH;
}

static int64_t margin_of(const band_stream *s)
{
    return s->count ? s->encoders->layout.format->margin : 0;
}

static bool read_band(const band_stream *s, slot *into, int64_t first, int64_t margin)
{
    bool flipped = starts_from_south(s);
    scree_window w = s->window;
    int64_t top = flipped ? w.height - first - into->rows : first;
    scree_patch band =
        scree_patch_of((scree_window){w.x - margin, w.y + top - margin, w.width + 2 * margin, into->rows + 2 * margin},
                       s->z, into->items);
    if (!scree_read(s->port, s->scene, band))
        return false;
    if (s->statistics)
        into->statistics =
            scree_kernels_get()->statistics(band.samples, band.width * band.height, s->port->description.range);
    if (s->copy.samples)
        copy_part(band, s->copy);
    if (flipped)
        scree_patch_flip(band);
    return true;
}

static bool fill(const pipeline *f, slot *into)
{
    const band_stream *s = f->stream;
    int64_t first = into->band * f->band_rows, margin = margin_of(s);
    int64_t stride = f->width + 2 * margin;
    into->rows = scree_min(f->band_rows, f->height - first);
    if (!into->items)
        into->items = scree_alloc(stride * (f->band_rows + 2 * margin), sizeof(float));
    if (!into->items)
        return false;
    bool made = s->view ? s->view->op->paint(s->view, s->scene, first, first + into->rows, into->items)
                        : read_band(s, into, first, margin);
    scree_patch band = {0, first, f->width, into->rows, s->z, (float *)into->items + margin * (stride + 1), stride};
    for (size_t i = 0; made && i < s->count; i++)
        made = scree_encode_band(&s->encoders[i].layout, band, &into->encoded[i]);
    return made;
}

static bool write_band(const pipeline *f, const slot *from, scree_error *error)
{
    const band_stream *s = f->stream;
    for (size_t i = 0; i < s->count; i++)
        if (!scree_encoder_add(&s->encoders[i], &from->encoded[i], error))
            return false;
    if (s->statistics)
        scree_statistics_merge(s->statistics, from->statistics);
    progress_add(progress_part(s->progress, (double)from->rows / (double)f->height));
    return true;
}

/* The next four are called with the lock held. */

/* A free slot, or the ready one whose band is next to be written; NULL if there is none. */
static slot *find_slot(const pipeline *f, unsigned state)
{
    for (slot *s = f->slots; s < f->slots + f->slot_count; s++)
        if (s->state == state && (state == FREE || s->band == f->written))
            return s;
    return NULL;
}

static void give_up(pipeline *f, const scree_error *why)
{
    if (f->error.status == SCREE_OK)
        f->error = *why;
    pthread_cond_broadcast(&f->freed);
}

static void write_ready(pipeline *f)
{
    while (f->error.status == SCREE_OK) {
        slot *oldest = find_slot(f, READY);
        if (!oldest)
            return;
        scree_error why;
        oldest->state = BUSY;
        pthread_mutex_unlock(&f->lock);
        bool written = write_band(f, oldest, &why);
        pthread_mutex_lock(&f->lock);
        if (!written)
            give_up(f, &why);
        oldest->state = FREE;
        f->written++;
        pthread_cond_signal(&f->freed);
    }
}

/* NULL if the stream has failed. */
static slot *wait_for_free_slot(pipeline *f)
{
    while (f->error.status == SCREE_OK) {
        slot *found = find_slot(f, FREE);
        if (found)
            return found;
        pthread_cond_wait(&f->freed, &f->lock);
    }
    return NULL;
}

static bool do_band(void *data, int64_t first, int64_t last)
{
    (void)first, (void)last;
    pipeline *f = data;
    pthread_mutex_lock(&f->lock);
    slot *mine = wait_for_free_slot(f);
    if (mine) {
        mine->state = BUSY;
        mine->band = f->taken++;
        pthread_mutex_unlock(&f->lock);
        bool filled = fill(f, mine);
        pthread_mutex_lock(&f->lock);
        mine->state = READY;
        if (!filled)
            give_up(f, &(scree_error){SCREE_FAILED, .message = "out of memory"});
        write_ready(f);
    }
    bool going = f->error.status == SCREE_OK;
    pthread_mutex_unlock(&f->lock);
    return going;
}

bool band_stream_run(const band_stream *s, scree_error *error)
{
    pipeline f = {s,
                  s->window.width,
                  s->window.height,
                  scree_band_rows(s->window.width),
                  .lock = PTHREAD_MUTEX_INITIALIZER,
                  .freed = PTHREAD_COND_INITIALIZER};
    if (s->view) {
        f.width = s->view->picture.width;
        f.height = s->view->picture.height;
        f.band_rows = scree_view_rows(s->view);
    }
    f.band_rows = scree_min(f.band_rows, f.height);
    int64_t bands = scree_ceil_div(f.height, f.band_rows);
    f.slot_count = slots_for(bands);
    f.slots = calloc((size_t)f.slot_count, sizeof *f.slots);
    if (!f.slots)
        return scree_no_memory(error);

    bool done = scree_parallel(s->scene->host, bands, 1, do_band, &f, error);
    if (f.error.status != SCREE_OK && error)
        *error = f.error;
    for (slot *used = f.slots; used < f.slots + f.slot_count; used++) {
        free(used->items);
        for (size_t i = 0; i < s->count; i++)
            scree_encoded_band_free(&used->encoded[i]);
    }
    free(f.slots);
    pthread_mutex_destroy(&f.lock);
    pthread_cond_destroy(&f.freed);
    return done;
}
