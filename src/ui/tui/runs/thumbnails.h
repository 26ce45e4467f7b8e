/* Runs or points as a grid of thumbnails. Only what is in sight costs anything. */

#ifndef TUI_RUNS_THUMBNAILS_H
#define TUI_RUNS_THUMBNAILS_H

#include "tui/runs/list.h"

enum { MAX_THUMBNAILS = 128 };

/* Where the grid was last drawn, and the pictures that have been in it lately. It starts as {0}. */
typedef struct thumbnail_tiles {
    rectangle box;
    int across, down;
    run_picture pictures[MAX_THUMBNAILS];
    int64_t last_drawn[MAX_THUMBNAILS],
        draw_count; /* the drawing that each was last in, and how many there have been */
} thumbnail_tiles;

/* `marked` is the index of a row, or -1. */
void thumbnails_draw(thumbnail_tiles *tiles, run_list *list, rectangle box, int64_t marked);

/* The row whose thumbnail is at a cell of the terminal, or -1. */
int thumbnails_row_at(const thumbnail_tiles *tiles, const run_list *list, int x, int y);

void thumbnails_clear(thumbnail_tiles *tiles);

#endif
