/* The Queue screen's state, which its key handling (screen.c) and its drawing (draw.c) share. */

#ifndef TUI_QUEUE_STATE_H
#define TUI_QUEUE_STATE_H

#include "tui/queue/client.h"
#include "tui/runs/picture.h"
#include "tui/widget/scroll_list.h"

typedef struct queue_state {
    workstation *workstation;

    /* The index of each row's job: first those that are running, then those that wait, in their turn, and then the
     * finished ones, newest first. */
    size_t *order;
    size_t count;
    int64_t chosen; /* the chosen job's id, so that the choice follows the job when rows move; 0 for the first row */
    scroll_list rows;

    run_picture picture;
    int64_t picture_revision; /* the picture is read again when this changes */
    double picture_time;      /* when that was last updated, on monotonic_seconds */

    rectangle log;  /* where the log was last drawn */
    int log_scroll; /* how many rows the log is scrolled back from its end */
} queue_state;

/* Sorts the rows to match the jobs as they now are. Returns the chosen job, or NULL if there are no jobs. */
const job *queue_state_sort(queue_state *self);

/* The job in a row, or NULL if there is no such row. */
const job *queue_state_job(const queue_state *self, int row);

#endif
