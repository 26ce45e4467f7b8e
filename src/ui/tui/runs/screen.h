/* The third screen. It goes from the runs into a run's points, and from either into one picture or the diff of two. */

#ifndef TUI_RUNS_SCREEN_H
#define TUI_RUNS_SCREEN_H

#include "tui/runs/files.h"
#include "tui/runs/table.h"
#include "tui/runs/thumbnails.h"
#include "tui/shell/playback.h"

typedef struct runs_state {
    workstation *workstation;
    run_list runs, points; /* the second is in front if it has a run */
    bool as_table;         /* and not the grid */
    thumbnail_tiles thumbnails;
    bookmark mark;
    run_diff *diff; /* NULL unless it is in front */
    run_files files;

    bool full_picture; /* the chosen row's picture fills the screen */
    run_picture picture;
    int64_t frame;
    playback player;

    int64_t revision; /* of the jobs and the deletions, when the lists were last read */
    uv_timer_t reload_timer;
} runs_state;

static inline run_list *runs_front_list(runs_state *self)
{
    return self->points.run ? &self->points : &self->runs;
}

void runs_draw(runs_state *self, rectangle box);

/* Brings the screen to the front, with a run chosen. */
void runs_screen_show_run(workstation *w, const char *run);

#endif
