#include "tui/shell/link_pacing.h"

#include <curses.h>
#include <poll.h>
#include <unistd.h>

/* The query saves the cursor, moves it to the top left, asks for its position and restores it. The reply is therefore
 * always the same bytes, which ncurses can be taught to recognise as a key. */
static const char QUERY[] = "\0337\033[H\033[6n\0338", REPLY[] = "\033[1;1R";

enum {
    KEY_REPLY = KEY_MAX + 1000,        /* beyond the codes that ncurses gives to a terminfo entry's keys */
    FIRST_TIMEOUT_MILLISECONDS = 1000, /* a terminal that has never replied is then given up on */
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
    /* The loop's time is still that from before the frame was written, so the lag includes a write that blocked. */
    pacing->asked_at = uv_now(pacing->timeout.loop);
    uv_update_time(pacing->timeout.loop);
    uint64_t timeout = pacing->has_replied ? LATER_TIMEOUT_MILLISECONDS : FIRST_TIMEOUT_MILLISECONDS;
    uv_timer_start(&pacing->timeout, on_timeout, timeout, 0);
}

bool link_pacing_take_reply(link_pacing *pacing, int key)
{
    if (key != KEY_REPLY)
        return false;
    pacing->has_replied = true;
    pacing->never_replies = false;
    pacing->lag = uv_now(pacing->timeout.loop) - pacing->asked_at;
    pacing->unanswered--;
    if (pacing->unanswered <= 0)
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
        while (pacing->unanswered > 0) {
            int key = getch();
            if (key == ERR)
                break;
            link_pacing_take_reply(pacing, key);
        }
    }
}
