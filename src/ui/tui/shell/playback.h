/* The frame clock. It says which frame is next, so those that cannot be made or sent in time are dropped. */

#ifndef TUI_SHELL_PLAYBACK_H
#define TUI_SHELL_PLAYBACK_H

#include "tui/shell/workstation.h"

/* It holds one of the loop's handles, so it stays in place until its screen is closed. */
typedef struct playback {
    workstation *workstation;
    bool playing;
    bool marked;       /* the frame on show has been marked on the link */
    double frame_time; /* when that frame was, on pool_clock */
    uv_timer_t timer;
} playback;

void playback_start(playback *player, workstation *w);

/* Plays or pauses, from now. */
void playback_set(playback *player, bool playing);

/* While drawing, once the frame that was last asked for is on show: how many of the `count` frames to go on by. If that
 * is 0, the screen is drawn again when the next is due. */
int64_t playback_advance(playback *player, int64_t count);

#endif
