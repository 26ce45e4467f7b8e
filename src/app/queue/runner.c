#include "queue/runner.h"

#include "host/machine.h"
#include "host/thread_pool.h"
#include "queue/database.h"
#include "queue/runner_lock.h"
#include "rundir/record_index.h"

#include <time.h>
#include <unistd.h>

/* How many times in a row the runner may die on a job without progress before other jobs go ahead of it, and before it
 * is marked as failed. */
enum { CRASHES_TO_DEMOTE = 3, CRASHES_TO_FAIL = 8 };
enum { MAX_LOGGED_MESSAGES = 100, MEMORY_RETRY_MICROSECONDS = 500000 };

/* How often a running job's progress is published, and its state checked for a pause or a cancel. */
static const double POLL_SECONDS = 0.1;

typedef struct {
    queue *queue;
    int (*stop_requested)(void);
    int lock;    /* the lock file's descriptor */
    int threads; /* the most that a job may use */

    job_list active;  /* the active jobs, as they were when `job` was claimed */
    job *job;         /* the one of them that is being run, or NULL */
    double next_poll; /* by monotonic_seconds */
    int message_count;
} runner;

/* Returns how many records the job's run folder has, and updates the job's count of finished frames from it. */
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

/* Requeues a job that is marked as running. This runner holds the lock, so the one that started it has died. */
static bool recover_after_crash(const runner *r, job *j, scree_error *error)
{
    j->crashes = count_records(j) > j->records_at_start ? 0 : j->crashes + 1;
    if (j->crashes >= CRASHES_TO_FAIL)
        return fail_job(r, j, "the runner kept dying on this job with no progress made; it may be short of memory",
                        error);
    j->state = JOB_QUEUED;
    return database_update_job(r->queue->db, j, "the runner died; the job goes on from what is finished", error);
}

/* Sets `fits` if there is enough free memory for the job now. Otherwise the job gets a remark that it is waiting, or
 * fails if this machine could never hold it. */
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

/* Chooses the first queued job that fits in memory. One that keeps crashing the runner is chosen only if no other fits.
 * The loop goes on after the choice, to recover every job that a crash left marked as running. */
static bool choose_job(runner *r, bool *waiting, scree_error *error)
{
    if (!database_read_jobs(r->queue->db, DATABASE_ACTIVE_JOBS, &r->active, error))
        return false;
    for (job *j = r->active.at; j && j < r->active.at + r->active.count; j++) {
        if (!j->shards && j->state == JOB_RUNNING && !recover_after_crash(r, j, error))
            return false;
        bool choice_is_final = r->job && r->job->crashes < CRASHES_TO_DEMOTE;
        if (j->shards || j->state != JOB_QUEUED || choice_is_final)
            continue;
        bool fits = false;
        if (!check_memory(r, j, &fits, error))
            return false;
        *waiting |= j->state == JOB_QUEUED;
        if (fits && (!r->job || j->crashes < CRASHES_TO_DEMOTE))
            r->job = j;
    }
    return true;
}

/* Sets `r->job` and marks it as running, in one transaction. If there is no job to run, `waiting` says whether some are
 * waiting for memory. */
