#include "host/thread_pool.h"

#include "core/number.h"
#include "host/machine.h"

#include <malloc.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <time.h>
#include <uv.h>

enum { TICK_MS = 50 };

/* Ticks are at least 90% of TICK_MS apart, so that a timer that fires a little early is not ignored. */
static const double MIN_TICK_SECONDS = TICK_MS * 0.9e-3;

/* malloc takes blocks below the first size from its heap, and keeps up to the second size of free heap. */
enum { MMAP_THRESHOLD_BYTES = 32 << 20, TRIM_THRESHOLD_BYTES = 64 << 20 };

/* libuv has one pool for the whole process, so this is global too. */
static int thread_count = 1;

/* Whether this thread is running a part of a parallel loop. */
static _Thread_local bool in_part;

struct pool {
    scree_host host;
    uv_loop_t loop;
    uv_timer_t timer;
    uv_thread_t owner;
    pool_tick *tick;
    void *context;
    double next_tick;
    atomic_bool cancelled;

    /* The parallel loop that is running. */
    scree_task *task;
    void *data;
    int64_t parts;
    atomic_int_least64_t next_part;
    int pending_requests;
    uv_work_t requests[];
};

void pool_prepare(int threads, int outside)
{
    thread_count = (int)scree_min(threads, machine_max_threads()); /* libuv aborts if it cannot start one */
    setenv("UV_THREADPOOL_SIZE", scree_real_text((double)scree_max(1, thread_count - outside)).text, 1);
#ifdef M_MMAP_THRESHOLD
    /* Thousands of bands are allocated and freed, and faulting in new pages costs more than filling them. So make
     * malloc reuse its memory. */
    mallopt(M_MMAP_THRESHOLD, MMAP_THRESHOLD_BYTES);
    mallopt(M_TRIM_THRESHOLD, TRIM_THRESHOLD_BYTES);
#endif
}

void pool_limit(int threads)
{
    thread_count = threads;
}

int pool_threads(void)
{
    return thread_count;
}

double monotonic_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

void pool_cancel(pool *p)
{
    p->cancelled = true;
}

/* The library polls this as it works, so it is also where the owner's tick is called. */
static bool is_cancelled(void *context)
{
    pool *p = context;
    uv_thread_t self = uv_thread_self();
    bool is_owner = uv_thread_equal(&self, &p->owner);
    if (p->tick && is_owner && !p->cancelled && monotonic_seconds() >= p->next_tick) {
        if (!p->tick(p->context))
            p->cancelled = true;
        p->next_tick = monotonic_seconds() + MIN_TICK_SECONDS;
    }
    return p->cancelled;
}

/* Keeps the ticks coming while the owner waits for other threads. */
static void on_timer(uv_timer_t *timer)
{
    is_cancelled(timer->data);
}

static void run_parts(pool *p)
{
    in_part = true;
    for (;;) {
        int64_t part = atomic_fetch_add(&p->next_part, 1);
        if (part >= p->parts)
            break;
        p->task(p->data, part);
    }
    in_part = false;
}

static void on_work(uv_work_t *request)
{
    run_parts(request->data);
}

static void after_work(uv_work_t *request, int status)
{
    (void)status;
    ((pool *)request->data)->pending_requests--;
}

static void run_parallel(void *context, int64_t parts, scree_task *task, void *data)
{
    pool *p = context;
    int helpers = (int)scree_min(parts, thread_count) - 1;
    if (in_part || helpers < 1) {
        for (int64_t part = 0; part < parts; part++)
            task(data, part);
        return;
    }
    p->task = task;
    p->data = data;
    p->parts = parts;
    p->next_part = 0;
    p->pending_requests = helpers;
    for (int i = 0; i < helpers; i++) {
        p->requests[i].data = p;
        uv_queue_work(&p->loop, &p->requests[i], on_work, after_work);
    }
    run_parts(p);
    for (int i = 0; i < helpers; i++)
        uv_cancel((uv_req_t *)&p->requests[i]);
    while (p->pending_requests)
        uv_run(&p->loop, UV_RUN_ONCE);
}

pool *pool_new(pool_tick *tick, void *context, scree_error *error)
{
    pool *p = calloc(1, sizeof *p + (size_t)thread_count * sizeof *p->requests);
    int status = p ? uv_loop_init(&p->loop) : UV_ENOMEM;
    if (status != 0) {
        free(p);
        scree_fail(error, "cannot start the thread pool: %s", uv_strerror(status));
        return NULL;
    }
    p->host = (scree_host){.parallel = run_parallel, .cancelled = is_cancelled, .context = p};
    p->owner = uv_thread_self();
    p->tick = tick;
    p->context = context;
    uv_timer_init(&p->loop, &p->timer);
    p->timer.data = p;
    uv_timer_start(&p->timer, on_timer, TICK_MS, TICK_MS);
    return p;
}

void pool_free(pool *p)
{
    if (!p)
        return;
    uv_close((uv_handle_t *)&p->timer, NULL);
    uv_run(&p->loop, UV_RUN_DEFAULT);
    uv_loop_close(&p->loop);
    free(p);
}

const scree_host *pool_host(pool *p)
{
    return &p->host;
}
