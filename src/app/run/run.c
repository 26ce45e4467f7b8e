/* Dealing out a shard's points. A large frame has all the threads on its bands. Small ones go a thread each: whole
 * points side by side, or the frames of one long sequence. */

#include "run/run.h"

#include "host/machine.h"
#include "host/thread_pool.h"
#include "run/gather.h"
#include "run/run_state.h"
#include "run/shard.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { SMALL_SAMPLES = 1 << 20, GROUP = 1024 };

typedef struct {
    work work;
    const run_order *order;
    shard shard;
    pool *pool;
    double start;
    bool roomy; /* there is memory for a point on every thread */

    pthread_mutex_t lock;  /* over the rest */
    scree_buffer messages; /* for the watcher, each ending in a NUL */
    int64_t failed;
    scree_error last, fatal; /* the latest point's failure; and what stopped the run */
} running;

static void say(const running *r, const char *message)
{
    if (r->order->watcher.say)
        r->order->watcher.say(r->order->watcher.context, message);
}

static run_progress progress_of(running *r)
{
    work *w = &r->work;
    double made = progress_fraction(&w->made), seconds = monotonic_seconds() - r->start;
    run_progress progress = {fmin(made + progress_fraction(&w->kept), 1), seconds, -1,
                             made * r->shard.samples / seconds};
    progress.kept = w->frames_kept;
    progress.frames = w->frames_made + progress.kept;
    progress.total = r->shard.last - r->shard.first - w->skipped;
    if (progress.frames == progress.total)
        progress.share = 1;
    if (made > 0 && seconds > 0.3)
        progress.left = seconds * (1 - progress.share) / made;
    return progress;
}

static bool tick(void *context)
{
    running *r = context;
    run_progress progress = progress_of(r);
    pthread_mutex_lock(&r->lock);
    scree_buffer messages = r->messages;
    r->messages = (scree_buffer){0};
    progress.failed = r->failed;
    pthread_mutex_unlock(&r->lock);
    for (size_t at = 0; at < messages.size; at += strlen(messages.data + at) + 1)
        say(r, messages.data + at);
    scree_buffer_free(&messages);
    return !r->order->watcher.tick || r->order->watcher.tick(r->order->watcher.context, &progress);
}

/* A point that fails leaves the others to go on, unless even that cannot be recorded. */
static void do_portion(running *r, portion p)
{
    scree_error why, fatal;
    if (make_portion(&r->work, p, &why) || why.status == SCREE_CANCELLED)
        return;
    const sweep *s = &r->work.folder.batch->sweep;
    bool recorded = make_failure(&r->work, p.point, why.message, &fatal);
    pthread_mutex_lock(&r->lock);
    r->failed++;
    r->last = why;
    if (s->axis_count) {
        scree_buffer_printf(&r->messages, "point %lld (", (long long)p.point);
        sweep_label(s, p.point, &r->messages);
        scree_buffer_printf(&r->messages, ") failed: %s%c", why.message, '\0');
    }
    if (!recorded && fatal.status != SCREE_CANCELLED) {
        r->fatal = why;
        pool_cancel(r->pool);
    }
    pthread_mutex_unlock(&r->lock);
}

typedef struct {
    running *running;
    int64_t count;
    portion portions[GROUP];
} group;

static bool do_portions(void *data, int64_t first, int64_t last)
{
    const group *g = data;
    for (int64_t i = first; i < last; i++)
        do_portion(g->running, g->portions[i]);
    return true;
}

/* Too few points to keep the threads busy go one after another, each on all of them. */
static bool do_group(group *g, scree_error *error)
{
    const scree_host *host = pool_host(g->running->pool);
    bool done = scree_parallel(host, g->count, g->count < pool_threads() ? GROUP : 1, do_portions, g, error);
    g->count = 0;
    return done && scree_check_cancel(host, error);
}

static bool do_shard(running *r, const batch *b, scree_error *error)
{
    group *g = malloc(sizeof *g);
    if (!g)
        return scree_no_memory(error);
    g->running = r;
    g->count = 0;
    bool going = true;
    for (int64_t i = 0, first = 0; going && i < b->sweep.points; first += b->costs[i++].frames) {
        const cost *c = &b->costs[i];
        portion p = {i, scree_max(r->shard.first - first, 0), scree_min(r->shard.last - first, c->frames)};
        if (p.first >= p.last)
            continue;
        bool small = r->roomy && c->samples <= SMALL_SAMPLES;
        p.side_by_side = small && !c->replays && !c->settles && p.last - p.first >= 4 * pool_threads();
        if (!small || p.side_by_side)
            going = do_group(g, error);
        g->portions[g->count++] = p;
        if (going && (!small || p.side_by_side || g->count == GROUP))
            going = do_group(g, error);
    }
    going = going && do_group(g, error);
    free(g);
    return going;
}

