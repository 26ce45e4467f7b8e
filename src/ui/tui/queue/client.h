/* The workstation's side of the queue: it carries requests there, and keeps a list of the jobs up to date.
 *
 * Requests run off the main thread and one at a time. That keeps their order, and SQLite's locks, which a process loses
 * when it closes any descriptor of the file. While no job is active, only a change in the queue's folder causes work.
 */

#ifndef TUI_QUEUE_CLIENT_H
#define TUI_QUEUE_CLIENT_H

#include "queue/queue.h"
#include "tui/shell/task.h"
#include "tui/shell/workstation.h"

#include <sys/types.h>

/* The first member of a struct with the request's own data. Once sent it is carried out, even if the user quits. */
typedef struct queue_request {
    bool (*work)(struct queue_request *request, queue *q, const scree_host *host,
                 scree_error *error);                            /* off the main thread */
    void (*done)(struct queue_request *request, workstation *w); /* on the main thread; it frees the request */
    scree_error error;                                           /* for `done`: SCREE_OK if the work succeeded */
    struct queue_request *next;
} queue_request;

/* What one look at the queue found. */
typedef struct queue_status {
    jobs list;
    scree_error error; /* SCREE_OK unless the queue cannot be used, or no runner started */
    int64_t log_job;   /* the job whose log this is, or 0 */
    scree_buffer log;
    scree_buffer watched_folder; /* the queue's folder, or the nearest above it that exists */
    scree_buffer missing_name;   /* in that case, the name that is missing there */
    ino_t inode;                 /* of the watched folder */
} queue_status;

typedef struct queue_client {
    workstation *workstation;
    queue_status status;
    int64_t revision; /* 0 until the first look; it grows whenever a job comes, goes or changes its state */

    queue_request *requests;
    struct queue_poll *poll; /* NULL unless one is under way */
    bool outdated, stopped;
    int64_t log_job;
    double wake_after, ask_slurm_after; /* on pool_clock */
    uv_fs_event_t watch;
    uv_timer_t timer;
} queue_client;

/* The first look also wakes a dead runner. NULL when memory is short. */
queue_client *queue_client_new(workstation *w);

/* Leaves the jobs running, and says so. */
void queue_client_stop(queue_client *client);

/* Once the tasks are done. */
void queue_client_free(queue_client *client);

void queue_client_send(queue_client *client, queue_request *request);

/* Looks again at once. */
void queue_client_refresh(queue_client *client);

/* Has each look read a job's log too, or with 0 none. */
void queue_client_read_log(queue_client *client, int64_t id);

/* A path without the working directory, if it lies inside that. */
const char *relative_path(const char *path);

#endif
