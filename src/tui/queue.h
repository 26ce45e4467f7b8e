/* The second screen: the jobs above, and below them the chosen one's newest picture and its log. */

#ifndef TUI_QUEUE_H
#define TUI_QUEUE_H

#include "tui/dispatcher.h"
#include "tui/scroller.h"
#include "tui/slide.h"

typedef struct board {
    workstation *workstation;
    size_t *order; /* the jobs' indices: the running, those that wait in their turn, and the finished from the newest */
    size_t count;
    int64_t chosen; /* an id, which stays chosen as the job moves; 0 for the first row */
    scroller rows;
    slide picture;
    int64_t pictured; /* the picture's edition */
    double pictured_at;
    rectangle log;
    int log_back; /* rows from the log's end */
} board;

/* Puts the rows in order for the jobs as they now are. Returns the chosen job, or NULL if there is none. */
const job *board_arrange(board *b);

const job *board_job(const board *b, int row);

void board_draw(void *state, rectangle box);

#endif
