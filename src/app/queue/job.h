/* A job: a run that is waiting in the queue, or has been through it. */

#ifndef QUEUE_JOB_H
#define QUEUE_JOB_H

#include "core/arena.h"
#include "run/run.h"

#define JOB_STATES "queued running paused done failed cancelled"
typedef enum { JOB_QUEUED, JOB_RUNNING, JOB_PAUSED, JOB_DONE, JOB_FAILED, JOB_CANCELLED } job_state;

#define JOB_ACTIONS "pause resume cancel retry top remove"
typedef enum { JOB_PAUSE, JOB_RESUME, JOB_CANCEL, JOB_RETRY, JOB_TOP, JOB_REMOVE } job_action;

typedef struct job {
    int64_t id;
    job_state state;
    const char *name, *run; /* the profile's name, and the run folder's absolute path */
    const char *remark;     /* why it failed or is waiting; or "" */
    run_progress progress;
    double memory;                        /* bytes that it needs */
    int64_t threads;                      /* 0 for all the CPUs */
    int64_t submitted, started, finished; /* Unix times; 0 until that has happened */

    int64_t shards;        /* tasks in its Slurm array; 0 for a job on this host */
    int64_t array, gather; /* Slurm's ids for that array, and for the job that gathers its results */

    int64_t crashes;          /* how many times in a row the runner has died on it without progress */
    int64_t records_at_start; /* how many records the run had when the job last started */
} job;

/* A list of jobs. It starts as {0}, and the jobs' strings live in its arena. */
typedef struct job_list {
    job *at;
    size_t count;
    scree_arena arena;
} job_list;

static inline bool job_is_active(const job *j)
{
    return j->state == JOB_QUEUED || j->state == JOB_RUNNING;
}

/* Whether the action would change the job. */
bool job_allows(const job *j, job_action action);

/* The job with that id, or NULL. */
job *job_list_find(const job_list *list, int64_t id);
void job_list_free(job_list *list);

#endif
