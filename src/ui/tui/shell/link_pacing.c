#include "tui/shell/link_pacing.h"

#include <curses.h>
#include <poll.h>
#include <unistd.h>

/* The cursor is in the corner while it is asked for, so there is only one reply, and ncurses can take it for a key. */
static const char QUERY[] = "\0337\033[H\033[6n\0338", REPLY[] = "\033[1;1R";

enum {
    KEY_REPLY = KEY_MAX + 1000,        /* past those that ncurses gives to an entry's own keys */
    FIRST_TIMEOUT_MILLISECONDS = 1000, /* after which a terminal that has never replied is taken to be mute */
    LATER_TIMEOUT_MILLISECONDS = 4000,
};

void link_pacing_start(link_pacing *pacing, uv_loop_t *loop, bool *needs_redraw)
{
    *pacing = (link_pacing){.timeout.data = pacing};
    pacing->needs_redraw = needs_redraw;
    pacing->never_replies = define_key(REPLY, KEY_REPLY) != OK;
    uv_timer_init(loop, &pacing->timeout);
}

void link_pacing_mark_frame(link_pacing *pacing)
{
    pacing->marked = !pacing->never_replies;
}

bool link_pacing_is_clear(const link_pacing *pacing)
{
    return !pacing->marked && pacing->unanswered == 0;
}

uint64_t link_pacing_take_lag(link_pacing *pacing)
{
    uint64_t lag = pacing->lag;
    pacing->lag = 0;
    return lag;
}

static void clear_link(link_pacing *pacing)
{
    pacing->unanswered = 0;
    *pacing->needs_redraw = true;
    uv_timer_stop(&pacing->timeout);
}

static void on_timeout(uv_timer_t *timer)
{
    link_pacing *pacing = timer->data;
    pacing->never_replies = !pacing->has_replied;
    clear_link(pacing);
}

void link_pacing_send_query(link_pacing *pacing)
{
    bool marked = pacing->marked;
    pacing->marked = false;
    if (!marked || write(STDOUT_FILENO, QUERY, sizeof QUERY - 1) < 0)
        return;
    pacing->unanswered++;
    pacing->asked_at = uv_now(pacing->timeout.loop); /* from before the frame was written, which may have blocked */
    uv_update_time(pacing->timeout.loop);
    uv_timer_start(&pacing->timeout, on_timeout,
                   pacing->has_replied ? LATER_TIMEOUT_MILLISECONDS : FIRST_TIMEOUT_MILLISECONDS, 0);
}

bool link_pacing_take_reply(link_pacing *pacing, int key)
{
    if (key != KEY_REPLY)
        return false;
    pacing->has_replied = true;
    pacing->never_replies = false;
    pacing->lag = uv_now(pacing->timeout.loop) - pacing->asked_at;
    if (--pacing->unanswered <= 0)
        clear_link(pacing);
    return true;
}

void link_pacing_drain(link_pacing *pacing)
{
    struct pollfd keyboard = {STDIN_FILENO, POLLIN};
    while (pacing->unanswered > 0) {
        uv_update_time(pacing->timeout.loop);
        if (poll(&keyboard, 1, (int)uv_timer_get_due_in(&pacing->timeout)) <= 0 || keyboard.revents != POLLIN)
            clear_link(pacing);
        for (int key; pacing->unanswered > 0 && (key = getch()) != ERR;)
            link_pacing_take_reply(pacing, key);
    }
}
