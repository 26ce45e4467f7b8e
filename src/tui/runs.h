/* The third screen. It goes from the runs into a run's points, and from either into one picture or a contrast of two.
 */

#ifndef TUI_RUNS_H
#define TUI_RUNS_H

#include "tui/chores.h"
#include "tui/shelf_draw.h"

typedef struct browser {
    workstation *workstation;
    shelf runs, points; /* the second is in front if it has a run */
    bool table;         /* and not the grid */
    thumbnails thumbnails;
    bookmark mark;
    contrast *contrast; /* NULL unless it is in front */
    chores chores;

    bool viewing, playing; /* the chosen row's picture fills the screen */
    slide picture;
    int64_t frame;
    double beat; /* when that frame was due */
    bool sent;   /* it has been marked on the link */
    uv_timer_t next_beat;

    int64_t edition; /* of the jobs and the deletions, when the shelves were last read */
    uv_timer_t next_reading;
} browser;

static inline shelf *browser_shelf(browser *b)
{
    return b->points.run ? &b->points : &b->runs;
}

void browser_draw(browser *b, rectangle box);

/* Brings the screen to the front, with a run chosen. */
void runs_show(workstation *w, const char *run);

#endif
