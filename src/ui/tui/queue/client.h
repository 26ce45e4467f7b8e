/* The workstation's connection to the job queue. It sends requests, and polls the queue to keep a list of the jobs.
 *
 * Requests and polls run off the main thread, and one at a time. That keeps the requests in order, and it protects
 * SQLite's locks, which a process loses when it closes any descriptor of the file. While no job is active, the queue is
 * polled only when something changes in its folder. */

#ifndef TUI_QUEUE_CLIENT_H
#define TUI_QUEUE_CLIENT_H

#include "queue/queue.h"
#include "tui/shell/task.h"
#include "tui/shell/workstation.h"

#include <sys/types.h>

/* Embedded as the first member of a struct that holds the request's own data. A request that has been sent is carried
 * out even if the user quits. */
typedef struct queue_request {
    /* Runs on a worker thread, with the queue open. */
    bool (*work)(struct queue_request *request, queue *q, const scree_host *host, scree_error *error);

    /* Runs afterwards on the main thread, and frees the request. */
    void (*done)(struct queue_request *request, workstation *w);

    scree_error error; /* for `done`: SCREE_OK if the work succeeded */
    struct queue_request *next;
} queue_request;

/* What one poll of the queue found. */
typedef struct queue_status {
    job_list list;
    scree_error error; /* SCREE_OK unless the queue cannot be used, or a runner could not be started */
    int64_t log_job;   /* the id of the job whose log is in `log`, or 0 */
    scree_buffer log;
    scree_buffer watched_folder; /* the queue's folder or, if that does not exist, its nearest ancestor that does */
    scree_buffer missing_name;   /* for an ancestor: the name in it that would lead to the queue's folder */
    ino_t inode;                 /* of the watched folder */
} queue_status;

typedef struct queue_client {
    workstation *workstation;
    queue_status status;
    int64_t revision; /* 0 until the first poll; it grows whenever a job appears, goes or changes its state */

    queue_request *requests; /* those that are waiting, oldest first */
    struct queue_poll *poll; /* NULL unless one is under way */
    bool outdated;           /* another poll is wanted as soon as possible */
    bool stopped;            /* the user has quit, so only the waiting requests are still carried out */
    int64_t log_job;         /* the id of the job whose log each poll reads, or 0 */
    double wake_after;       /* the earliest time, on monotonic_seconds, to try again to start a runner */
    double ask_slurm_after;  /* the earliest time to ask Slurm about its jobs again */
    uv_fs_event_t watch;
    uv_timer_t timer;
} queue_client;

/* The first poll also restarts a runner that has died. Returns NULL when memory is short. */
queue_client *queue_client_new(workstation *w);

/* Stops polling. Active jobs go on, and a message tells the user so. */
void queue_client_stop(queue_client *client);

/* Call it once the tasks are done. */
void queue_client_free(queue_client *client);

void queue_client_send(queue_client *client, queue_request *request);

/* Polls again at once. */
void queue_client_refresh(queue_client *client);

/* Makes each poll also read the log of the job `id`, or no log if it is 0. */
void queue_client_read_log(queue_client *client, int64_t id);

/* The part of `path` after the working directory if it lies inside that, and otherwise all of it. */
const char *relative_path(const char *path);

#endif
