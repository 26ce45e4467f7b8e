#include "queue/runner.h"

#include "host/machine.h"
#include "host/thread_pool.h"
#include "queue/database.h"
#include "queue/runner_lock.h"
#include "rundir/record_index.h"

#include <time.h>
#include <unistd.h>

/* Deaths in a row with nothing made. After the first few, other jobs go first; after the most, it has failed. */
enum { CRASHES_TO_DEMOTE = 3, CRASHES_TO_FAIL = 8 };
enum { MAX_LOGGED_MESSAGES = 100 };

static const double POLL_SECONDS = 0.1;

typedef struct {
    queue *queue;
    int (*stop_requested)(void);
    int lock, threads;

    jobs active; /* as they were when `job` was taken */
    job *job;
    double next_poll;
    int message_count;
} runner;

/* Takes the job's progress from its run folder, and returns how many records that has. */
static int64_t count_records(job *j)
{
    record_index records;
    bool read = record_index_read(&records, j->run, NULL);
    int64_t count = read ? (int64_t)records.count : 0;
    j->progress.frames = read ? records.frames : 0;
    record_index_free(&records);
    return count;
}

static bool fail_job(const runner *r, job *j, const char *why, scree_error *error)
{
    j->state = JOB_FAILED;
    j->remark = why;
    j->finished = time(NULL);
    return database_update_job(r->queue->db, j, why, error);
}

/* No other runner is alive, so a job that says that it is running was left by one that died. */
static bool recover_after_crash(const runner *r, job *j, scree_error *error)
{
    j->crashes = count_records(j) > j->records_at_start ? 0 : j->crashes + 1;
    if (j->crashes >= CRASHES_TO_FAIL)
        return fail_job(r, j, "the runner kept dying on this job with no progress made; it may be short of memory",
                        error);
    j->state = JOB_QUEUED;
    return database_update_job(r->queue->db, j, "the runner died; the job goes on from what is finished", error);
}

/* Sets `admitted` if there is memory for the job now. One that could never have it fails. */
static bool check_memory(const runner *r, job *j, bool *fits, scree_error *error)
{
    scree_error why;
    *fits = j->memory <= machine_memory();
    if (*fits || *j->remark)
        return true;
    if (!machine_could_hold(j->memory, &why))
        return fail_job(r, j, why.message, error);
    scree_short_text remark = scree_short_printf("waiting for %s of memory", scree_bytes_text(j->memory).text);
    job waiting = *j;
    waiting.remark = remark.text;
    return database_update_job(r->queue->db, &waiting, remark.text, error);
}

static bool choose_job(runner *r, bool *waiting, scree_error *error)
{
    if (!database_read_jobs(r->queue->db, DATABASE_ACTIVE_JOBS, &r->active, error))
        return false;
    for (job *j = r->active.at; j && j < r->active.at + r->active.count; j++) {
        if (!j->shards && j->state == JOB_RUNNING && !recover_after_crash(r, j, error))
            return false;
        bool fits = false, settled = r->job && r->job->crashes < CRASHES_TO_DEMOTE;
        if (j->shards || j->state != JOB_QUEUED || settled)
            continue;
        if (!check_memory(r, j, &fits, error))
            return false;
        *waiting |= j->state == JOB_QUEUED;
        if (fits && (!r->job || j->crashes < CRASHES_TO_DEMOTE))
            r->job = j;
    }
    return true;
}

/* Sets the job, or else says whether some are waiting for memory. */
static bool claim_next_job(runner *r, bool *waiting, scree_error *error)
{
    database *db = r->queue->db;
    jobs_free(&r->active);
    r->job = NULL;
    *waiting = false;
    if (!database_begin(db, error))
        return false;
    bool taken = choose_job(r, waiting, error);
    if (taken && r->job) {
        r->job->state = JOB_RUNNING;
        r->job->remark = "";
        r->job->started = time(NULL);
        r->job->records_at_start = count_records(r->job);
        taken = database_update_job(db, r->job, "started", error);
    }
    return database_end(db, taken, error);
}

