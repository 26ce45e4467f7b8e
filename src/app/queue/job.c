#include "queue/job.h"

#include <stdlib.h>

bool job_allows(const job *j, job_action action)
{
    switch (action) {
    case JOB_PAUSE:
        return job_is_active(j);
    case JOB_RESUME:
        return j->state == JOB_PAUSED;
    case JOB_CANCEL:
        return job_is_active(j) || j->state == JOB_PAUSED;
    case JOB_RETRY:
        return j->state == JOB_DONE || j->state == JOB_FAILED || j->state == JOB_CANCELLED;
    case JOB_TOP:
        return !j->shards && (j->state == JOB_QUEUED || j->state == JOB_PAUSED);
    default: /* JOB_REMOVE */
        return j->state != JOB_RUNNING;
    }
}

job *job_list_find(const job_list *list, int64_t id)
{
    for (size_t i = 0; i < list->count; i++)
        if (list->at[i].id == id)
            return &list->at[i];
    return NULL;
}

void job_list_free(job_list *list)
{
    free(list->at);
    scree_arena_free(&list->arena);
    *list = (job_list){0};
}
