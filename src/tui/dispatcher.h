/* The workstation's side of the queue: it carries errands there, and keeps a list of the jobs up to date.
 *
 * Errands run off the main thread and one at a time. That keeps their order, and SQLite's locks, which a process loses
 * when it closes any descriptor of the file. While no job is active, only a change in the queue's folder causes work.
 */

#ifndef TUI_DISPATCHER_H
#define TUI_DISPATCHER_H

#include "queue/queue.h"
#include "tui/task.h"
#include "tui/workstation.h"

#include <sys/types.h>

/* The first member of a struct with the errand's own data. Once sent it is carried out, even if the user quits. */
typedef struct errand {
    bool (*work)(struct errand *e, queue *q, const scree_host *host, scree_error *error); /* off the main thread */
    void (*done)(struct errand *e, workstation *w); /* on the main thread; it frees the errand */
    scree_error error;                              /* for `done`: SCREE_OK if the work succeeded */
    struct errand *next;
} errand;

/* What one look at the queue found. */
typedef struct outlook {
    jobs jobs;
    scree_error trouble; /* SCREE_OK unless the queue cannot be used, or no runner started */
    int64_t logged;      /* the job whose log this is, or 0 */
    scree_buffer log;
    scree_buffer watched; /* the queue's folder, or the nearest above it that exists */
    scree_buffer awaited; /* in that case, the name that is missing there */
    ino_t inode;          /* of the watched folder */
} outlook;

typedef struct dispatcher {
    workstation *workstation;
    outlook outlook;
    int64_t edition; /* 0 until the first look; it grows whenever a job comes, goes or changes its state */

    errand *errands;
    struct trip *trip; /* NULL unless one is under way */
    bool outdated, stopped;
    int64_t logged;
    double wake_after, follow_after; /* on pool_clock */
    uv_fs_event_t watch;
    uv_timer_t timer;
} dispatcher;

/* The first look also wakes a dead runner. NULL when memory is short. */
dispatcher *dispatcher_new(workstation *w);

/* Leaves the jobs running, and says so. */
void dispatcher_stop(dispatcher *d);

/* Once the tasks are done. */
void dispatcher_free(dispatcher *d);

void dispatcher_send(dispatcher *d, errand *e);

/* Looks again at once. */
void dispatcher_refresh(dispatcher *d);

/* Has each look read a job's log too, or with 0 none. */
void dispatcher_read_log(dispatcher *d, int64_t id);

/* A path without the working directory, if it lies inside that. */
const char *path_from_here(const char *path);

#endif
