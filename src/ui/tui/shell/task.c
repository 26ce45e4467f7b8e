#include "tui/shell/task.h"

/* Sets the pool that task_cancel must cancel. Returns whether the task has already been cancelled. */
static bool set_pool(task *t, pool *p)
{
    pthread_mutex_lock(&t->lock);
    t->pool = p;
    bool cancelled = t->cancelled;
    pthread_mutex_unlock(&t->lock);
    return cancelled;
}

static void on_work(uv_work_t *request)
{
    task *t = request->data;
    pool *p = pool_new(NULL, NULL, &t->error);
    if (!p)
        return;
    bool cancelled = set_pool(t, p);
    if (!cancelled && t->work(t, pool_host(p), &t->error))
        t->error.status = SCREE_OK;
    set_pool(t, NULL);
    pool_free(p);
}

static void on_done(uv_work_t *request, int status)
{
    (void)status;
    task *t = request->data;
    pthread_mutex_destroy(&t->lock);
    t->done(t);
}

void task_start(task *t, uv_loop_t *loop, task_work *work, task_done *done)
{
    *t = (task){.work = work, .done = done, .request.data = t};
    scree_cancel(&t->error); /* the outcome if the work never starts */
    pthread_mutex_init(&t->lock, NULL);
    uv_queue_work(loop, &t->request, on_work, on_done);
}

void task_cancel(task *t)
{
    pthread_mutex_lock(&t->lock);
    bool already_cancelled = t->cancelled;
    t->cancelled = true;
    if (t->pool)
        pool_cancel(t->pool);
    pthread_mutex_unlock(&t->lock);
    if (!already_cancelled)
        uv_cancel((uv_req_t *)&t->request);
}
