/* Work off the main thread, on libuv's pool. A task is the first member of a struct with the work's own data, which
 * belongs to the worker from task_start until `done`. */

#ifndef TUI_SHELL_TASK_H
#define TUI_SHELL_TASK_H

#include "host/thread_pool.h"

#include <pthread.h>
#include <uv.h>

typedef struct task task;

/* On a thread of the pool. The host's loops are cancelled with the task. */
typedef bool task_work(task *t, const scree_host *host, scree_error *error);

/* On the main thread, always and once. It may free the task. */
typedef void task_done(task *t);

struct task {
    task_work *work;
    task_done *done;
    scree_error error; /* for `done`: SCREE_OK if the work succeeded */

    uv_work_t request;
    pthread_mutex_t lock; /* of the rest */
    pool *pool;
    bool cancelled;
};

void task_start(task *t, uv_loop_t *loop, task_work *work, task_done *done);

/* On the main thread, before `done`. Work that has started may still succeed. */
void task_cancel(task *t);

#endif
