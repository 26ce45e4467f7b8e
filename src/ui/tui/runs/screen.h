/* The third screen. It goes from the runs into a run's points, and from either into one picture or the diff of two. */

#ifndef TUI_RUNS_SCREEN_H
#define TUI_RUNS_SCREEN_H

#include "tui/runs/files.h"
#include "tui/runs/grid.h"
#include "tui/runs/table.h"
#include "tui/shell/playback.h"

typedef struct runs_view {
    workstation *workstation;
    run_list runs, points; /* the second is in front if it has a run */
    bool table;            /* and not the grid */
    thumbnails thumbnails;
    bookmark mark;
    run_diff *diff; /* NULL unless it is in front */
    run_files files;

    bool viewing; /* the chosen row's picture fills the screen */
    run_picture picture;
    int64_t frame;
    playback playback;

    int64_t edition; /* of the jobs and the deletions, when the lists were last read */
    uv_timer_t next_reading;
} runs_view;

static inline run_list *runs_front_list(runs_view *v)
{
    return v->points.run ? &v->points : &v->runs;
}

void runs_draw(runs_view *v, rectangle box);

/* Brings the screen to the front, with a run chosen. */
void runs_show(workstation *w, const char *run);

#endif
