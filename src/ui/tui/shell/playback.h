/* The clock for playing frames. It tells its owner how far to advance, so frames that cannot be made or sent in time
 * are skipped. */

#ifndef TUI_SHELL_PLAYBACK_H
#define TUI_SHELL_PLAYBACK_H

#include "tui/shell/workstation.h"

/* It holds a libuv handle, so it must not move until its screen is closed. */
typedef struct playback {
    workstation *workstation;
    bool playing;
    bool marked;       /* link_pacing_mark_frame has been called for the frame on show */
    double frame_time; /* when that frame was due, on monotonic_seconds */
    uv_timer_t timer;
} playback;

/* Sets it up, paused. */
void playback_start(playback *player, workstation *w);

/* Plays or pauses, and restarts the clock. */
void playback_set(playback *player, bool playing);

/* Call it while drawing, once the frame that was last requested is on show. Returns how many frames to advance in a
 * sequence of `count`. If the next frame is not due yet it returns 0, and arranges a redraw for when it is. */
int64_t playback_advance(playback *player, int64_t count);

#endif
