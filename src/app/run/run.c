#include "run/run.h"

#include "host/machine.h"
#include "host/thread_pool.h"
#include "run/dispatch.h"
#include "run/gather.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { LOCK_RETRY_MICROSECONDS = 50000, RETRIES_BEFORE_SAYING_SO = 10 };

static const double SECONDS_BEFORE_ESTIMATING = 0.3;

typedef struct {
    run_state state;
    const run_request *request;
    shard shard;
    pool *pool;
    double start;

    pthread_mutex_t lock;  /* over the rest */
    scree_buffer messages; /* for the watcher, each ending in a NUL */
    int64_t failed;
    scree_error last, fatal; /* the latest point's failure; and what stopped the run */
} running;

static void say(const running *r, const char *message)
{
    if (r->request->watcher.message)
        r->request->watcher.message(r->request->watcher.context, message);
}

static run_progress progress_of(running *r)
{
    run_state *w = &r->state;
    double made = progress_fraction(&w->made), seconds = monotonic_seconds() - r->start;
    run_progress progress = {fmin(made + progress_fraction(&w->kept), 1), seconds, -1,
                             made * r->shard.samples / seconds};
    progress.kept = w->frames_kept;
    progress.frames = w->frames_made + progress.kept;
    progress.total = r->shard.last - r->shard.first - w->skipped;
    if (progress.frames == progress.total)
        progress.share = 1;
    if (made > 0 && seconds > SECONDS_BEFORE_ESTIMATING)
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
    return !r->request->watcher.tick || r->request->watcher.tick(r->request->watcher.context, &progress);
}

/* A point that fails leaves the others to go on, unless even that cannot be recorded. */
static void do_task(void *context, point_task p)
{
    running *r = context;
    scree_error why, fatal;
    if (run_point(&r->state, p, &why) || why.status == SCREE_CANCELLED)
        return;
    const sweep *s = &r->state.batch->sweep;
    bool recorded = run_record_failure(&r->state, p.point, why.message, &fatal);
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

static bool wait_for_frames(running *r, int64_t first, int64_t last, scree_error *error)
{
    bool got;
    for (int tries = 0; folder_take(&r->state.folder, first, last, &got, error); tries++) {
        if (got)
            return true;
        if (tries == RETRIES_BEFORE_SAYING_SO)
            say(r, "another scree is at work in this folder; waiting for it");
        if (!scree_check_cancel(pool_host(r->pool), error))
            return false;
        usleep(LOCK_RETRY_MICROSECONDS);
    }
    return false;
}

/* Finishes the points that have all their frames but are not recorded as done: those whose frames were split among
 * shards, or whose shard died just before the end. */
static bool finish_shared_points(running *r, const batch *b, scree_error *error)
{
    run_folder *f = &r->state.folder;
    for (int64_t i = 0; i < b->sweep.points; i++) {
        int64_t count;
        record_index_frames(&f->records, i, &count);
        if (count == b->costs[i].frames)
            do_task(r, (point_task){i, 0, count, .finish_only = true});
        if (!scree_check_cancel(f->host, error))
            return false;
    }
    return f->journal < 0 || folder_reread(f, error);
}

/* The last shard to end gathers. Each gives up the lock on its own frames before it asks for the lock on all of them,
 * so one of them gets that. Where there are no locks, only `--gather` can know that the others have ended. */
static bool gather_if_last(running *r, const batch *b, point_counts *counts, scree_error *error)
{
    run_folder *f = &r->state.folder;
    const bool made_all = !r->request->gather && r->shard.last - r->shard.first == b->total.frames;
    if (r->request->gather) {
        if (!wait_for_frames(r, 0, INT64_MAX, error))
            return false;
    } else {
        bool got = false;
        if ((made_all || !f->lockless) && !folder_take(f, 0, INT64_MAX, &got, error))
            return false;
        if (!got)
            return true;
    }
    if (!made_all && !finish_shared_points(r, b, error))
        return false;
    return gather_run(&r->state, counts, error);
}

/* What an earlier attempt wrote is on the disk already, and its drafts will be written over. */
static bool check_disk(const running *r, const batch *b, scree_error *error)
{
    record_index l;
    const bool begun = record_index_read(&l, r->request->folder, NULL);
    double missing = b->total.least_disk - folder_draft_bytes(r->request->folder);
    for (int64_t i = 0; begun && i < b->sweep.points; i++) {
        int64_t count;
        record_index_frames(&l, i, &count);
        missing -= b->costs[i].least_disk * (double)count / (double)b->costs[i].frames;
    }
    record_index_free(&l);
    return machine_has_disk(r->request->folder, fmin(r->shard.least_disk, missing), error);
}

static bool report_failures(const running *r, const batch *b, point_counts counts, scree_error *error)
{
    int64_t points = b->sweep.points, failed = r->request->gather ? counts.failed : r->failed;
    if (r->failed && points == 1)
        return scree_fail(error, "%s", r->last.message);
    if (failed)
        return scree_fail(error, "%lld of %lld points failed%s%s", (long long)failed, (long long)points,
                          r->failed ? ", the last with: " : "; results.csv says why", r->last.message);
    return !r->request->gather || counts.done == points ||
           scree_fail(error, "%lld of %lld points are not finished", (long long)(points - counts.done),
                      (long long)points);
}

static bool make_shard(running *r, const batch *b, scree_error *error)
{
    if (r->shard.first == r->shard.last)
        return true;
    if (!wait_for_frames(r, r->shard.first, r->shard.last, error))
        return false;
    r->state.cache = b->cache_bytes > 0 ? scree_cache_new(b->cache_bytes) : NULL;
    const bool made = dispatch_shard(b, &r->shard, pool_host(r->pool), do_task, r, error);
    scree_cache_free(r->state.cache);
    r->state.cache = NULL;
    return made;
}

static bool carry_out(running *r, const batch *b, scree_error *error)
{
    point_counts counts = {0};
    const bool done =
        run_json_open(&r->state.folder, r->request->folder, batch_identity(b), pool_host(r->pool), error) &&
        make_shard(r, b, error) && gather_if_last(r, b, &counts, error);
    folder_close(&r->state.folder);
    tick(r);
    if (r->fatal.status != SCREE_OK)
        return scree_fail(error, "%s", r->fatal.message);
    return done && report_failures(r, b, counts, error);
}

static bool is_begun(const char *path, scree_error *error)
{
    json_t *head = record_index_head(path, error);
    bool begun = head != NULL;
    json_decref(head);
    return begun;
}

/* Refuses what is bound to fail, before anything is written. */
static bool check_order(const running *r, const batch *b, scree_error *error)
{
    if (!folder_check(r->request->folder, batch_identity(b), error))
        return false;
    const bool possible = r->request->gather ? is_begun(r->request->folder, error) : batch_fits(b, error);
    return possible && check_disk(r, b, error);
}

bool run_batch(const batch *b, const run_request *request, scree_error *error)
{
    running r = {.state.batch = b, .request = request, .start = monotonic_seconds(), .lock = PTHREAD_MUTEX_INITIALIZER};
    if (!request->gather)
        r.shard = shard_of(b, request->shard, scree_max(request->shards, 1));
    r.state.total_work = fmax(r.shard.work, 1);
    if (check_order(&r, b, error))
        r.pool = pool_new(tick, &r, error);
    const bool done = r.pool && carry_out(&r, b, error);
    pool_free(r.pool);
    scree_buffer_free(&r.messages);
    pthread_mutex_destroy(&r.lock);
    return done;
}
