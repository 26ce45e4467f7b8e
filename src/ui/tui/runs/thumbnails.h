/* Draws a list of runs or points as tiled thumbnails. Only those that are in sight are loaded. */

#ifndef TUI_RUNS_THUMBNAILS_H
#define TUI_RUNS_THUMBNAILS_H

#include "tui/runs/list.h"

enum { MAX_THUMBNAILS = 128 };

/* How the tiles were last laid out, and the pictures that have been shown lately. Initialise it to {0}. */
typedef struct thumbnail_tiles {
    rectangle box;
    int across, down;
    run_picture pictures[MAX_THUMBNAILS];
    int64_t draw_count;                 /* how many times the tiles have been drawn */
    int64_t last_drawn[MAX_THUMBNAILS]; /* the value of `draw_count` when each picture was last in sight */
} thumbnail_tiles;

/* `marked` is the index of the row that the user has marked, or -1. */
void thumbnails_draw(thumbnail_tiles *tiles, run_list *list, rectangle box, int64_t marked);

/* The row whose thumbnail is at a cell of the terminal, or -1. */
int thumbnails_row_at(const thumbnail_tiles *tiles, const run_list *list, int x, int y);

void thumbnails_clear(thumbnail_tiles *tiles);

#endif
