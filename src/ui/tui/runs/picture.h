/* One picture from a run folder, read in the background. The old picture stays on show until the new one is ready,
 * unless the new one is of another run or point. */

#ifndef TUI_RUNS_PICTURE_H
#define TUI_RUNS_PICTURE_H

#include "tui/shell/workstation.h"

/* A special value for `point`, like WHOLE_RUN. It asks for the frame that the run finished last. */
enum { NEWEST_FRAME = -2 };

typedef struct picture_request {
    const char *run;
    int64_t point;
    int64_t frame;    /* taken modulo the number of frames */
    int64_t revision; /* when this changes, the folder is read again */
    bool is_playing;  /* other frames will be requested, so the frame source is kept open */
} picture_request;

/* Initialise it to {0}. Its task points to it, so it must not move until it has been cleared. */
typedef struct run_picture {
    struct picture_load *shown, *pending;
} run_picture;

typedef struct picture_info {
    int64_t frame, frames; /* these and `rows` are 0 while there is no picture */
    bool computed;         /* it was computed from the profile, since the run stored no picture */
    int rows;              /* its height in cells */
    const char *title;     /* for NEWEST_FRAME, which frame that is; otherwise "" */
} picture_info;

/* Starts to load a picture that fits the box, unless it is the one on show. While one frame is loading, requests for
 * other frames are ignored, so frames are skipped and never pile up. */
void run_picture_request(run_picture *picture, workstation *w, picture_request request, rectangle box);

/* Draws the picture in the middle of the box, or the reason why there is none. */
void run_picture_draw(const run_picture *picture, const canvas *c, rectangle box);

/* Whether the picture on show, or the one being loaded, is of this run and point. */
bool run_picture_is_of(const run_picture *picture, const char *run, int64_t index);
picture_info run_picture_info(const run_picture *picture);

/* Cancels the picture that is being loaded. */
void run_picture_stop(run_picture *picture);

/* Does the same, and also frees the picture on show. */
void run_picture_clear(run_picture *picture);

#endif