/* Whether to go on. A queue that cannot be read just now has not said no, but one that is gone has. */
static bool should_continue(void *context)
{
    runner *r = context;
    if (pool_clock() < r->next_poll)
        return !r->stop_requested();
    r->next_poll = pool_clock() + POLL_SECONDS;
    runner_lock_write_status(r->lock, r->job->id, &r->job->progress);
    jobs now = {0};
    bool wanted = database_read_jobs(r->queue->db, r->job->id, &now, NULL) ? now.count && now.at->state == JOB_RUNNING
                                                                           : !database_is_gone(r->queue->db);
    jobs_free(&now);
    return wanted && !r->stop_requested();
}

static bool on_tick(void *context, const run_progress *progress)
{
    runner *r = context;
    if (progress->share >= r->job->progress.share) /* while it finds what is finished, the bar stays where it was */
        r->job->progress = *progress;
    return should_continue(r);
}

static void on_message(void *context, const char *message)
{
    runner *r = context;
    if (++r->message_count <= MAX_LOGGED_MESSAGES)
        database_append_log(r->queue->db, r->job->id,
                            r->message_count < MAX_LOGGED_MESSAGES ? message : "results.csv has the rest", NULL);
}

static bool run_job(runner *r, scree_error *error)
{
    r->message_count = 0;
    r->next_poll = 0;
    pool_limit((int)(r->job->threads ? scree_min(r->job->threads, r->threads) : r->threads));
    pool *checking = pool_new(should_continue, r, error);
    batch *b = checking ? queue_load_batch(r->queue, r->job, NULL, pool_host(checking), error) : NULL;
    pool_free(checking);
    bool made = b && run_batch(b, &(run_order){r->job->run, .watcher = {on_tick, on_message, r}}, error);
    batch_free(b);
    return made;
}

/* What a user has done to the job meanwhile stands. */
static bool store_outcome(runner *r, const scree_error *outcome, scree_error *error)
{
    database *db = r->queue->db;
    if (!database_begin(db, error))
        return false;
    jobs now = {0};
    bool stored = database_read_jobs(db, r->job->id, &now, error);
    job *j = now.count ? now.at : NULL;
    const char *note = NULL;
    if (j && j->state == JOB_RUNNING) {
        j->state = outcome->status == SCREE_OK          ? JOB_DONE
                   : outcome->status == SCREE_CANCELLED ? JOB_QUEUED
                                                        : JOB_FAILED;
        j->remark = j->state == JOB_FAILED ? outcome->message : "";
        j->finished = j->state == JOB_QUEUED ? 0 : time(NULL);
        j->crashes = 0;
        note = j->state == JOB_DONE ? "done" : j->state == JOB_QUEUED ? "the runner was stopped" : j->remark;
    }
    if (j) {
        j->progress = r->job->progress;
        stored = database_update_job(db, j, note, error);
    }
    jobs_free(&now);
    return database_end(db, stored, error);
}

static bool run_jobs(runner *r, scree_error *error)
{
    database_disable_timeout(r->queue->db);
    for (bool waiting; !r->stop_requested();) {
        runner_lock_write_status(r->lock, 0, &(run_progress){0});
        if (!claim_next_job(r, &waiting, error))
            return false;
        if (!r->job && !waiting)
            break;
        scree_error outcome = {SCREE_OK};
        if (!r->job)
            usleep(500000);
        else if (!store_outcome(r, run_job(r, &outcome) ? &(scree_error){SCREE_OK} : &outcome, error))
            return false;
    }
    return true;
}

/* A job that came after the last look, but before the post was given up, started no runner. So it looks once more. */
bool runner_serve(queue *q, int (*stop_requested)(void), scree_error *error)
{
    runner r = {q, stop_requested, .threads = pool_threads()};
    bool served = queue_open_database(q, true, error), wanted = true;
    while (served && wanted && (served = runner_lock_acquire(q->folder, &r.lock, error)) && r.lock >= 0) {
        served = run_jobs(&r, error) || database_is_gone(q->db);
        close(r.lock);
        served = served && (stop_requested() || queue_has_local_jobs(q, &wanted, error));
        wanted &= !stop_requested();
    }
    jobs_free(&r.active);
    return served;
}
