#include "queue/queue.h"

#include "host/machine.h"
#include "queue/database.h"
#include "queue/runner_lock.h"
#include "queue/slurm.h"
#include "queue/spawn.h"
#include "queue/state_folder.h"
#include "rundir/folder.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

bool queue_open(queue *q, scree_error *error)
{
    *q = (queue){.folder = state_folder_path(error)};
    return q->folder != NULL;
}

void queue_close(queue *q)
{
    database_close(q->db);
    free(q->folder);
    *q = (queue){0};
}

bool queue_open_database(queue *q, bool create, scree_error *error)
{
    if (q->db && !database_is_gone(q->db))
        return true;
    database_close(q->db);
    q->db = NULL;
    char *path = scree_new_string("%s/queue.db", q->folder);
    if (!path)
        return scree_no_memory(error);
    bool leave_missing = !create && access(path, F_OK) != 0 && errno == ENOENT;
    if (!leave_missing)
        q->db = database_open(path, error);
    free(path);
    return leave_missing || q->db;
}

/* A queue that has no file yet has no jobs. */
static bool read_jobs(queue *q, int64_t which, job_list *list, scree_error *error)
{
    *list = (job_list){0};
    return queue_open_database(q, false, error) && (!q->db || database_read_jobs(q->db, which, list, error));
}

batch *queue_load_batch(queue *q, const job *j, scree_buffer *options, const scree_host *host, scree_error *error)
{
    scree_buffer text = {0};
    profile *p = database_read_profile(q->db, j->id, &text, options, error)
                     ? profile_read(j->name, NULL, scree_buffer_text(&text), text.size, error)
                     : NULL;
    batch *b = p ? batch_new(p, host, error) : NULL;
    profile_free(p);
    scree_buffer_free(&text);
    return b;
}

/* Refuses a job whose run folder an active job will use for a different batch, even if neither has created it yet. */
static bool check_folder_is_free(queue *q, const job *j, const batch *b, scree_error *error)
{
    job_list active;
    bool clear = read_jobs(q, DATABASE_ACTIVE_JOBS, &active, error);
    for (const job *other = active.at; clear && other && other < active.at + active.count; other++) {
        batch *theirs = strcmp(other->run, j->run) == 0 ? queue_load_batch(q, other, NULL, NULL, NULL) : NULL;
        if (theirs && theirs->digest != b->digest)
            clear = scree_refuse(error, "job %lld will make another experiment in %s; choose another folder with -o",
                                 (long long)other->id, j->run);
        batch_free(theirs);
    }
    job_list_free(&active);
    return clear;
}

/* Stores a new job. If that fails, its Slurm tasks are cancelled, because nothing would keep track of them. */
static bool insert_job(queue *q, job *j, const batch *b, const submission *s, scree_error *error)
{
    scree_short_text note = j->shards ? scree_short_printf("submitted to Slurm as %lld, in %lld shards",
                                                           (long long)j->array, (long long)j->shards)
                                      : (scree_short_text){"submitted"};
    bool stored = database_begin(q->db, error);
    if (stored) {
        stored = database_add_job(q->db, j, &b->text, &s->options, error) &&
                 database_append_log(q->db, j->id, note.text, error);
        stored = database_end(q->db, stored, error);
    }
    if (!stored && j->shards)
        slurm_cancel(j, NULL);
    return stored;
}

static bool submit_job(queue *q, job *j, const batch *b, const submission *s, scree_error *error)
{
    if (!folder_check(j->run, batch_identity(b), error) || !filesystem_check_writable(j->run, error))
        return false;
    bool can_run =
        s->slurm ? slurm_choose_shards(b, s->shards, &j->shards, error) : machine_could_hold(j->memory, error);
    if (!can_run || !queue_open_database(q, true, error) || !check_folder_is_free(q, j, b, error))
        return false;
    if (s->slurm && !slurm_submit(j, b, &s->options, error))
        return false;
    return insert_job(q, j, b, s, error);
}

bool queue_submit(queue *q, const batch *b, const submission *s, int64_t *id, scree_error *error)
{
    char *run = filesystem_absolute(s->folder, error);
    job j = {.name = b->profile->name,
             .run = run,
             .progress.total = b->total.frames,
             .memory = batch_memory(b),
             .threads = s->threads,
             .submitted = time(NULL)};
    bool submitted = run && submit_job(q, &j, b, s, error);
    *id = j.id;
    free(run);
    return submitted;
}

