/* The task that makes one preview picture of a profile: its request, and then its result. */

#ifndef TUI_PREVIEW_IMAGE_H
#define TUI_PREVIEW_IMAGE_H

#include "profile/profile.h"
#include "tui/preview/legend.h"
#include "tui/shell/task.h"

typedef struct image_request {
    preview_aim aim;
    int columns, rows; /* the room for the picture, in cells */
    int64_t frame;     /* counted from the profile's first frame, modulo the number of frames */
    term_mode mode;
    bool with_legend;
} image_request;

typedef struct preview_image {
    task task;
    void *owner;
    profile *profile;
    image_request request;
    bool coarse;      /* it is computed from fewer samples, to be quick */
    preview *preview; /* may be taken over from an earlier image, so that what does not move is not computed again */

    term_cells *cells;     /* NULL if the task failed */
    colour_legend legend;  /* only if it was requested */
    scree_short_text size; /* of the full run: "1024×1024 · 16 frames · 71 MB" */
    int64_t frame, frames; /* which frame it shows, from 0, and how many there are */
    int64_t plane, planes; /* the same for the slices of a volume */
    double seconds;        /* how long it took to make */
} preview_image;

/* Copies the profile. Returns NULL when memory is short. */
preview_image *preview_image_new(const profile *p, image_request request, void *owner);
void preview_image_free(preview_image *image);

/* The work to pass to task_start. */
task_work preview_image_make;

/* Whether two requests have the same aim and size, so that one `preview` can serve both. */
bool image_request_same_region(image_request a, image_request b);
bool image_request_equal(image_request a, image_request b);

#endif
