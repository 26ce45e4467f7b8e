/* Keeps one picture of a profile up to date. Pictures are made in the background, a stale one is dropped, and the last
 * stays until the next is ready, so that nothing flashes. If that takes long, a coarse one comes first. */

#ifndef TUI_EASEL_H
#define TUI_EASEL_H

#include "tui/shot.h"
#include "tui/workstation.h"

/* It holds one of the loop's handles, so it stays in place until its screen is closed. */
typedef struct easel {
    workstation *workstation;
    profile *profile;
    bool stale;       /* the profile has changed since the last order */
    bool current;     /* the shot on show is a fine one of this profile */
    bool patient;     /* its owner wants no coarse pictures */
    bool overdue;     /* a fine picture is long in coming */
    shot_order order; /* the last */
    shot *shown, *coming, *sketch;
    uv_timer_t patience;
} easel;

void easel_start(easel *e, workstation *w);

/* Takes the profile. With NULL the easel is cleared. */
void easel_set(easel *e, profile *p);

/* Asks for a picture, unless it is the last one asked for. */
void easel_order(easel *e, shot_order order);

/* The picture in the middle of the box, or the reason why there is none. */
void easel_draw(const easel *e, rectangle box);

/* The part of the box that the picture takes, which is empty if there is none. */
rectangle easel_place(const easel *e, rectangle box);

/* The shot on show, if it has a picture. */
static inline const shot *easel_picture(const easel *e)
{
    return e->shown && e->shown->cells ? e->shown : NULL;
}

/* Cancels what is being made, until the next order. */
void easel_stop(easel *e);

/* Once the tasks are done. */
void easel_free(easel *e);

/* What stands in a picture's place. */
void easel_draw_error(const canvas *c, rectangle box, const char *message);

#endif
