/* The runner's post: a small file that it holds a kernel lock on for as long as it lives, and where it shows how far it
 * is. So a death leaves nothing to unlock, and progress costs the queue no transaction. */

#ifndef QUEUE_RUNNER_LOCK_H
#define QUEUE_RUNNER_LOCK_H

#include "run/run.h"

typedef struct post_report {
    int64_t process, job; /* the job is 0 between jobs */
    run_progress progress;
} post_report;

/* Sets `descriptor`, which is negative if another runner is there. Closing it gives the post up. */
bool post_take(const char *folder, int *descriptor, scree_error *error);

void post_write(int descriptor, int64_t job, const run_progress *progress);

/* Whether a runner is there; if so, what it last said. */
bool post_read(const char *folder, post_report *report);

#endif
