/* One picture from a run folder, read in the background. The last one stays until the next is ready, unless it is of
 * something else. */

#ifndef TUI_RUNS_PICTURE_H
#define TUI_RUNS_PICTURE_H

#include "tui/shell/workstation.h"

/* In a point's place, besides WHOLE_RUN: the frame that was finished last. */
enum { NEWEST_FRAME = -2 };

typedef struct picture_request {
    const char *run;
    int64_t point;
    int64_t frame;    /* it wraps around */
    int64_t revision; /* another one has the folder read again */
    bool is_playing;  /* other frames will follow */
} picture_request;

/* It starts as {0}, and stays in place until it is cleared. */
typedef struct run_picture {
    struct picture_load *shown, *pending;
} run_picture;

typedef struct picture_info {
    int64_t frame, frames; /* these and `rows` are 0 while there is no picture */
    bool computed;         /* from the profile, since the run has no picture of it */
    int rows;
    const char *title; /* of the newest frame */
} picture_info;

/* Asks for a picture to fit the box, unless it is the one on show. Another frame waits for the one that is coming, so
 * frames are dropped and never pile up. */
void run_picture_request(run_picture *picture, workstation *w, picture_request request, rectangle box);

/* The picture in the middle of the box, or why there is none. */
void run_picture_draw(const run_picture *picture, const canvas *c, rectangle box);

bool run_picture_is_of(const run_picture *picture, const char *run, int64_t index);
picture_info run_picture_info(const run_picture *picture);

/* Cancels the picture that is coming; and also forgets the one on show. */
void run_picture_stop(run_picture *picture);
void run_picture_clear(run_picture *picture);

#endif
