/* Runs or points as a grid of thumbnails. Only what is in sight costs anything. */

#ifndef TUI_RUNS_GRID_H
#define TUI_RUNS_GRID_H

#include "tui/runs/list.h"

enum { MOST_THUMBNAILS = 128 };

/* Where the grid was last drawn, and the pictures that have been in it lately. It starts as {0}. */
typedef struct thumbnails {
    rectangle box;
    int across, down;
    run_picture pictures[MOST_THUMBNAILS];
    int64_t seen[MOST_THUMBNAILS], drawings; /* the drawing that each was last in, and how many there have been */
} thumbnails;

/* `marked` is the index of a row, or -1. */
void grid_draw(thumbnails *t, run_list *l, rectangle box, int64_t marked);

/* The row whose thumbnail is at a cell of the terminal, or -1. */
int grid_row_at(const thumbnails *t, const run_list *l, int x, int y);

void thumbnails_clear(thumbnails *t);

#endif