static bool claim_next_job(runner *r, bool *waiting, scree_error *error)
{
    database *db = r->queue->db;
    job_list_free(&r->active);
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

/* False once the user has paused or cancelled the job, or deleted the queue. A read that merely fails is no reason to
 * stop. */
static bool is_still_wanted(const runner *r)
{
    job_list now = {0};
    bool wanted;
    if (database_read_jobs(r->queue->db, r->job->id, &now, NULL))
        wanted = now.count && now.at->state == JOB_RUNNING;
    else
        wanted = !database_is_gone(r->queue->db);
    job_list_free(&now);
    return wanted;
}

/* Called often while a job runs. It also publishes the job's progress. */
static bool should_continue(void *context)
{
    runner *r = context;
    if (monotonic_seconds() < r->next_poll)
        return !r->stop_requested();
    r->next_poll = monotonic_seconds() + POLL_SECONDS;
    runner_lock_write_status(r->lock, r->job->id, &r->job->progress);
    return is_still_wanted(r) && !r->stop_requested();
}

static bool on_tick(void *context, const run_progress *progress)
{
    runner *r = context;
    /* A resumed run counts its finished frames again from zero. The progress shown must not go back meanwhile. */
    if (progress->share >= r->job->progress.share)
        r->job->progress = *progress;
    return should_continue(r);
}

static void on_message(void *context, const char *message)
{
    runner *r = context;
    r->message_count++;
    if (r->message_count < MAX_LOGGED_MESSAGES)
        database_append_log(r->queue->db, r->job->id, message, NULL);
    else if (r->message_count == MAX_LOGGED_MESSAGES)
        database_append_log(r->queue->db, r->job->id, "results.csv has the rest", NULL);
}

static bool run_job(runner *r, scree_error *error)
{
    r->message_count = 0;
    r->next_poll = 0;
    pool_limit((int)(r->job->threads ? scree_min(r->job->threads, r->threads) : r->threads));
    pool *checking = pool_new(should_continue, r, error);
    batch *b = checking ? queue_load_batch(r->queue, r->job, NULL, pool_host(checking), error) : NULL;
    pool_free(checking);
    bool made = b && run_batch(b, &(run_request){r->job->run, .watcher = {on_tick, on_message, r}}, error);
    batch_free(b);
    return made;
}

/* Sets the state in which a run's outcome leaves its job, and returns the line for the job's log. */
static const char *apply_outcome(job *j, const scree_error *outcome)
{
    j->crashes = 0;
    j->remark = "";
    if (outcome->status == SCREE_CANCELLED) {
        j->state = JOB_QUEUED;
        j->finished = 0;
        return "the runner was stopped";
    }
    j->finished = time(NULL);
    if (outcome->status == SCREE_OK) {
        j->state = JOB_DONE;
        return "done";
    }
    j->state = JOB_FAILED;
    j->remark = outcome->message;
    return j->remark;
}

/* If the user has changed the job's state meanwhile, that state is kept and only the progress is stored. */
static bool store_outcome(runner *r, const scree_error *outcome, scree_error *error)
{
    database *db = r->queue->db;
    if (!database_begin(db, error))
        return false;
    job_list now = {0};
    bool stored = database_read_jobs(db, r->job->id, &now, error);
    if (now.count) {
        job *j = now.at;
        const char *note = j->state == JOB_RUNNING ? apply_outcome(j, outcome) : NULL;
        j->progress = r->job->progress;
        stored = database_update_job(db, j, note, error);
    }
    job_list_free(&now);
    return database_end(db, stored, error);
}

static bool run_jobs(runner *r, scree_error *error)
{
    database_disable_timeout(r->queue->db);
    while (!r->stop_requested()) {
        runner_lock_write_status(r->lock, 0, &(run_progress){0});
        bool waiting;
        if (!claim_next_job(r, &waiting, error))
            return false;
        if (!r->job && !waiting)
            break;
        if (!r->job) {
            usleep(MEMORY_RETRY_MICROSECONDS);
            continue;
        }
        scree_error outcome = {SCREE_OK};
        if (run_job(r, &outcome))
            outcome = (scree_error){SCREE_OK};
        if (!store_outcome(r, &outcome, error))
            return false;
    }
    return true;
}

/* A job that is submitted after this runner last read the queue, but before it releases the lock, starts no new runner.
 * So the queue is read once more after each release. */
static bool run_until_idle(runner *r, scree_error *error)
{
    for (;;) {
        if (!runner_lock_acquire(r->queue->folder, &r->lock, error))
            return false;
        if (r->lock < 0)
            return true;
        bool served = run_jobs(r, error) || database_is_gone(r->queue->db);
        close(r->lock);
        if (!served || r->stop_requested())
            return served;
        bool has_jobs;
        if (!queue_has_local_jobs(r->queue, &has_jobs, error))
            return false;
        if (!has_jobs || r->stop_requested())
            return true;
    }
}

bool runner_serve(queue *q, int (*stop_requested)(void), scree_error *error)
{
    runner r = {.queue = q, .stop_requested = stop_requested, .threads = pool_threads()};
    bool served = queue_open_database(q, true, error) && run_until_idle(&r, error);
    job_list_free(&r.active);
    return served;
}
