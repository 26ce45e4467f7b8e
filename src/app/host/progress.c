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

double counting_host_seconds(counting_host *g)
{
    return (double)(thread_nanoseconds() + g->lent) * 1e-9;
}

static void time_part(void *data, int64_t part)
{
    const timing *t = data;
    bool lent = !pthread_equal(pthread_self(), t->owner);
    int64_t start = lent ? thread_nanoseconds() : 0;
    t->task(t->data, part);
    if (lent)
        t->counter->lent += thread_nanoseconds() - start;
}

static void pass_loop(void *context, int64_t parts, scree_task *task, void *data)
{
    counting_host *g = context;
    g->inner->parallel(g->inner->context, parts, time_part, &(timing){g, pthread_self(), task, data});
}

static bool pass_question(void *context)
{
    const scree_host *inner = ((counting_host *)context)->inner;
    return inner->cancelled(inner->context);
}

static void reach(void *context, double share)
{
    counting_host *g = context;
    if (share > g->reached) {
        progress_add(progress_part(g->progress, share - g->reached));
        g->reached = share;
    }
}

void counting_host_start(counting_host *g, const scree_host *inner)
{
    *g = (counting_host){
        {inner && inner->parallel ? pass_loop : NULL, inner && inner->cancelled ? pass_question : NULL, reach, g},
        inner};
}

void counting_host_next(counting_host *g, progress_share next)
{
    reach(g, 1);
    g->progress = next;
    g->reached = 0;
}
