#include "host/progress.h"

#include <pthread.h>
#include <time.h>

typedef struct {
    counting_host *counter;
    pthread_t owner;
    scree_task *task;
    void *data;
} timing;

static int64_t thread_nanoseconds(void)
{
    struct timespec used;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &used);
    return used.tv_sec * 1000000000 + used.tv_nsec;
}

double counting_host_seconds(counting_host *counter)
{
    return (double)(thread_nanoseconds() + counter->other_threads_ns) * 1e-9;
}

static void time_part(void *data, int64_t part)
{
    const timing *t = data;
    bool on_other_thread = !pthread_equal(pthread_self(), t->owner);
    int64_t start = on_other_thread ? thread_nanoseconds() : 0;
    t->task(t->data, part);
    if (on_other_thread)
        t->counter->other_threads_ns += thread_nanoseconds() - start;
}

static void pass_loop(void *context, int64_t parts, scree_task *task, void *data)
{
    counting_host *counter = context;
    counter->inner->parallel(counter->inner->context, parts, time_part, &(timing){counter, pthread_self(), task, data});
}

static bool pass_cancelled(void *context)
{
    const scree_host *inner = ((counting_host *)context)->inner;
    return inner->cancelled(inner->context);
}

static void count_progress(void *context, double share)
{
    counting_host *counter = context;
    if (share > counter->reached) {
        progress_add(progress_part(counter->progress, share - counter->reached));
        counter->reached = share;
    }
}

void counting_host_start(counting_host *counter, const scree_host *inner)
{
    *counter = (counting_host){{.progress = count_progress, .context = counter}, inner};
    if (inner && inner->parallel)
        counter->host.parallel = pass_loop;
    if (inner && inner->cancelled)
        counter->host.cancelled = pass_cancelled;
}

void counting_host_next(counting_host *counter, progress_share next)
{
    count_progress(counter, 1);
    counter->progress = next;
    counter->reached = 0;
}
