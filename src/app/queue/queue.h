/* The job queue, as the command line and the workstation use it. It is a SQLite file, with no server or socket:
 * whoever adds work starts a detached runner, unless one is already running.
 *
 * One thread at a time may use a handle. Any call may block on the disk, and a call about a Slurm job on Slurm. */

#ifndef QUEUE_QUEUE_H
#define QUEUE_QUEUE_H

#include "queue/job.h"

typedef struct queue {
    char *folder;        /* watch it for news: its files change whenever a job on this host does */
    struct database *db; /* NULL until there is a file */
} queue;

/* Finds the queue's folder, and creates nothing. Close the queue even if this fails. */
bool queue_open(queue *q, scree_error *error);
void queue_close(queue *q);

/* Where and how a batch is to be run. */
typedef struct submission {
    const char *folder; /* of the run */
    int64_t threads;    /* 0 for all the CPUs */
    bool slurm;
    int64_t shards;       /* tasks in the Slurm array; 0 for a number that suits the work */
    scree_buffer options; /* for sbatch, each ending in a NUL */
} submission;

/* Adds a job with its own copy of the profile, so later edits do not affect it. Call queue_ensure_runner next. */
bool queue_submit(queue *q, const batch *b, const submission *s, int64_t *id, scree_error *error);

/* Starts a runner if there is work for one and none is running. Nothing else is needed to recover from a crash. */
bool queue_ensure_runner(queue *q, scree_error *error);

/* Updates the active Slurm jobs, if there are any. Slurm's controller is shared, so leave seconds between calls. */
bool queue_poll_slurm(queue *q, scree_error *error);

/* Lists every job in the queue's order, with the running one's newest progress. Free the list even if this fails. */
bool queue_list(queue *q, job_list *list, scree_error *error);

/* Repeating an action, such as pausing a paused job, is not an error. Call queue_ensure_runner next. */
bool queue_apply_action(queue *q, int64_t id, job_action action, scree_error *error);

/* Exchanges the places of two jobs in the queue. */
bool queue_swap(queue *q, int64_t id, int64_t other, scree_error *error);

/* Appends a job's log. The text has not been escaped for a terminal. */
bool queue_log(queue *q, const job *j, scree_buffer *text, scree_error *error);

/* Whether the runner is still working on a job, as it is for a moment after a pause or a cancel. */
bool queue_runner_has_job(const queue *q, int64_t id);

/* The rest is mainly for the runner and the queue's own files. */

/* Sets `db` if the file exists, reopening it if it has been replaced. With `create`, a missing file is created. */
bool queue_open_database(queue *q, bool create, scree_error *error);

/* Sets `found` if any queued or running job belongs to this host's runner, and not to Slurm. */
bool queue_has_local_jobs(queue *q, bool *found, scree_error *error);

/* Builds a job's batch from its stored profile, and appends its sbatch options unless `options` is NULL. The caller
 * frees the batch. */
batch *queue_load_batch(queue *q, const job *j, scree_buffer *options, const scree_host *host, scree_error *error);

#endif
