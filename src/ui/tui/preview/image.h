/* One picture of one profile: what was asked for, and what came of it. */

#ifndef TUI_PREVIEW_IMAGE_H
#define TUI_PREVIEW_IMAGE_H

#include "profile/profile.h"
#include "tui/preview/legend.h"
#include "tui/shell/task.h"

typedef struct image_request {
    preview_aim aim;
    int columns, rows;
    int64_t frame; /* past the profile's first, and round again */
    term_mode mode;
    bool with_legend;
} image_request;

typedef struct preview_image {
    task task;
    void *owner;
    profile *profile;
    image_request request;
    bool coarse;
    preview *preview; /* an earlier image's may be handed on, to save making what stays still */

    term_cells *cells;     /* NULL if the task failed */
    colour_legend legend;  /* if it was ordered */
    scree_short_text size; /* "1024×1024 · 16 frames · 71 MB" */
    int64_t frame, frames, plane, planes;
    double seconds;
} preview_image;

/* Copies the profile. NULL when memory is short. */
preview_image *preview_image_new(const profile *p, image_request request, void *owner);
void preview_image_free(preview_image *image);

task_work preview_image_make;

/* Whether one preview serves both. */
bool image_request_same_region(image_request a, image_request b);
bool image_request_equal(image_request a, image_request b);

#endif
