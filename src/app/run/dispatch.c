/* Small points are gathered into rounds. Where several points share a costly result, the first of them is a leader. A
 * round runs its leaders first, so that no thread waits for a result that another is computing, and then the rest,
 * taking the leaders' groups in turn so that the cache keeps the results of all of them. */

#include "run/dispatch.h"

#include "host/machine.h"
#include "host/thread_pool.h"

#include <stdlib.h>

enum {
    ROUND_TASKS = 1024,
    MIN_FRAMES_TO_A_THREAD = 4, /* for a sequence to be split by frames */
};

typedef struct {
    point_task task;
    int rank;     /* how many points after its leader it came */
    int position; /* in the list, before that is sorted */
} waiting_task;

typedef struct {
    task_runner *run;
    void *context;
    int count;
    waiting_task tasks[ROUND_TASKS];
} task_list;

typedef struct {
    const batch *batch;
    const scree_host *host;
    bool roomy; /* there is memory for a point on every thread */
    int rank;   /* for the next follower */
    task_list leaders, followers;
} dispatcher;

static void add_task(task_list *list, point_task task, int rank)
{
    list->tasks[list->count] = (waiting_task){task, rank, list->count};
    list->count++;
}

static bool run_tasks(void *data, int64_t first, int64_t last)
{
    const task_list *list = data;
    for (int64_t i = first; i < last; i++)
        list->run(list->context, list->tasks[i].task);
    return true;
}

/* Too few points to keep the threads busy go one after another, each on all of them. */
static bool run_list(task_list *list, const scree_host *host, scree_error *error)
{
    const int64_t tasks_to_a_thread = list->count < pool_threads() ? ROUND_TASKS : 1;
    const bool done = scree_parallel(host, list->count, tasks_to_a_thread, run_tasks, list, error);
    list->count = 0;
    return done && scree_check_cancel(host, error);
}

static int by_rank(const void *left, const void *right)
{
    const waiting_task *a = left, *b = right;
    return a->rank != b->rank ? a->rank - b->rank : a->position - b->position;
}

/* Results that stay in the cache split the heap, and the gaps between them would count as memory in use. */
static bool run_round(dispatcher *d, scree_error *error)
{
    qsort(d->followers.tasks, (size_t)d->followers.count, sizeof(waiting_task), by_rank);
    const bool done = run_list(&d->leaders, d->host, error) && run_list(&d->followers, d->host, error);
    if (d->batch->cache_bytes > 0)
        machine_release_free_heap();
    return done;
}

static bool run_alone(dispatcher *d, point_task task, scree_error *error)
{
    if (!run_round(d, error))
        return false;
    add_task(&d->leaders, task, 0);
    return run_round(d, error);
}

static bool dispatch_point(dispatcher *d, point_task task, bool leads, scree_error *error)
{
    const cost *c = &d->batch->costs[task.point];
    const bool small = d->roomy && cost_is_small(c);
    task.frames_in_parallel = small && !c->replays && !c->has_still_result &&
                              task.last - task.first >= MIN_FRAMES_TO_A_THREAD * pool_threads();
    if (!small || task.frames_in_parallel)
        return run_alone(d, task, error);

    const bool round_is_full = leads ? d->leaders.count >= pool_threads() : d->followers.count == ROUND_TASKS;
    if (round_is_full && !run_round(d, error))
        return false;
    if (leads)
        d->rank = 0;
    add_task(leads ? &d->leaders : &d->followers, task, d->rank++);
    return true;
}

/* The points that a shard has frames of: the first and the last may have only some. */
typedef struct {
    point_task first, last;
} shard_ends;

static shard_ends ends_of(const batch *b, const shard *frames)
{
    shard_ends ends = {.first.point = -1};
    int64_t start = 0; /* the number of the point's first frame in the batch */
    for (int64_t i = 0; i < b->sweep.points && start < frames->last; i++) {
        const int64_t count = b->costs[i].frames;
        const point_task task = {i, scree_max(frames->first - start, 0), scree_min(frames->last - start, count)};
        if (task.first < task.last && ends.first.point < 0)
            ends.first = task;
        ends.last = task;
        start += count;
    }
    return ends;
}

static point_task task_for(const batch *b, shard_ends ends, int64_t index)
{
    if (index == ends.first.point)
        return ends.first;
    return index == ends.last.point ? ends.last : (point_task){index, 0, b->costs[index].frames};
}

/* Moves `position` on to the next point of the shard in the batch's order, and returns it; or -1 if there is none. */
static int64_t next_point(const batch *b, shard_ends ends, int64_t *position)
{
    while (*position < b->sweep.points) {
        const int64_t index = b->order ? b->order[*position] : *position;
        *position += 1;
        if (index >= ends.first.point && index <= ends.last.point)
            return index;
    }
    return -1;
}

bool dispatch_shard(const batch *b, const shard *frames, const scree_host *host, task_runner *run, void *context,
                    scree_error *error)
{
    dispatcher *d = calloc(1, sizeof *d);
    if (!d)
        return scree_no_memory(error);
    d->batch = b;
    d->host = host;
    d->roomy = b->total.memory * pool_threads() + b->cache_bytes <= machine_memory();
    d->leaders.run = d->followers.run = run;
    d->leaders.context = d->followers.context = context;

    const shard_ends ends = ends_of(b, frames);
    int64_t position = 0, index = next_point(b, ends, &position);
    int shared_with_last = 0;
    bool going = true;
    while (going && index >= 0) {
        const int64_t next = next_point(b, ends, &position);
        const int shared_with_next = next < 0 ? 0 : cost_shared_digests(&b->costs[index], &b->costs[next]);
        going = dispatch_point(d, task_for(b, ends, index), shared_with_next > shared_with_last, error);
        shared_with_last = shared_with_next;
        index = next;
    }
    going = going && run_round(d, error);
    free(d);
    return going;
}
