/* The runner's post: a small file that it holds a kernel lock on for as long as it lives, and where it shows how far it
 * is. So a death leaves nothing to unlock, and progress costs the queue no transaction. */

#ifndef QUEUE_RUNNER_LOCK_H
#define QUEUE_RUNNER_LOCK_H

#include "run/run.h"

typedef struct runner_status {
    int64_t process, job; /* the job is 0 between jobs */
    run_progress progress;
} runner_status;

/* Sets `descriptor`, which is negative if another runner is there. Closing it gives the post up. */
bool runner_lock_acquire(const char *folder, int *descriptor, scree_error *error);

void runner_lock_write_status(int descriptor, int64_t job, const run_progress *progress);

/* Whether a runner is there; if so, what it last said. */
bool runner_lock_read_status(const char *folder, runner_status *status);

#endif
