/* Keeps playback from running ahead of a slow link. A write returns long before the user sees it, since ssh buffers
 * megabytes; so the terminal is asked where its cursor is, and its reply shows that all before has arrived. */

#ifndef TUI_SHELL_LINK_PACING_H
#define TUI_SHELL_LINK_PACING_H

#include "core/base.h"

#include <uv.h>

typedef struct link_pacing {
    bool *needs_redraw; /* set when the link clears */
    bool marked;
    bool has_replied, never_replies; /* what is known of the terminal */
    int unanswered;
    uint64_t asked_at, lag; /* on the loop's clock */
    uv_timer_t timeout;
} link_pacing;

/* ncurses has been started. */
void link_pacing_start(link_pacing *pacing, uv_loop_t *loop, bool *needs_redraw);

/* While drawing: the link is not to be clear until this has arrived, or a time-out has passed. */
void link_pacing_mark_frame(link_pacing *pacing);
bool link_pacing_is_clear(const link_pacing *pacing);

/* How many milliseconds the last reply took, or 0 if that has been asked before. */
uint64_t link_pacing_take_lag(link_pacing *pacing);

/* After drawing. */
void link_pacing_send_query(link_pacing *pacing);

/* Whether a key from getch was a reply. */
bool link_pacing_take_reply(link_pacing *pacing, int key);

/* Before another program has the terminal: waits for replies, which it would take for typing. */
void link_pacing_drain(link_pacing *pacing);

#endif
