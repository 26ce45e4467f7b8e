/* One picture of one profile: what was asked for, and what came of it. */

#ifndef TUI_SHOT_H
#define TUI_SHOT_H

#include "profile/profile.h"
#include "tui/legend.h"
#include "tui/task.h"

typedef struct shot_order {
    preview_aim aim;
    int columns, rows;
    int64_t frame; /* past the profile's first, and round again */
    term_mode mode;
    bool legend;
} shot_order;

typedef struct shot {
    task task;
    void *owner;
    profile *profile;
    shot_order order;
    bool coarse;
    preview *preview; /* an earlier shot's may be handed on, to save making what stays still */

    term_cells *cells; /* NULL if the task failed */
    legend legend;     /* if it was ordered */
    scree_label size;  /* "1024×1024 · 16 frames · 71 MB" */
    int64_t frame, frames, plane, planes;
    double seconds;
} shot;

/* Copies the profile. NULL when memory is short. */
shot *shot_new(const profile *p, shot_order order, void *owner);
void shot_free(shot *s);

task_work shot_take;

/* Whether one preview serves both. */
bool shot_same_place(shot_order a, shot_order b);
bool shot_same_order(shot_order a, shot_order b);

#endif
