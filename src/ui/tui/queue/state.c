#include "tui/queue/state.h"

#include <stdlib.h>

static const jobs *jobs_of(const queue_state *self)
{
    return &self->workstation->queue->status.list;
}

const job *queue_state_job(const queue_state *self, int row)
{
    return row >= 0 && (size_t)row < self->count ? &jobs_of(self)->at[self->order[row]] : NULL;
}

static int rank_of(const job *j)
{
    return j->state == JOB_RUNNING ? 0 : j->state < JOB_DONE ? 1 : 2;
}

static int compare_jobs(const void *a, const void *b, void *all)
{
    const job *left = (job *)all + *(const size_t *)a, *right = (job *)all + *(const size_t *)b;
    int64_t apart = rank_of(left) - rank_of(right);
    if (!apart && left->state >= JOB_DONE)
        apart = left->finished != right->finished ? right->finished - left->finished : right - left;
    if (!apart)
        apart = left - right;
    return (apart > 0) - (apart < 0);
}

const job *queue_state_sort(queue_state *self)
{
    const jobs *list = jobs_of(self);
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
