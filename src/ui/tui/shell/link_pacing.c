#include "tui/shell/link_pacing.h"

#include <curses.h>
#include <poll.h>
#include <unistd.h>

/* The cursor is in the corner while it is asked for, so there is only one reply, and ncurses can take it for a key. */
static const char REQUEST[] = "\0337\033[H\033[6n\0338", REPLY[] = "\033[1;1R";

enum {
    KEY_REPLY = KEY_MAX + 1000, /* past those that ncurses gives to an entry's own keys */
    FIRST_MILLISECONDS = 1000,  /* after which a terminal that has never replied is taken to be mute */
    LATER_MILLISECONDS = 4000,
};

void pace_start(pace *p, uv_loop_t *loop, bool *changed)
{
    *p = (pace){.time_out.data = p};
    p->changed = changed;
    p->mute = define_key(REPLY, KEY_REPLY) != OK;
    uv_timer_init(loop, &p->time_out);
}

void pace_mark(pace *p)
{
    p->wanted = !p->mute;
}

bool pace_is_clear(const pace *p)
{
    return !p->wanted && p->unanswered == 0;
}

uint64_t pace_take_lag(pace *p)
{
    uint64_t lag = p->lag;
    p->lag = 0;
    return lag;
}

static void clear_link(pace *p)
{
    p->unanswered = 0;
    *p->changed = true;
    uv_timer_stop(&p->time_out);
}

static void on_time_out(uv_timer_t *timer)
{
    pace *p = timer->data;
    p->mute = !p->answers;
    clear_link(p);
}

void pace_send(pace *p)
{
    bool wanted = p->wanted;
    p->wanted = false;
    if (!wanted || write(STDOUT_FILENO, REQUEST, sizeof REQUEST - 1) < 0)
        return;
    p->unanswered++;
    p->asked = uv_now(p->time_out.loop); /* from before the frame was written, which may have blocked */
    uv_update_time(p->time_out.loop);
    uv_timer_start(&p->time_out, on_time_out, p->answers ? LATER_MILLISECONDS : FIRST_MILLISECONDS, 0);
}

bool pace_take(pace *p, int key)
{
    if (key != KEY_REPLY)
        return false;
    p->answers = true;
    p->mute = false;
    p->lag = uv_now(p->time_out.loop) - p->asked;
    if (--p->unanswered <= 0)
        clear_link(p);
    return true;
}

void pace_drain(pace *p)
{
    struct pollfd keyboard = {STDIN_FILENO, POLLIN};
    while (p->unanswered > 0) {
        uv_update_time(p->time_out.loop);
        if (poll(&keyboard, 1, (int)uv_timer_get_due_in(&p->time_out)) <= 0 || keyboard.revents != POLLIN)
            clear_link(p);
        for (int key; p->unanswered > 0 && (key = getch()) != ERR;)
            pace_take(p, key);
    }
}
