#include "queue/runner.h"

#include "host/machine.h"
#include "host/thread_pool.h"
#include "queue/database.h"
#include "queue/runner_lock.h"
#include "rundir/record_index.h"

#include <time.h>
#include <unistd.h>

/* Deaths in a row with nothing made. After the first few, other jobs go first; after the most, it has failed. */
enum { SUSPECT_DEATHS = 3, MOST_DEATHS = 8 };
enum { MOST_NOTES = 100 };

static const double LOOK_SECONDS = 0.1;

typedef struct {
    queue *queue;
    int (*stopping)(void);
    int post, threads;

    jobs active; /* as they were when `job` was taken */
    job *job;
    double next_look;
    int notes;
} runner;

/* Takes the job's progress from its run folder, and returns how many records that has. */
static int64_t take_stock(job *j)
{
    record_index l;
    bool read = record_index_read(&l, j->run, NULL);
    int64_t count = read ? (int64_t)l.count : 0;
    j->progress.frames = read ? l.frames : 0;
    record_index_free(&l);
    return count;
}

static bool give_up(const runner *r, job *j, const char *why, scree_error *error)
{
    j->state = JOB_FAILED;
    j->remark = why;
    j->finished = time(NULL);
    return store_update(r->queue->store, j, why, error);
}

/* No other runner is alive, so a job that says that it is running was left by one that died. */
static bool recover(const runner *r, job *j, scree_error *error)
{
    j->deaths = take_stock(j) > j->mark ? 0 : j->deaths + 1;
    if (j->deaths >= MOST_DEATHS)
        return give_up(r, j, "the runner kept dying on this job with no progress made; it may be short of memory",
                       error);
    j->state = JOB_QUEUED;
    return store_update(r->queue->store, j, "the runner died; the job goes on from what is finished", error);
}

/* Sets `admitted` if there is memory for the job now. One that could never have it fails. */
static bool admit(const runner *r, job *j, bool *admitted, scree_error *error)
{
    scree_error why;
    *admitted = j->memory <= machine_memory();
    if (*admitted || *j->remark)
        return true;
    if (!machine_could_hold(j->memory, &why))
        return give_up(r, j, why.message, error);
    scree_short_text remark = scree_short_printf("waiting for %s of memory", scree_bytes_text(j->memory).text);
    job waiting = *j;
    waiting.remark = remark.text;
    return store_update(r->queue->store, &waiting, remark.text, error);
}

static bool choose(runner *r, bool *waiting, scree_error *error)
{
    if (!store_read(r->queue->store, STORE_ACTIVE, &r->active, error))
        return false;
    for (job *j = r->active.at; j && j < r->active.at + r->active.count; j++) {
        if (!j->shards && j->state == JOB_RUNNING && !recover(r, j, error))
            return false;
        bool admitted = false, settled = r->job && r->job->deaths < SUSPECT_DEATHS;
        if (j->shards || j->state != JOB_QUEUED || settled)
            continue;
        if (!admit(r, j, &admitted, error))
            return false;
        *waiting |= j->state == JOB_QUEUED;
        if (admitted && (!r->job || j->deaths < SUSPECT_DEATHS))
            r->job = j;
    }
    return true;
}

/* Sets the job, or else says whether some are waiting for memory. */
static bool take(runner *r, bool *waiting, scree_error *error)
{
    store *s = r->queue->store;
    jobs_free(&r->active);
    r->job = NULL;
    *waiting = false;
    if (!store_begin(s, error))
        return false;
    bool taken = choose(r, waiting, error);
    if (taken && r->job) {
        r->job->state = JOB_RUNNING;
        r->job->remark = "";
        r->job->started = time(NULL);
        r->job->mark = take_stock(r->job);
        taken = store_update(s, r->job, "started", error);
    }
    return store_end(s, taken, error);
}

