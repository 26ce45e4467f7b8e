/* The Runs screen's state, which its key handling (screen.c) and its drawing (draw.c) share. */

#ifndef TUI_RUNS_STATE_H
#define TUI_RUNS_STATE_H

#include "tui/runs/files.h"
#include "tui/runs/thumbnails.h"
#include "tui/shell/playback.h"

typedef struct runs_state {
    workstation *workstation;
    run_list runs;
    run_list points; /* shown in place of `runs` while its `run` is set */
    bool as_table;   /* the list is shown as a table, and not as thumbnails */
    thumbnail_tiles thumbnails;
    bookmark mark;  /* the row that the user has marked, to compare another with */
    run_diff *diff; /* NULL unless it is being shown */
    run_files files;

    bool full_picture; /* the chosen row's picture fills the screen */
    run_picture picture;
    int64_t frame;
    playback player;

    int64_t revision; /* the queue's revision plus the number of deletions, when the lists were last read */
    uv_timer_t reload_timer;
} runs_state;

/* The list that is being shown. */
static inline run_list *runs_front_list(runs_state *self)
{
    return self->points.run ? &self->points : &self->runs;
}

#endif
