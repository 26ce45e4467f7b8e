/* The queue, as the command line and the workstation use it. It is a SQLite file and needs no socket: whoever leaves
 * work in it starts a detached runner, unless one is there.
 *
 * One thread at a time may use a handle. Any call may wait for the disk, and those on Slurm's jobs for Slurm. */

#ifndef QUEUE_QUEUE_H
#define QUEUE_QUEUE_H

#include "queue/job.h"

typedef struct queue {
    char *folder;        /* its files change whenever a job of the runner's does */
    struct database *db; /* NULL until there is a file */
} queue;

/* It makes no file. Either way the queue is to be closed. */
bool queue_open(queue *q, scree_error *error);
void queue_close(queue *q);

typedef struct submission {
    const char *folder; /* of the run */
    int64_t threads;    /* 0 for all */
    bool slurm;
    int64_t shards;       /* for Slurm; 0 to choose */
    scree_buffer options; /* for sbatch, each ending in a NUL */
} submission;

/* Freezes a batch as a job. queue_wake is to follow. */
bool queue_submit(queue *q, const batch *b, const submission *s, int64_t *id, scree_error *error);

/* Starts a runner if there is work for one and none is there. This is all that a runner's death calls for. */
bool queue_wake(queue *q, scree_error *error);

/* Asks Slurm how its jobs are doing, if there are any. Its controller is shared, so leave seconds between calls. */
bool queue_follow(queue *q, scree_error *error);

/* Every job in the queue's order, with the running one's newest progress. Either way the list is to be freed. */
bool queue_list(queue *q, jobs *list, scree_error *error);

/* Doing what has been done already is no error. queue_wake is to follow. */
bool queue_act(queue *q, int64_t id, job_action action, scree_error *error);

/* Lets two jobs change places. */
bool queue_swap(queue *q, int64_t id, int64_t other, scree_error *error);

/* Appends a job's log. It is not yet safe for a terminal. */
bool queue_log(queue *q, const job *j, scree_buffer *text, scree_error *error);

/* Whether the runner is still at work on a job, which it is for a moment after a pause or a cancel. */
bool queue_runner_has_job(const queue *q, int64_t id);

/* For the runner and the functions above. */

/* Opens the file if it is there, or with `make` in any case. */
bool queue_open_database(queue *q, bool create, scree_error *error);

/* Whether any job is the runner's to make. */
bool queue_has_local_jobs(queue *q, bool *found, scree_error *error);

/* The batch that was frozen. `options` may be NULL. The caller frees it. */
batch *queue_load_batch(queue *q, const job *j, scree_buffer *options, const scree_host *host, scree_error *error);

#endif