static bool wait_for(running *r, int64_t first, int64_t last, scree_error *error)
{
    bool got;
    for (int tries = 0; folder_take(&r->work.folder, first, last, &got, error); tries++) {
        if (got)
            return true;
        if (tries == 10)
            say(r, "another scree is at work in this folder; waiting for it");
        if (!scree_check_cancel(pool_host(r->pool), error))
            return false;
        usleep(50000);
    }
    return false;
}

/* Whoever gathers seals the points whose frames were split among shards, or whose shard died on the last step. */
static bool seal_shared(running *r, const batch *b, scree_error *error)
{
    folder *f = &r->work.folder;
    for (int64_t i = 0; i < b->sweep.points; i++) {
        int64_t count;
        record_index_frames(&f->records, i, &count);
        if (count == b->costs[i].frames)
            do_portion(r, (portion){i, 0, count, .seal_only = true});
        if (!scree_check_cancel(f->host, error))
            return false;
    }
    return f->journal < 0 || folder_reread(f, error);
}

/* The last one out gathers: each lets go of its frames before it asks for all, so one of them gets all. */
static bool gather(running *r, const batch *b, summary_counts *counts, scree_error *error)
{
    folder *f = &r->work.folder;
    bool alone = !r->order->gather && r->shard.last - r->shard.first == b->total.frames, got = true;
    if (f->lockless && !alone && !r->order->gather)
        return true;
    if (!(r->order->gather ? wait_for(r, 0, INT64_MAX, error) : folder_take(f, 0, INT64_MAX, &got, error)))
        return false;
    return !got || ((alone || seal_shared(r, b, error)) && summary_gather(f, counts, error));
}

/* What an earlier attempt wrote is on the disk already, and its drafts will be written over. */
static bool check_disk(const running *r, const batch *b, scree_error *error)
{
    record_index l;
    const bool begun = record_index_read(&l, r->order->folder, NULL);
    double missing = b->total.least_disk - folder_draft_bytes(r->order->folder);
    for (int64_t i = 0, count; begun && i < b->sweep.points; i++) {
        record_index_frames(&l, i, &count);
        missing -= b->costs[i].least_disk * (double)count / (double)b->costs[i].frames;
    }
    record_index_free(&l);
    return machine_has_disk(r->order->folder, fmin(r->shard.least_disk, missing), error);
}

static bool conclude(const running *r, const batch *b, summary_counts counts, scree_error *error)
{
    int64_t points = b->sweep.points, failed = r->order->gather ? counts.failed : r->failed;
    if (r->failed && points == 1)
        return scree_fail(error, "%s", r->last.message);
    if (failed)
        return scree_fail(error, "%lld of %lld points failed%s%s", (long long)failed, (long long)points,
                          r->failed ? ", the last with: " : "; results.csv says why", r->last.message);
    return !r->order->gather || counts.done == points ||
           scree_fail(error, "%lld of %lld points are not finished", (long long)(points - counts.done),
                      (long long)points);
}

static bool carry_out(running *r, const batch *b, scree_error *error)
{
    summary_counts counts = {0};
    bool idle = r->shard.first == r->shard.last;
    bool done = folder_open(&r->work.folder, r->order->folder, b, pool_host(r->pool), error) &&
                (idle || (wait_for(r, r->shard.first, r->shard.last, error) && do_shard(r, b, error))) &&
                gather(r, b, &counts, error);
    folder_close(&r->work.folder);
    tick(r);
    if (r->fatal.status != SCREE_OK)
        return scree_fail(error, "%s", r->fatal.message);
    return done && conclude(r, b, counts, error);
}

static bool is_begun(const char *path, scree_error *error)
{
    json_t *head = record_index_head(path, error);
    bool begun = head != NULL;
    json_decref(head);
    return begun;
}

bool run_batch(const batch *b, const run_order *order, scree_error *error)
{
    running r = {.order = order, .start = monotonic_seconds(), .lock = PTHREAD_MUTEX_INITIALIZER};
    if (!order->gather)
        r.shard = shard_of(b, order->shard, scree_max(order->shards, 1));
    r.work.total = fmax(r.shard.work, 1);
    r.roomy = b->total.memory * pool_threads() <= machine_memory();
    bool done = folder_check(order->folder, b, error) &&
                (order->gather ? is_begun(order->folder, error) : batch_fits(b, error)) && check_disk(&r, b, error) &&
                (r.pool = pool_new(tick, &r, error)) && carry_out(&r, b, error);
    pool_free(r.pool);
    scree_buffer_free(&r.messages);
    pthread_mutex_destroy(&r.lock);
    return done;
}
