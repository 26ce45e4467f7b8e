/* A live preview keeps one picture of a profile up to date. Pictures are made in the background, and one that has
 * become stale is cancelled. The old picture stays on show until the new one is ready, so nothing flashes. If the new
 * one takes long, a coarse version is shown first. */

#ifndef TUI_PREVIEW_LIVE_H
#define TUI_PREVIEW_LIVE_H

#include "tui/preview/image.h"
#include "tui/shell/workstation.h"

/* It holds a libuv handle, so it must not move until its screen is closed. */
typedef struct live_preview {
    workstation *workstation;
    profile *profile;
    bool stale;            /* the profile has changed since the last request */
    bool up_to_date;       /* the image on show is of this profile, and is not coarse */
    bool never_coarse;     /* set by an owner that wants no coarse pictures */
    bool overdue;          /* a full-quality picture has been awaited for too long */
    image_request request; /* the last one */
    preview_image *shown;
    preview_image *pending, *coarse; /* the full-quality and coarse images that are being made, or NULL */
    uv_timer_t coarse_timer;
} live_preview;

/* Sets it up, with no profile. */
void live_preview_start(live_preview *live, workstation *w);

/* Takes ownership of the profile. NULL clears the preview, and frees its picture. */
void live_preview_set(live_preview *live, profile *p);

/* Starts to make a picture, unless the request and the profile are the same as last time. */
void live_preview_request(live_preview *live, image_request request);

/* Draws the picture in the middle of the box, or the reason why there is none. */
void live_preview_draw(const live_preview *live, rectangle box);

/* The part of the box that the picture takes, which is empty if there is no picture. */
rectangle live_preview_picture_box(const live_preview *live, rectangle box);

/* The image on show, or NULL if there is none or it failed. */
static inline const preview_image *live_preview_image(const live_preview *live)
{
    return live->shown && live->shown->cells ? live->shown : NULL;
}

/* Cancels the pictures that are being made. The next request starts them again. */
void live_preview_stop(live_preview *live);

/* Call it once the tasks are done. */
void live_preview_free(live_preview *live);

/* Draws "No preview" and a message in place of a picture. */
void live_preview_draw_error(const canvas *c, rectangle box, const char *message);

#endif