bool queue_has_local_jobs(queue *q, bool *found, scree_error *error)
{
    job_list active;
    bool read = read_jobs(q, DATABASE_ACTIVE_JOBS, &active, error);
    *found = false;
    for (size_t i = 0; i < active.count; i++)
        *found |= !active.at[i].shards;
    job_list_free(&active);
    return read;
}

/* A detached runner cannot report errors, so this first checks that it will be able to write the database. */
bool queue_ensure_runner(queue *q, scree_error *error)
{
    bool wanted;
    if (!queue_has_local_jobs(q, &wanted, error))
        return false;
    if (!wanted || runner_lock_read_status(q->folder, &(runner_status){0}))
        return true;

    scree_buffer command = {0};
    char *self = spawn_own_path();
    spawn_add_argument(&command, "%s", self ? self : "scree");
    spawn_add_argument(&command, "runner");
    spawn_add_argument(&command, "--detach");
    bool started = database_check_writable(q->db, error) && spawn_run(&command, NULL, error);
    scree_buffer_free(&command);
    free(self);
    return started;
}

/* The line for the log of a Slurm job that has entered a new state. */
static const char *state_note(const job *j)
{
    if (j->state == JOB_RUNNING)
        return "started";
    return j->state == JOB_DONE ? "done" : j->remark;
}

/* Stores what Slurm's listing and the run folder say about a job, unless the user has changed the job, by a cancel or a
 * retry for example, while Slurm was being asked. */
static bool update_slurm_job(queue *q, const job *was, const scree_buffer *listing, scree_error *error)
{
    job j = *was;
    scree_error why;
    slurm_update_job(&j, listing, &why);
    if (j.state == was->state && j.progress.frames == was->progress.frames)
        return true;
    j.remark = j.state == JOB_FAILED ? why.message : "";
    j.finished = job_is_active(&j) ? 0 : time(NULL);
    if (!database_begin(q->db, error))
        return false;
    job_list now;
    bool done = read_jobs(q, j.id, &now, error);
    bool untouched = done && now.count && now.at->state == was->state && now.at->array == j.array;
    if (untouched)
        done = database_update_job(q->db, &j, j.state == was->state ? NULL : state_note(&j), error);
    job_list_free(&now);
    return database_end(q->db, done, error);
}

bool queue_poll_slurm(queue *q, scree_error *error)
{
    job_list active;
    scree_buffer listing = {0};
    bool done = read_jobs(q, DATABASE_ACTIVE_JOBS, &active, error);
    for (size_t i = 0; done && i < active.count; i++) {
        if (!active.at[i].shards)
            continue;
        if (!listing.size) /* one listing serves all the jobs */
            done = slurm_list_jobs(&listing, error);
        done = done && update_slurm_job(q, &active.at[i], &listing, error);
    }
    scree_buffer_free(&listing);
    job_list_free(&active);
    return done;
}

bool queue_list(queue *q, job_list *list, scree_error *error)
{
    runner_status status;
    if (!read_jobs(q, DATABASE_ALL_JOBS, list, error))
        return false;
    job *running = runner_lock_read_status(q->folder, &status) ? job_list_find(list, status.job) : NULL;
    if (running && running->state == JOB_RUNNING && status.progress.share >= running->progress.share)
        running->progress = status.progress;
    /* Slurm's tasks give no estimate of the time left, so assume that they keep their pace. */
    for (job *j = list->at; j && j < list->at + list->count; j++)
        if (j->shards && j->state == JOB_RUNNING && j->progress.share > 0 && j->progress.seconds > 0)
            j->progress.left = j->progress.seconds * (1 - j->progress.share) / j->progress.share;
    return true;
}

bool queue_runner_has_job(const queue *q, int64_t id)
{
    runner_status status;
    return runner_lock_read_status(q->folder, &status) && status.job == id;
}

bool queue_swap(queue *q, int64_t id, int64_t other, scree_error *error)
{
    return queue_open_database(q, true, error) && database_swap_jobs(q->db, id, other, error);
}

bool queue_log(queue *q, const job *j, scree_buffer *text, scree_error *error)
{
    if (!queue_open_database(q, true, error) || !database_read_log(q->db, j->id, text, error))
        return false;
    if (j->shards)
        slurm_read_logs(j, text);
    return !text->failed || scree_no_memory(error);
}
