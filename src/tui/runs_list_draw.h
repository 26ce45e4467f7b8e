/* A list as a table or as a grid of thumbnails. Only what is in sight costs anything. */

#ifndef TUI_RUNS_LIST_DRAW_H
#define TUI_RUNS_LIST_DRAW_H

#include "tui/runs_list.h"
#include "tui/runs_picture.h"

enum { MOST_THUMBNAILS = 128 };

/* Where the grid was last drawn, and the pictures that have been in it lately. It starts as {0}. */
typedef struct thumbnails {
    rectangle box;
    int across, down;
    run_picture pictures[MOST_THUMBNAILS];
    int64_t seen[MOST_THUMBNAILS], drawings; /* the drawing that each was last in, and how many there have been */
} thumbnails;

/* `marked` is the index of a row, or -1. */
void table_draw(run_list *l, rectangle box, int64_t marked);
void grid_draw(thumbnails *t, run_list *l, rectangle box, int64_t marked);

/* The width that shows all the columns. */
int table_width(const run_list *l);

/* The column whose heading is at a cell of the terminal, and the row whose thumbnail is; or -1. */
int table_heading_at(const run_list *l, int x, int y);
int grid_row_at(const thumbnails *t, const run_list *l, int x, int y);

void thumbnails_clear(thumbnails *t);

style state_style(const char *state);

/* The order for a row's picture, which is read again when its state changes. */
picture_order row_picture(const roster_row *row);

#endif
