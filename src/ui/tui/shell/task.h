/* Background work, on libuv's thread pool. A task is embedded, usually as the first member, in a struct that holds the
 * work's own data. That struct belongs to the worker thread from task_start until `done` is called. */

#ifndef TUI_SHELL_TASK_H
#define TUI_SHELL_TASK_H

#include "host/thread_pool.h"

#include <pthread.h>
#include <uv.h>

typedef struct task task;

/* Runs on a worker thread. Cancelling the task also cancels the host's parallel loops. */
typedef bool task_work(task *t, const scree_host *host, scree_error *error);

/* Runs on the main thread exactly once, even if the work failed or was cancelled. It may free the task. */
typedef void task_done(task *t);

struct task {
    task_work *work;
    task_done *done;
    scree_error error; /* for `done`: SCREE_OK if the work succeeded */

    uv_work_t request;
    pthread_mutex_t lock; /* guards `pool` and `cancelled` */
    pool *pool;
    bool cancelled;
};

void task_start(task *t, uv_loop_t *loop, task_work *work, task_done *done);

/* Call it on the main thread, before `done` has run. Work that has already started may still succeed. */
void task_cancel(task *t);

#endif
