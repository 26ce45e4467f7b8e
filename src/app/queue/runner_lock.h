/* The lock file that keeps a queue to one runner. The runner holds a kernel lock on it for as long as it lives, so a
 * crash leaves no stale lock. It also writes its progress there, which spares the database a transaction for each
 * update. */

#ifndef QUEUE_RUNNER_LOCK_H
#define QUEUE_RUNNER_LOCK_H

#include "run/run.h"

typedef struct runner_status {
    int64_t process, job; /* the runner's process id, and its job's id, which is 0 between jobs */
    run_progress progress;
} runner_status;

/* Tries to take the lock, without waiting. If another runner holds it, that is no error, but `descriptor` is negative.
 * Closing the descriptor releases the lock. */
bool runner_lock_acquire(const char *folder, int *descriptor, scree_error *error);

void runner_lock_write_status(int descriptor, int64_t job, const run_progress *progress);

/* Whether a runner holds the lock. If so, `status` is the last that it wrote. */
bool runner_lock_read_status(const char *folder, runner_status *status);

#endif
