/* The second screen: the jobs above, and below them the chosen one's newest picture and its log. */

#ifndef TUI_QUEUE_SCREEN_H
#define TUI_QUEUE_SCREEN_H

#include "tui/queue/client.h"
#include "tui/runs/picture.h"
#include "tui/widget/scroll_list.h"

typedef struct queue_state {
    workstation *workstation;
    size_t *order; /* the jobs' indices: the running, those that wait in their turn, and the finished from the newest */
    size_t count;
    int64_t chosen; /* an id, which stays chosen as the job moves; 0 for the first row */
    scroll_list rows;
    run_picture picture;
    int64_t picture_revision; /* the picture's edition */
    double picture_time;
    rectangle log;
    int log_scroll; /* rows from the log's end */
} queue_state;

/* Puts the rows in order for the jobs as they now are. Returns the chosen job, or NULL if there is none. */
const job *queue_state_sort(queue_state *self);

const job *queue_state_job(const queue_state *self, int row);

void queue_draw(void *state, rectangle box);

#endif
