#include "tui/queue/state.h"

#include <stdlib.h>

static const job_list *jobs_of(const queue_state *self)
{
    return &self->workstation->queue->status.list;
}

const job *queue_state_job(const queue_state *self, int row)
{
    return row >= 0 && (size_t)row < self->count ? &jobs_of(self)->at[self->order[row]] : NULL;
}

/* The groups of rows, from the top. */
enum { RANK_RUNNING, RANK_WAITING, RANK_FINISHED };

static int rank_of(const job *j)
{
    if (j->state == JOB_RUNNING)
        return RANK_RUNNING;
    return j->state < JOB_DONE ? RANK_WAITING : RANK_FINISHED;
}

static int sign_of(int64_t difference)
{
    return (difference > 0) - (difference < 0);
}

/* Compares two indices into the array of jobs `all`, which is in the queue's own order. */
static int compare_jobs(const void *a, const void *b, void *all)
{
    const job *left = (job *)all + *(const size_t *)a, *right = (job *)all + *(const size_t *)b;
    if (rank_of(left) != rank_of(right))
        return rank_of(left) - rank_of(right);
    if (rank_of(left) != RANK_FINISHED)
        return sign_of(left - right);
    if (left->finished != right->finished)
        return sign_of(right->finished - left->finished);
    return sign_of(right - left);
}

const job *queue_state_sort(queue_state *self)
{
    const job_list *list = jobs_of(self);
    free(self->order);
    self->order = scree_alloc((int64_t)list->count + 1, sizeof *self->order);
    self->count = self->order ? list->count : 0;
    for (size_t i = 0; i < self->count; i++)
        self->order[i] = i;
    if (self->count)
        qsort_r(self->order, self->count, sizeof *self->order, compare_jobs, list->at);
    int row = self->rows.chosen;
    for (int i = 0; i < (int)self->count; i++)
        if (queue_state_job(self, i)->id == self->chosen)
            row = i;
    scroll_list_set(&self->rows, (int)self->count, row);
    const job *chosen = queue_state_job(self, self->rows.chosen);
    self->chosen = chosen ? chosen->id : 0;
    return chosen;
}
