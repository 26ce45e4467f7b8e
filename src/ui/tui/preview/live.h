/* Keeps one picture of a profile up to date. Pictures are made in the background, a stale one is dropped, and the last
 * stays until the next is ready, so that nothing flashes. If that takes long, a coarse one comes first. */

#ifndef TUI_PREVIEW_LIVE_H
#define TUI_PREVIEW_LIVE_H

#include "tui/preview/image.h"
#include "tui/shell/workstation.h"

/* It holds one of the loop's handles, so it stays in place until its screen is closed. */
typedef struct live_preview {
    workstation *workstation;
    profile *profile;
    bool stale;            /* the profile has changed since the last order */
    bool up_to_date;       /* the image on show is a fine one of this profile */
    bool never_coarse;     /* its owner wants no coarse pictures */
    bool overdue;          /* a fine picture is long in coming */
    image_request request; /* the last */
    preview_image *shown, *pending, *coarse;
    uv_timer_t coarse_timer;
} live_preview;

void live_preview_start(live_preview *live, workstation *w);

/* Takes the profile. With NULL the live preview is cleared. */
void live_preview_set(live_preview *live, profile *p);

/* Asks for a picture, unless it is the last one asked for. */
void live_preview_request(live_preview *live, image_request request);

/* The picture in the middle of the box, or the reason why there is none. */
void live_preview_draw(const live_preview *live, rectangle box);

/* The part of the box that the picture takes, which is empty if there is none. */
rectangle live_preview_picture_box(const live_preview *live, rectangle box);

/* The image on show, if it has a picture. */
static inline const preview_image *live_preview_image(const live_preview *live)
{
    return live->shown && live->shown->cells ? live->shown : NULL;
}

/* Cancels what is being made, until the next order. */
void live_preview_stop(live_preview *live);

/* Once the tasks are done. */
void live_preview_free(live_preview *live);

/* What stands in a picture's place. */
void live_preview_draw_error(const canvas *c, rectangle box, const char *message);

#endif