/* Whether to go on. A queue that cannot be read just now has not said no, but one that is gone has. */
static bool look(void *context)
{
    runner *r = context;
    if (pool_clock() < r->next_look)
        return !r->stopping();
    r->next_look = pool_clock() + LOOK_SECONDS;
    post_write(r->post, r->job->id, &r->job->progress);
    jobs now = {0};
    bool wanted = store_read(r->queue->store, r->job->id, &now, NULL) ? now.count && now.at->state == JOB_RUNNING
                                                                      : !store_is_gone(r->queue->store);
    jobs_free(&now);
    return wanted && !r->stopping();
}

static bool on_tick(void *context, const run_progress *progress)
{
    runner *r = context;
    if (progress->share >= r->job->progress.share) /* while it finds what is finished, the bar stays where it was */
        r->job->progress = *progress;
    return look(r);
}

static void on_message(void *context, const char *message)
{
    runner *r = context;
    if (++r->notes <= MOST_NOTES)
        store_note(r->queue->store, r->job->id, r->notes < MOST_NOTES ? message : "results.csv has the rest", NULL);
}

static bool make(runner *r, scree_error *error)
{
    r->notes = 0;
    r->next_look = 0;
    pool_limit((int)(r->job->threads ? scree_min(r->job->threads, r->threads) : r->threads));
    pool *checking = pool_new(look, r, error);
    batch *b = checking ? queue_thaw(r->queue, r->job, NULL, pool_host(checking), error) : NULL;
    pool_free(checking);
    bool made = b && run_batch(b, &(run_order){r->job->run, .watcher = {on_tick, on_message, r}}, error);
    batch_free(b);
    return made;
}

/* What a user has done to the job meanwhile stands. */
static bool conclude(runner *r, const scree_error *outcome, scree_error *error)
{
    store *s = r->queue->store;
    if (!store_begin(s, error))
        return false;
    jobs now = {0};
    bool kept = store_read(s, r->job->id, &now, error);
    job *j = now.count ? now.at : NULL;
    const char *note = NULL;
    if (j && j->state == JOB_RUNNING) {
        j->state = outcome->status == SCREE_OK          ? JOB_DONE
                   : outcome->status == SCREE_CANCELLED ? JOB_QUEUED
                                                        : JOB_FAILED;
        j->remark = j->state == JOB_FAILED ? outcome->message : "";
        j->finished = j->state == JOB_QUEUED ? 0 : time(NULL);
        j->deaths = 0;
        note = j->state == JOB_DONE ? "done" : j->state == JOB_QUEUED ? "the runner was stopped" : j->remark;
    }
    if (j) {
        j->progress = r->job->progress;
        kept = store_update(s, j, note, error);
    }
    jobs_free(&now);
    return store_end(s, kept, error);
}

static bool work(runner *r, scree_error *error)
{
    store_wait_without_limit(r->queue->store);
    for (bool waiting; !r->stopping();) {
        post_write(r->post, 0, &(run_progress){0});
        if (!take(r, &waiting, error))
            return false;
        if (!r->job && !waiting)
            break;
        scree_error outcome = {SCREE_OK};
        if (!r->job)
            usleep(500000);
        else if (!conclude(r, make(r, &outcome) ? &(scree_error){SCREE_OK} : &outcome, error))
            return false;
    }
    return true;
}

/* A job that came after the last look, but before the post was given up, started no runner. So it looks once more. */
bool runner_serve(queue *q, int (*stopping)(void), scree_error *error)
{
    runner r = {q, stopping, .threads = pool_threads()};
    bool served = queue_attach(q, true, error), wanted = true;
    while (served && wanted && (served = post_take(q->folder, &r.post, error)) && r.post >= 0) {
        served = work(&r, error) || store_is_gone(q->store);
        close(r.post);
        served = served && (stopping() || queue_has_work(q, &wanted, error));
        wanted &= !stopping();
    }
    jobs_free(&r.active);
    return served;
}
