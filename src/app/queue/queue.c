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
    *q = (queue){state_folder_path(error)};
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
    bool attached =
        path ? (!create && access(path, F_OK) != 0 && errno == ENOENT) || (q->db = database_open(path, error))
             : scree_no_memory(error);
    free(path);
    return attached;
}

static bool read_jobs(queue *q, int64_t which, jobs *list, scree_error *error)
{
    *list = (jobs){0};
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

/* Two experiments cannot both have one folder, even if neither has started it yet. */
static bool check_folder_is_free(queue *q, const job *j, const batch *b, scree_error *error)
{
    jobs active;
    bool clear = read_jobs(q, DATABASE_ACTIVE_JOBS, &active, error);
    for (const job *other = active.at; clear && other && other < active.at + active.count; other++) {
        batch *theirs = strcmp(other->run, j->run) == 0 ? queue_load_batch(q, other, NULL, NULL, NULL) : NULL;
        if (theirs && theirs->digest != b->digest)
            clear = scree_refuse(error, "job %lld will make another experiment in %s; choose another folder with -o",
                                 (long long)other->id, j->run);
        batch_free(theirs);
    }
    jobs_free(&active);
    return clear;
}

static bool insert_job(queue *q, job *j, const batch *b, const submission *s, scree_error *error)
{
    scree_short_text note = j->shards ? scree_short_printf("submitted to Slurm as %lld, in %lld shards",
                                                           (long long)j->array, (long long)j->shards)
                                      : (scree_short_text){"submitted"};
    if (database_begin(q->db, error) && database_end(q->db,
                                                     database_add_job(q->db, j, &b->text, &s->options, error) &&
                                                         database_append_log(q->db, j->id, note.text, error),
                                                     error))
        return true;
    if (j->shards)
        slurm_cancel(j, NULL);
    return false;
}

bool queue_submit(queue *q, const batch *b, const submission *s, int64_t *id, scree_error *error)
{
    char *run = file_absolute(s->folder, error);
    job j = {.name = b->profile->name,
             .run = run,
             .progress.total = b->total.frames,
             .memory = b->total.memory,
             .threads = s->threads,
             .submitted = time(NULL)};
    bool submitted =
        run && folder_check(run, b, error) && file_could_make(run, error) &&
        (s->slurm ? slurm_choose_shards(b, s->shards, &j.shards, error) : machine_could_hold(j.memory, error)) &&
        queue_open_database(q, true, error) && check_folder_is_free(q, &j, b, error) &&
        (!s->slurm || slurm_submit(&j, b, &s->options, error)) && insert_job(q, &j, b, s, error);
    *id = j.id;
    free(run);
    return submitted;
}

bool queue_has_local_jobs(queue *q, bool *found, scree_error *error)
{
    jobs active;
    bool read = read_jobs(q, DATABASE_ACTIVE_JOBS, &active, error);
    *found = false;
    for (size_t i = 0; i < active.count; i++)
        *found |= !active.at[i].shards;
    jobs_free(&active);
    return read;
}

/* A runner has nobody to tell that the queue cannot be written, so that is tried here first. */
bool queue_wake(queue *q, scree_error *error)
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
    bool woken = database_check_writable(q->db, error) && spawn_run(&command, NULL, error);
    scree_buffer_free(&command);
    free(self);
    return woken;
}

/* The job may have been cancelled or retried while Slurm was being asked. */
static bool update_slurm_job(queue *q, const job *was, const scree_buffer *listing, scree_error *error)
{
    job j = *was;
    scree_error why;
    slurm_update_job(&j, listing, &why);
    if (j.state == was->state && j.progress.frames == was->progress.frames)
        return true;
    j.remark = j.state == JOB_FAILED ? why.message : "";
    j.finished = job_is_active(&j) ? 0 : time(NULL);
    const char *note = j.state == was->state    ? NULL
                       : j.state == JOB_RUNNING ? "started"
                       : j.state == JOB_DONE    ? "done"
                                                : j.remark;
    if (!database_begin(q->db, error))
        return false;
    jobs now;
    bool kept =
        read_jobs(q, j.id, &now, error) && (!now.count || now.at->state != was->state || now.at->array != j.array ||
                                            database_update_job(q->db, &j, note, error));
    jobs_free(&now);
    return database_end(q->db, kept, error);
}

bool queue_follow(queue *q, scree_error *error)
{
    jobs active;
    scree_buffer listing = {0};
    bool followed = read_jobs(q, DATABASE_ACTIVE_JOBS, &active, error);
    for (const job *j = active.at; followed && j && j < active.at + active.count; j++)
        followed = !j->shards ||
                   ((listing.size || slurm_list_jobs(&listing, error)) && update_slurm_job(q, j, &listing, error));
    scree_buffer_free(&listing);
    jobs_free(&active);
    return followed;
}

bool queue_list(queue *q, jobs *list, scree_error *error)
{
    runner_status status;
    if (!read_jobs(q, DATABASE_ALL_JOBS, list, error))
        return false;
    job *running = runner_lock_read_status(q->folder, &status) ? jobs_find(list, status.job) : NULL;
    if (running && running->state == JOB_RUNNING && status.progress.share >= running->progress.share)
        running->progress = status.progress;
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
