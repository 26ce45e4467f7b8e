/* Keeps playback from running ahead of a slow link. A write returns long before the user sees its output, because ssh
 * buffers megabytes. So after a frame we ask the terminal where its cursor is: its reply proves that everything sent
 * before the query has arrived. The link is "clear" when no reply is outstanding. */

#ifndef TUI_SHELL_LINK_PACING_H
#define TUI_SHELL_LINK_PACING_H

#include "core/base.h"

#include <uv.h>

typedef struct link_pacing {
    bool *needs_redraw; /* set when the link becomes clear */
    bool marked;        /* a query is to follow the frame that is being drawn */
    bool has_replied;   /* the terminal has answered a query at some time */
    bool never_replies; /* the terminal seems unable to, so it is not asked */
    int unanswered;     /* queries that have had no reply yet */
    uint64_t asked_at;  /* when the last query was sent, in milliseconds on the event loop's clock */
    uint64_t lag;       /* how many milliseconds the last reply took */
    uv_timer_t timeout;
} link_pacing;

/* ncurses must have been started. */
void link_pacing_start(link_pacing *pacing, uv_loop_t *loop, bool *needs_redraw);

/* Call it while drawing a frame. The link is then not clear until that frame has arrived, or a timeout has passed. */
void link_pacing_mark_frame(link_pacing *pacing);
bool link_pacing_is_clear(const link_pacing *pacing);

/* How many milliseconds the last reply took. Each reply is reported once, and later calls return 0. */
uint64_t link_pacing_take_lag(link_pacing *pacing);

/* Call it after drawing. Sends the query, if the frame was marked. */
void link_pacing_send_query(link_pacing *pacing);

/* If a key from getch is the terminal's reply, takes note of it and returns true. */
bool link_pacing_take_reply(link_pacing *pacing, int key);

/* Waits for outstanding replies. Call it before another program gets the terminal, which would take them for typing. */
void link_pacing_drain(link_pacing *pacing);

#endif
