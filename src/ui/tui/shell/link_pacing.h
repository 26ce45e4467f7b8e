/* Keeps playback from running ahead of a slow link. A write returns long before the user sees it, since ssh buffers
 * megabytes; so the terminal is asked where its cursor is, and its reply shows that all before has arrived. */

#ifndef TUI_SHELL_LINK_PACING_H
#define TUI_SHELL_LINK_PACING_H

#include "core/base.h"

#include <uv.h>

typedef struct pace {
    bool *changed; /* set when the link clears */
    bool wanted;
    bool answers, mute; /* what is known of the terminal */
    int unanswered;
    uint64_t asked, lag; /* on the loop's clock */
    uv_timer_t time_out;
} pace;

/* ncurses has been started. */
void pace_start(pace *p, uv_loop_t *loop, bool *changed);

/* While drawing: the link is not to be clear until this has arrived, or a time-out has passed. */
void pace_mark(pace *p);
bool pace_is_clear(const pace *p);

/* How many milliseconds the last reply took, or 0 if that has been asked before. */
uint64_t pace_take_lag(pace *p);

/* After drawing. */
void pace_send(pace *p);

/* Whether a key from getch was a reply. */
bool pace_take(pace *p, int key);

/* Before another program has the terminal: waits for replies, which it would take for typing. */
void pace_drain(pace *p);

#endif
